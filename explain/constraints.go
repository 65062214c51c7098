package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/source"
)

// maxConstraints stops the splitting of formulas, whose calls can multiply them.
const maxConstraints = 400

// part is a formula, split as far as dropping a piece of it can only make it weaker.
type part struct {
	*model.Expr
	parts      []*part
	constraint int // its number, if it can be dropped; otherwise -1
}

// constraint is a piece of a formula that can be dropped.
type constraint struct {
	span  source.Span
	calls []*model.Expr // those that lead to it, the outermost first
	needs string        // what it asks for, where its text does not say
	steps bool          // it is about the next state
}

// constraints are the facts of a problem and perhaps a goal, in pieces.
type constraints struct {
	problem *model.Problem
	list    []constraint
	facts   []*part // nil for one that is always kept
	goal    *part
	calls   []*model.Expr // around the formula being split
}

func newConstraints(problem *model.Problem, goal *model.Expr) *constraints {
	s := &constraints{problem: problem}
	if goal != nil {
		s.goal = s.split(goal)
	}
	for _, fact := range problem.Facts {
		var split *part
		if !recast.IsLibrary(problem.Model, fact.Fact.Module) && fact.Formula.Span.File != nil {
			split = s.split(fact.Formula)
		}
		s.facts = append(s.facts, split)
	}
	return s
}

func (s *constraints) add(c constraint) int {
	c.calls = slices.Clone(s.calls)
	s.list = append(s.list, c)
	return len(s.list) - 1
}

func (s *constraints) split(e *model.Expr) *part {
	m, p, first := s.problem.Model, &part{Expr: e, constraint: -1}, len(s.list)
	switch {
	case first >= maxConstraints:
	case e.Op == model.And:
		for _, arg := range e.Args {
			p.parts = append(p.parts, s.split(arg))
		}
		return p
	case recast.CallsUser(m, e) && !tree.Mentions(e.Func.Body, func(inner *model.Expr) bool { return inner.Func == e.Func }):
		s.calls = append(s.calls, e)
		p.parts = []*part{s.split(e.Func.Body)}
		s.calls = s.calls[:len(s.calls)-1]
		return p
	case e.Op == model.ForSome:
		if head := declarationsSpan(e); head.File != nil {
			p.constraint = s.add(constraint{span: head, needs: "a value"})
		}
		fallthrough
	case slices.Contains([]model.Op{model.ForAll, model.Let, model.Always, model.Eventually, model.After}, e.Op):
		inner := len(s.list)
		if p.parts = []*part{s.split(tree.Body(e))}; len(s.list) == inner+1 && e.Span.Covers(s.list[inner].span) && s.readsWhole(e) {
			s.list[inner].span = e.Span // it reads better whole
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

// readsWhole is false of the `after` that `;` stands for, and of the `some` around a predicate that is run.
func (s *constraints) readsWhole(e *model.Expr) bool {
	target := s.problem.Command.Target
	return !strings.HasPrefix(e.Span.Text(), ";") && (target == nil || target.Declaration().Span != e.Span)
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

// only is the problem with some of the constraints.
func (s *constraints) only(kept []int) *model.Problem {
	problem := *s.problem
	problem.Facts, problem.Goal = nil, tree.Constant(true)
	for i, fact := range s.problem.Facts {
		if s.facts[i] != nil {
			fact.Formula = s.facts[i].keeping(kept)
		}
		if fact.Formula != nil {
			problem.Facts = append(problem.Facts, fact)
		}
	}
	if s.goal != nil {
		problem.Goal = cmp.Or(s.goal.keeping(kept), problem.Goal)
	}
	return &problem
}

// notes has one for each of some constraints. Where a macro or a call gives several the same text, they say so.
func (s *constraints) notes(kept []int) (notes []source.Note) {
	uses := map[source.Note]int{}
	for _, i := range kept {
		notes = append(notes, s.list[i].note())
		uses[notes[len(notes)-1]]++
	}
	for i, note := range notes {
		if uses[note] > 1 {
			notes[i].Message += fmt.Sprintf(", in %d of its uses", uses[note])
		}
	}
	return notes
}

// note names the calls with arguments too, since one text may be a different constraint in each.
func (c constraint) note() source.Note {
	note := source.Note{Span: c.span, Message: quote(c.span)}
	if c.needs != "" {
		note.Message += " needs " + c.needs
	}
	var calls []string
	for _, call := range slices.Backward(c.calls) {
		if len(call.Args) > 0 && call.Span.File != nil && len(calls) < maxCases {
			calls = append(calls, quote(call.Span))
		}
	}
	if calls != nil {
		note.Message += ", through the call " + strings.Join(calls, " from ")
	}
	return note
}
