package analysis

import (
	"slices"

	"temper/internal/model"
)

type product = []*model.Sig

// relevantParts gives the parts of the types a and b, of an operator's last two operands, that can
// contribute to the relevant part of its result. A unary operator has its operand twice.
func relevantParts(op model.Op, relevant, a, b model.Type) (forA, forB model.Type) {
	switch op {
	case model.Union, model.Override, model.Intersection:
		return a.Intersect(relevant), b.Intersect(relevant)
	case model.Difference:
		return relevant, relevant.Intersect(b)
	case model.IfElse:
		forA, forB = a.Intersect(relevant), b.Intersect(relevant)
		forA.Formula, forB.Formula = relevant.Formula, relevant.Formula
		return forA, forB
	case model.Join:
		return relevantToJoin(relevant, a, b)
	case model.Product:
		return relevantToProduct(relevant, a, b)
	case model.Domain:
		forB, forA = relevantToRestriction(relevant, b, b.RestrictDomain(a), a, func(p product) product { return p[:1] })
		return forA, forB
	case model.Range:
		return relevantToRestriction(relevant, a, a.RestrictRange(b), b, func(p product) product { return p[len(p)-1:] })
	case model.Transpose:
		return a, a.Transpose().Intersect(relevant).Transpose()
	case model.Closure, model.ReflexiveClosure:
		return a, relevantToClosure(relevant.OfArity(2), a.OfArity(2))
	}
	return relevant, relevant
}

func typeOf(p product) model.Type { return model.Type{Products: []product{p}} }

// tuples are the products of t that can hold a tuple.
func tuples(t model.Type) []product {
	return filter(t.Products, func(p product) bool { return p[0] != model.None })
}

// relevantToJoin falls back on the products that can be joined at all, and then on arity alone.
func relevantToJoin(relevant, a, b model.Type) (forA, forB model.Type) {
	pairs := func(visit func(p, q product, shared *model.Sig)) bool {
		for _, p := range a.Products {
			for _, q := range b.Products {
				if relevant.HasArity(len(p) + len(q) - 2) {
					visit(p, q, p[len(p)-1].Meet(q[0]))
				}
			}
		}
		return !forA.IsBad()
	}
	keep := func(p, q product) { forA, forB = forA.Merge(typeOf(p)), forB.Merge(typeOf(q)) }
	contributing := func(p, q product, shared *model.Sig) {
		if shared == model.None {
			return
		}
		for _, r := range tuples(relevant.Intersect(typeOf(p).Join(typeOf(q)))) {
			whole := slices.Concat(r[:len(p)-1], product{shared}, r[len(p)-1:])
			keep(whole[:len(p)], whole[len(p)-1:])
		}
	}
	joinable := func(p, q product, shared *model.Sig) {
		if shared != model.None {
			keep(p, q)
		}
	}
	if !pairs(contributing) && !pairs(joinable) {
		pairs(func(p, q product, _ *model.Sig) { keep(p, q) })
	}
	return forA, forB
}

func relevantToProduct(relevant, a, b model.Type) (forA, forB model.Type) {
	for _, p := range tuples(a) {
		for _, r := range tuples(relevant.Intersect(typeOf(p).Product(b))) {
			forA, forB = forA.Merge(typeOf(r[:len(p)])), forB.Merge(typeOf(r[len(p):]))
		}
	}
	if forA.IsBad() {
		return a, b
	}
	return forA, forB
}

func relevantToRestriction(relevant, relation, restricted, set model.Type, column func(product) product) (forRelation, forSet model.Type) {
	for _, r := range tuples(relevant.Intersect(restricted)) {
		forRelation, forSet = forRelation.Merge(typeOf(r)), forSet.Merge(typeOf(column(r)))
	}
	if forRelation.IsBad() {
		return relation.OfArityOf(relevant), set.OfArity(1)
	}
	return forRelation, forSet
}

// relevantToClosure keeps the steps that lie on a path between the ends of a relevant pair. A path
// follows the steps, and moves freely between signatures that overlap.
func relevantToClosure(relevant, steps model.Type) (kept model.Type) {
	var sigs []*model.Sig
	for _, p := range slices.Concat(steps.Products, relevant.Products) {
		for _, sig := range p {
			if !slices.Contains(sigs, sig) {
				sigs = append(sigs, sig)
			}
		}
	}
	for _, ends := range relevant.Products {
		after, before := reachable(ends[0], sigs, steps, 0), reachable(ends[1], sigs, steps, 1)
		for _, step := range steps.Products {
			if slices.Contains(after, step[0]) && slices.Contains(before, step[1]) {
				kept = kept.Merge(typeOf(step))
			}
		}
	}
	return kept
}

// reachable follows each step from the given column to the other.
func reachable(start *model.Sig, sigs []*model.Sig, steps model.Type, from int) []*model.Sig {
	reached := []*model.Sig{start}
	reach := func(sig *model.Sig) {
		if !slices.Contains(reached, sig) {
			reached = append(reached, sig)
		}
	}
	for i := 0; i < len(reached); i++ {
		for _, sig := range sigs {
			if sig.Meet(reached[i]) != model.None {
				reach(sig)
			}
		}
		for _, step := range steps.Products {
			if step[from] == reached[i] {
				reach(step[1-from])
			}
		}
	}
	return reached
}
