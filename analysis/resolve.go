package analysis

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// choice is an overloaded name, with what each of its meanings made of the arguments.
type choice struct {
	name       *ast.Name
	candidates []candidate
	module     *model.Module
	inSig      bool
	repeated   bool
	site       source.Span
	widen      func(relevant model.Type) []candidate // for a crowded name, all the candidates that matter

	// Every candidate of the next name in a chain of joins asks again, so without these answers a
	// chain would take exponential time.
	answers []answer
}

type answer struct {
	relevant model.Type
	term     term
}

// resolve gives each name in t the meaning that contributes to the relevant part of t's type.
func (c *checker) resolve(t term, relevant model.Type) term {
	if t.undecided == nil {
		return t
	}
	var resolved term
	if t.undecided.choice != nil {
		resolved = c.decide(t.undecided.choice, relevant)
	} else {
		resolved = c.resolveOperands(t, relevant)
	}
	resolved.mult = t.mult
	return resolved
}

// settle resolves a relation whose parent cares for all of it.
func (c *checker) settle(t term) term { return c.resolve(t, model.Type{Products: t.Type.Products}) }

// narrow rules out the meanings of t that lie outside a part of its type.
func (c *checker) narrow(t term, part model.Type) term {
	if t.undecided != nil {
		shape := *t.Expr
		shape.Type = part
		t.Expr = &shape
	}
	return t
}

// salvage resolves t beside an error, where an ambiguity may be only an effect of that error.
// The faults that it finds get no message, so they do not explain that error.
func (c *checker) salvage(t term) term {
	if t.undecided == nil {
		return t
	}
	defer func(was bool) { c.salvaging = was }(c.salvaging)
	c.salvaging = true
	salvaged := c.resolve(t, t.Type)
	if salvaged.Type.IsBad() { // which would pass for an error that has been reported
		shape := *salvaged.Expr
		shape.Op, shape.Type = model.Bad, t.Type
		salvaged.Expr = &shape
	}
	return salvaged
}

func (c *checker) resolveOperands(t term, relevant model.Type) term {
	old := t.undecided.operands
	operands := slices.Clone(old)
	ownWeight := t.weight
	for _, operand := range old {
		ownWeight -= operand.weight
	}
	if t.Op == model.Call {
		for i, arg := range old {
			operands[i] = c.resolve(arg, paramAt(t.Func, i).Type)
		}
	} else {
		first, last := max(len(old)-2, 0), len(old)-1
		forFirst, forLast := relevantParts(t.Op, relevant, old[first].Type, old[last].Type)
		if operands[last] = c.resolve(old[last], forLast); first < last {
			operands[first] = c.resolve(old[first], forFirst)
		}
	}
	resolved := c.build(*t.Expr, operands...)
	resolved.weight += ownWeight
	return resolved
}

func (c *checker) decide(ch *choice, relevant model.Type) term {
	for _, known := range ch.answers {
		if known.relevant.Equal(relevant) {
			return known.term
		}
	}
	t := c.choose(ch, relevant)
	if !c.salvaging {
		ch.answers = append(ch.answers, answer{relevant, t})
	}
	return t
}

// choose keeps the candidates that fit; if several do, it resolves each and looks again.
func (c *checker) choose(ch *choice, relevant model.Type) term {
	candidates := ch.candidates
	if ch.widen != nil {
		candidates = ch.widen(relevant)
	}
	fitting := best(candidates, relevant)
	switch {
	case len(fitting) == 0:
		return c.noMeaningFits(ch)
	case len(fitting) == 1 || c.salvaging:
		return ch.chosen(fitting[0], c.resolve(fitting[0].term, relevant))
	}
	var tried []candidate
	var failed candidate
	for _, k := range fitting {
		faults := k.faults
		if k.term = c.resolve(k.term, relevant); k.faults <= faults {
			tried = append(tried, k)
		} else if failed.Expr == nil {
			failed = k
		}
	}
	if len(tried) == 0 {
		return failed.term
	}
	// A reading that the Analyzer accepts goes before one that only Temper does.
	tried = preferring(tried, func(k candidate) bool { return k.traits&brokeTie == 0 })
	if tried = best(tried, relevant); len(tried) == 0 {
		return c.noMeaningFits(ch)
	}
	return c.breakTie(ch, tried)
}

func (c *checker) breakTie(ch *choice, tied []candidate) term {
	first := tied[0]
	if len(tied) == 1 {
		return ch.chosen(first, first.term)
	}
	if !slices.ContainsFunc(tied, func(k candidate) bool { return !k.Type.IsEmpty() || !k.Type.SharesArity(first.Type) }) {
		empty := c.nothing(first.Type.Arity(), first.Span)
		empty.absorb(first.term)
		return c.flag(empty, warning(first.Span, "always-empty", "%s is always empty, whichever `%s` is meant", quote(first.Span), ch.name.Text))
	}
	if others := preferring(tied, func(k candidate) bool { return !isImplicitInteger(ch.module, k.object) }); len(others) == 1 {
		t := ch.chosen(others[0], others[0].term)
		t.traits |= brokeTie
		return t
	}
	return c.undecidable(ch, first.term, c.ambiguousChoice(ch, tied))
}

// undecidable is the error of a choice, reported as if from where the name stands.
func (c *checker) undecidable(ch *choice, reading term, d *source.Diagnostic) term {
	defer func(site source.Span) { c.site = site }(c.site)
	c.site = ch.site
	return c.bad(reading.Span, d, reading)
}

func (c *checker) noMeaningFits(ch *choice) term {
	first := ch.candidates[0]
	if c.salvaging {
		return ch.chosen(first, c.salvage(first.term))
	}
	return c.undecidable(ch, first.term, unfitChoice(ch))
}

func (ch *choice) chosen(k candidate, t term) term {
	t.notes = t.notes.then(&note{reference: reference(ch.module, ch.name, k.object), repeated: ch.repeated})
	return t
}

// best keeps the lightest of the candidates that meet the relevant type, or else that have its arity.
func best(candidates []candidate, relevant model.Type) []candidate {
	kept := filter(candidates, func(k candidate) bool { return relevant.Formula && k.Type.Formula || relevant.Intersects(k.Type) })
	if len(kept) == 0 {
		kept = filter(candidates, func(k candidate) bool { return relevant.SharesArity(k.Type) })
	}
	if len(kept) < 2 {
		return kept
	}
	lightest := slices.MinFunc(kept, func(a, b candidate) int { return int(a.weight - b.weight) }).weight
	return filter(kept, func(k candidate) bool { return k.weight == lightest })
}

// filter leaves items as they are. Its result may share their memory, so it must not be changed.
func filter[T any](items []T, keep func(T) bool) (kept []T) {
	for i, item := range items {
		switch {
		case !keep(item):
		case len(kept) == 0:
			kept = items[i : i+1 : i+1]
		case len(kept) == i:
			kept = items[: i+1 : i+1]
		default:
			kept = append(kept, item)
		}
	}
	return kept
}

// preferring is filter, unless that would leave nothing.
func preferring[T any](items []T, keep func(T) bool) []T {
	if kept := filter(items, keep); len(kept) > 0 {
		return kept
	}
	return items
}

// isImplicitInteger reports whether o is in scope only because every module opens util/integer.
func isImplicitInteger(from *model.Module, o model.Object) bool {
	home := o.Declaration().Module
	return home != nil && home != from && home.Name == integerModule &&
		!slices.ContainsFunc(from.Imports, func(i *model.Import) bool { return i.Module == home && i.Syntax != nil })
}
