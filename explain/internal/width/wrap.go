package width

import (
	"context"
	"maps"
	"slices"

	"temper/explain/internal/tree"
	"temper/internal/ast"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/rescope"
)

// Computes reports whether a node itself is a number or reads one.
func Computes(e *model.Expr) bool {
	return e.Op == model.Number || model.Cardinality <= e.Op && e.Op <= model.ShiftRightUnsigned || model.Less <= e.Op && e.Op <= model.GreaterEqual
}

// computing lists the formulas of a problem that have numbers, those that its fields' bounds stand for too.
func computing(p *model.Problem) []*model.Expr {
	formulas := []*model.Expr{p.Goal}
	for _, fact := range p.Facts {
		formulas = append(formulas, fact.Formula)
	}
	for _, sig := range p.Model.Sigs {
		for _, field := range sig.Fields {
			formulas = append(formulas, declared(field))
		}
	}
	numbers := tree.NewFinder(Computes)
	return slices.DeleteFunc(formulas, func(e *model.Expr) bool { return !numbers.In(e) })
}

// declared says that a field keeps to its bound.
func declared(field *model.Field) *model.Expr {
	this, whole := field.Owner.This, &model.Expr{Op: model.FieldRef, Field: field, Type: field.Type}
	image := &model.Expr{Op: model.Join, Type: field.Bound.Type, Args: []*model.Expr{tree.VarRef(this), whole}}
	keeps := model.Formula(model.In, field.Span, image, field.Bound)
	if field.Defined {
		keeps.Op = model.Equal
	}
	each := model.Formula(model.ForAll, field.Span, keeps)
	each.Decls = []*model.Decl{{Vars: []*model.Var{this}, Mult: ast.MultOne, Bound: tree.SigRef(field.Owner)}}
	return model.Formula(model.Always, field.Span, each)
}

// Decisive lists the overflows that make an instance one: with exact arithmetic, a formula that has them is
// false. A division by zero has no exact value, so it counts if the formula needs any value for it.
// The list is empty if there is no telling.
func Decisive(ctx context.Context, p *model.Problem, in *instance.Instance, unroll int) (places []eval.Overflow) {
	if in.BitWidth == 0 {
		return nil
	}
	for _, formula := range computing(p) {
		wrapping := eval.New(ctx, p.Model, in, eval.Options{Unroll: unroll})
		if _, err := wrapping.Holds(formula, nil, 0); err != nil || len(wrapping.Overflows()) == 0 {
			continue
		}
		byZero := false
		if !failsExactly(ctx, p.Model, in, formula, eval.Options{Unroll: unroll}) {
			if byZero = slices.ContainsFunc(wrapping.Overflows(), isByZero); !byZero ||
				!failsExactly(ctx, p.Model, in, formula, eval.Options{Unroll: unroll, NoOverflow: true}) {
				continue
			}
		}
		for _, place := range wrapping.Overflows() {
			if place.ByZero == byZero && place.Span.File != nil && !slices.Contains(places, place) {
				places = append(places, place)
			}
		}
	}
	return places
}

// Exact reports whether the evaluator can show that an instance is one with exact arithmetic too.
func Exact(ctx context.Context, p *model.Problem, in *instance.Instance, unroll int) bool {
	return !slices.ContainsFunc(computing(p), func(formula *model.Expr) bool {
		holds, known := holdsExactly(ctx, p.Model, in, formula, eval.Options{Unroll: unroll})
		return !holds || !known
	})
}

func isByZero(o eval.Overflow) bool { return o.ByZero }

func failsExactly(ctx context.Context, m *model.Model, in *instance.Instance, formula *model.Expr, options eval.Options) bool {
	holds, known := holdsExactly(ctx, m, in, formula, options)
	return known && !holds
}

// holdsExactly evaluates a formula at a width at which nothing in it wraps.
func holdsExactly(ctx context.Context, m *model.Model, in *instance.Instance, formula *model.Expr, options eval.Options) (holds, known bool) {
	for _, width := range []int{max(widest, in.BitWidth+1), rescope.MaxWidth + 2} {
		exact := eval.New(ctx, m, in, options)
		exact.ComputeIn(width)
		holds, err := exact.Holds(formula, nil, 0)
		if err != nil || len(slices.DeleteFunc(exact.Overflows(), isByZero)) == 0 {
			return holds, err == nil
		}
	}
	return false, false
}

// Exceeding finds what an instance computes beyond a narrower width than its own: the literals first, then
// the counts, then the rest. They are indices into Places. Merely having a larger integer does not count.
func Exceeding(ctx context.Context, p *model.Problem, in *instance.Instance, narrow, unroll int) (found []int) {
	ev := eval.New(ctx, p.Model, in, eval.Options{Unroll: unroll})
	ev.ComputeIn(narrow)
	for _, formula := range computing(p) {
		_, _ = ev.Holds(formula, nil, 0) // what it met before an error has overflowed all the same
	}
	places, larger := Places(p), storesBeyond(in, narrow)
	for _, overflow := range ev.Overflows() {
		i := slices.IndexFunc(places, func(e *model.Expr) bool { return e.Span == overflow.Span })
		if i < 0 || overflow.Span.File == nil || overflow.ByZero || slices.Contains(found, i) {
			continue
		}
		// Without a larger integer to read, a set that overflows as a number does so by its sum.
		if e := places[i]; Computes(e) || e.Op == model.Call && tree.Mentions(e.Func.Body, Computes) || !larger && e.Op != model.VarRef {
			found = append(found, i)
		}
	}
	for i, e := range places { // the evaluator may have had no need of it, with what it read wrapped too
		if e.Op == model.Number && rescope.WidthOf(e.Int) > narrow && e.Span.File != nil && !slices.ContainsFunc(found, func(at int) bool { return places[at].Span == e.Span }) {
			found = append(found, i)
		}
	}
	rank := func(i int) int {
		if at := slices.Index([]model.Op{model.Number, model.Cardinality}, places[i].Op); at >= 0 {
			return at
		}
		return 2
	}
	slices.SortStableFunc(found, func(a, b int) int { return rank(a) - rank(b) })
	return found
}

// Places lists the nodes of a problem, in an order that its fingerprint settles.
func Places(p *model.Problem) []*model.Expr { return tree.Nodes(tree.Formulas(p)...) }

// storesBeyond reports whether a field or a signature holds an integer that does not fit in a width.
func storesBeyond(in *instance.Instance, width int) bool {
	beyond := func(atom int) bool {
		return in.Atoms[atom].Sig == model.Int && rescope.WidthOf(in.Atoms[atom].Index) > width
	}
	for _, state := range in.States {
		for _, value := range slices.AppendSeq(slices.Collect(maps.Values(state.Sigs)), maps.Values(state.Fields)) {
			if slices.ContainsFunc(value.Tuples, func(tuple instance.Tuple) bool { return slices.ContainsFunc(tuple, beyond) }) {
				return true
			}
		}
	}
	return false
}
