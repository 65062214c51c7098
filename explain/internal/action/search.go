package action

import (
	"slices"

	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/recast"
)

// maxVisits stops a search, since calls can multiply a formula.
const maxVisits = 20_000

// context puts a formula back where a part of another stood. The result says that the formula
// holds there for some binding, in the step that leaves a state.
type context func(inner *model.Expr, state int) *model.Expr

func whole(inner *model.Expr, _ int) *model.Expr { return inner }

// beside also demands some other formulas.
func (c context) beside(others ...*model.Expr) context {
	return func(inner *model.Expr, state int) *model.Expr {
		return c(model.Formula(model.And, inner.Span, append(slices.Clip(others), inner)...), state)
	}
}

// inside is the context of the body of a quantifier, a `let` or a call.
func (c context) inside(e *model.Expr) context {
	return func(inner *model.Expr, state int) *model.Expr {
		around := tree.WithBody(e, inner)
		if len(e.Decls) > 0 {
			around.Op = model.ForSome
		}
		return c(around, state)
	}
}

// during is the context of the operand of `always` or `G`.
func (c context) during(always *model.Expr) context {
	sometime, next := model.Eventually, model.After
	if always.Op == model.LetterG {
		sometime, next = model.LetterF, model.LetterX
	}
	return func(inner *model.Expr, state int) *model.Expr {
		if state == AnyState {
			inner = model.Formula(sometime, always.Span, inner)
		}
		for range state {
			inner = model.Formula(next, always.Span, inner)
		}
		return c(inner, state)
	}
}

type search struct {
	model     *model.Model
	embedded  bool // the paragraph in hand is
	inCommand bool
	calls     []*model.Func
	visits    int
	primed    tree.Finder

	events   []Event
	uses     int
	premises []*model.Expr // those of the command that have events
	skipped  []*model.Expr // what may demand a step, and was not looked into
	entered  []*model.Expr // the quantifiers, `let`s and calls whose bodies were looked into
	unchosen []*model.Expr // what was looked into, and is no alternative itself
}

func newSearch(m *model.Model) *search {
	return &search{model: m, primed: tree.NewFinder(func(e *model.Expr) bool {
		return e.Op == model.Prime || e.Op == model.After || e.Op == model.LetterX
	})}
}

// enter visits the body of a quantifier, a `let`, or a call of the user's.
func (s *search) enter(e *model.Expr, c context, visit func(*model.Expr, context)) {
	if s.visits++; s.visits > maxVisits || e.Op == model.Call && (!recast.CallsUser(s.model, e) || slices.Contains(s.calls, e.Func)) {
		s.skipped = append(s.skipped, e)
		return
	}
	parts := tree.Parts(e)
	if e.Op != model.Call {
		parts = parts[:len(parts)-1]
	}
	s.entered, s.skipped = append(s.entered, e), append(s.skipped, parts...)
	if e.Op == model.Call {
		s.calls = append(s.calls, e.Func)
		defer func() { s.calls = s.calls[:len(s.calls)-1] }()
	}
	visit(tree.Body(e), c.inside(e))
}

// denied goes through an assertion to its premises.
func (s *search) denied(e *model.Expr, c context) {
	switch e.Op {
	case model.And:
		for _, arg := range e.Args {
			s.denied(arg, c)
		}
	case model.Implies:
		s.assumed(e.Args[0], c)
		s.denied(e.Args[1], c.beside(e.Args[0]))
	case model.ForAll, model.Let, model.Call:
		s.enter(e, c, s.denied)
	}
}

// assumed goes through a formula that, unlike a fact, has to be asked for along with the event.
func (s *search) assumed(e *model.Expr, c context) {
	before := s.uses
	if s.demanded(e, c.beside(e)); s.uses > before {
		s.premises = append(s.premises, e)
	}
}

// demanded goes through what must be so at the start, to the formulas about every step.
func (s *search) demanded(e *model.Expr, c context) {
	switch e.Op {
	case model.And:
		for _, arg := range e.Args {
			s.demanded(arg, c)
		}
	case model.Always, model.LetterG:
		step{search: s, anywhere: c.during(e)}.alternatives(e.Args[0], c.during(e))
	case model.ForAll, model.Let, model.Call:
		s.unchosen = append(s.unchosen, e)
		if order := s.orderOver(e.Decls); order != nil {
			s.enter(e, c, step{search: s, order: order, anywhere: c}.alternatives)
		} else {
			s.enter(e, c, s.demanded)
		}
	default:
		s.skipped = append(s.skipped, e)
	}
}

// orderOver is the module that orders the atoms of one of the declared variables, if any.
func (s *search) orderOver(decls []*model.Decl) *model.Module {
	for _, v := range tree.Variables(decls) {
		for _, module := range s.model.Modules {
			if isOrder(s.model, module) && isAtomOf(v.Type, module) {
				return module
			}
		}
	}
	return nil
}

func isOrder(m *model.Model, module *model.Module) bool {
	return module.Name == "util/ordering" && len(module.Args) == 1 && !module.Args[0].Enum || m.Trace != nil && module == m.Trace.Module
}

func isAtomOf(t model.Type, order *model.Module) bool {
	return t.Arity() == 1 && t.HasTuple() && t.Within(order.Args[0].Type)
}

// eventOf goes by the declaration, which a function shares with its variant for embedded formulas.
func (s *search) eventOf(f *model.Func) *Event {
	for i, event := range s.events {
		if event.Func.NameSpan == f.NameSpan {
			return &s.events[i]
		}
	}
	return nil
}
