package explain

import (
	"fmt"
	"slices"

	"temper/check"
	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/source"
)

const (
	maxConstraints = 400 // stops the splitting of formulas, whose calls can multiply them
	maxUnsureShown = 8   // a larger set that may not be minimal tells nothing
)

// part is a formula, split as far as dropping a piece of it can only make it weaker.
type part struct {
	*model.Expr
	parts      []*part
	constraint int // its number, if it can be dropped; otherwise -1
}

// constraint is something written that can be dropped.
type constraint struct {
	span  source.Span
	needs string // what it asks for, where its text does not say
	steps bool   // it is about the next state
}

// conflictSearch looks for constraints that no instance satisfies together.
type conflictSearch struct {
	*inquiry
	name        string // in the memory
	constraints []constraint
	facts       []*part // nil for one that is always kept
	goal        *part
	unsure      bool // the solver left a question open
}

func (q *inquiry) newConflictSearch(name string, goal *model.Expr) *conflictSearch {
	s := &conflictSearch{inquiry: q, name: name}
	if goal != nil {
		s.goal = s.split(goal)
	}
	for _, fact := range q.result.Problem.Facts {
		var split *part
		if !recast.IsLibrary(q.result.Problem.Model, fact.Fact.Module) && fact.Formula.Span.File != nil {
			split = s.split(fact.Formula)
		}
		s.facts = append(s.facts, split)
	}
	return s
}

func (s *conflictSearch) add(c constraint) int {
	s.constraints = append(s.constraints, c)
	return len(s.constraints) - 1
}

func (s *conflictSearch) split(e *model.Expr) *part {
	m, p, first := s.result.Problem.Model, &part{Expr: e, constraint: -1}, len(s.constraints)
	switch {
	case first >= maxConstraints:
	case e.Op == model.And:
		for _, arg := range e.Args {
			p.parts = append(p.parts, s.split(arg))
		}
		return p
	case recast.CallsUser(m, e) && !tree.Mentions(e.Func.Body, func(inner *model.Expr) bool { return inner.Func == e.Func }):
		p.parts = []*part{s.split(e.Func.Body)}
		return p
	case e.Op == model.ForSome:
		if head := declarationsSpan(e); head.File != nil {
			p.constraint = s.add(constraint{span: head, needs: "a value"})
		}
		fallthrough
	case slices.Contains([]model.Op{model.ForAll, model.Let, model.Always, model.Eventually, model.After}, e.Op):
		inner := len(s.constraints)
		if p.parts = []*part{s.split(tree.Body(e))}; len(s.constraints) == inner+1 && e.Span.Covers(s.constraints[inner].span) {
			s.constraints[inner].span = e.Span // it reads better whole
		}
		return p
	}
	leaf := constraint{span: e.Span, steps: tree.Mentions(e, func(e *model.Expr) bool { return e.Op == model.Prime || e.Op == model.After })}
	if callsTrace(m, e, "infinite") && e.Span.Text() != "infinite" {
		leaf.needs = "an infinite trace"
	}
	p.constraint = s.add(leaf)
	return p
}

// declarationsSpan is the zero Span for a quantifier that the embedding made.
func declarationsSpan(e *model.Expr) source.Span {
	first, last := e.Decls[0].Vars[0].NameSpan, e.Decls[len(e.Decls)-1].Bound.Span
	if first.File != last.File || last.End < first.End {
		return first
	}
	return first.To(last)
}

// keeping is the formula with only some of its constraints, or nil if it has none of them.
func (p *part) keeping(kept []int) *model.Expr {
	var operands []*model.Expr
	for _, inner := range p.parts {
		if operand := inner.keeping(kept); operand != nil {
			operands = append(operands, operand)
		}
	}
	switch {
	case len(operands) > 0 && p.Op == model.And:
		return model.Formula(model.And, p.Span, operands...)
	case len(operands) > 0:
		return tree.WithBody(p.Expr, operands[0])
	case !slices.Contains(kept, p.constraint):
		return nil
	case len(p.parts) > 0:
		return tree.WithBody(p.Expr, tree.Constant(true))
	}
	return p.Expr
}

func (s *conflictSearch) conflicts(kept []int) bool {
	var facts []model.Constraint
	for i, fact := range s.result.Problem.Facts {
		if s.facts[i] != nil {
			fact.Formula = s.facts[i].keeping(kept)
		}
		if fact.Formula != nil {
			facts = append(facts, fact)
		}
	}
	goal := tree.Constant(true)
	if s.goal != nil {
		if rest := s.goal.keeping(kept); rest != nil {
			goal = rest
		}
	}
	outcome := s.ask(fmt.Sprint(s.name, len(s.constraints), slices.Sorted(slices.Values(kept))), facts, goal)
	s.unsure = s.unsure || outcome != check.Sat && outcome != check.Unsat
	return outcome == check.Unsat
}

// needed is Junker's QuickXplain: the candidates that base needs for a conflict, given that all of
// them make one. It drops only what it has shown to be needless, so an open question does no harm.
func (s *conflictSearch) needed(base, candidates []int, baseGrew bool) []int {
	if baseGrew && s.conflicts(base) {
		return nil
	}
	if len(candidates) <= 1 {
		return candidates
	}
	front, back := candidates[:len(candidates)/2], candidates[len(candidates)/2:]
	fromBack := s.needed(slices.Concat(base, front), back, true)
	return slices.Concat(s.needed(slices.Concat(base, fromBack), front, len(fromBack) > 0), fromBack)
}

// warning marks a conflict, given that all the constraints together are one.
func (s *conflictSearch) warning(code, opening string) source.Diagnostic {
	all := make([]int, len(s.constraints))
	for i := range all {
		all[i] = i
	}
	core := s.needed(nil, all, true)
	d := source.Diagnostic{Span: s.result.Problem.Command.Span, Severity: source.Warning, Code: code}
	steps := false
	for _, i := range core {
		c := s.constraints[i]
		note := source.Note{Span: c.span, Message: quote(c.span)}
		if c.needs != "" {
			note.Message += " needs " + c.needs
		}
		if steps = steps || c.steps; c.span.File != nil && !slices.Contains(d.Related, note) {
			d.Related = append(d.Related, note)
		}
	}
	switch {
	case len(core) == 0:
		d.Message = opening + ": the declarations and the scope alone rule out every instance"
	case s.unsure && len(d.Related) > maxUnsureShown:
		d.Message, d.Related = opening+"; the time ran out before the cause was found", nil
	case s.unsure:
		d.Message = opening + ": these constraints conflict, though the set may not be minimal"
	case len(d.Related) == 1:
		d.Message = opening + ": this constraint cannot hold with the declarations and the scope"
	default:
		d.Message = opening + ": these constraints conflict, and each is needed for that"
	}
	if steps && s.goal == nil && len(d.Related) > 0 {
		d.Message += " (only infinite traces count, so every state needs a next step)"
	}
	return d
}
