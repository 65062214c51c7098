package action

import (
	"slices"

	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/recast"
)

// step is a place in a formula about every step.
type step struct {
	*search
	order  *model.Module // of the states, where they are atoms
	chosen bool          // the place is in an alternative
	within []*model.Func

	anywhere context // of any step, with nothing that stands beside the place
}

func (s step) alternatives(e *model.Expr, c context) {
	switch e.Op {
	case model.And:
		for i, arg := range e.Args {
			s.alternatives(arg, c.beside(slices.Concat(e.Args[:i], e.Args[i+1:])...))
		}
	case model.Or:
		s.chosen = true
		for _, arg := range e.Args {
			s.alternatives(arg, c)
		}
	case model.Implies, model.IfElse:
		s.chosen, s.skipped = s.chosen || e.Op == model.IfElse, append(s.skipped, e.Args[0])
		if s.alternatives(e.Args[1], c.beside(e.Args[0])); e.Op == model.IfElse {
			s.alternatives(e.Args[2], c.beside(model.Formula(model.Not, e.Span, e.Args[0])))
		}
	case model.ForSome, model.ForOne, model.ForAll, model.Let:
		s.enter(e, c, s.alternatives)
	case model.Call:
		if s.chosen && recast.CallsUser(s.model, e) && s.steps(e) {
			if s.record(e, c); !isDisjunction(e.Func.Body) {
				return
			}
			s.within = append(slices.Clip(s.within), e.Func)
		} else {
			s.unchosen = append(s.unchosen, e)
		}
		s.enter(e, c, s.alternatives)
	case model.IsSome, model.IsOne:
		s.reified(e.Args[0], c)
	default:
		s.skipped = append(s.skipped, e)
	}
}

// reified goes through a set that must have a tuple, as `events` in `always some events`, to comprehensions such as `{ e: Send, m: Message | send[m] }`.
func (s step) reified(e *model.Expr, c context) {
	switch {
	case e.Op == model.Union, e.Op == model.Product, e.Op == model.Join && slices.ContainsFunc(e.Args, func(arg *model.Expr) bool { return arg.Op == model.SigRef }):
		s.chosen = s.chosen || e.Op == model.Union
		for _, arg := range e.Args {
			s.reified(arg, c)
		}
	case e.Op == model.Call && len(e.Args) == 0:
		s.enter(e, c, func(body *model.Expr, _ context) { s.reified(body, c) })
	case e.Op == model.Comprehension:
		some := model.Formula(model.ForSome, e.Span, e.Args[0])
		some.Decls = e.Decls
		s.alternatives(some, c)
	default:
		s.skipped = append(s.skipped, e)
	}
}

func isDisjunction(e *model.Expr) bool {
	for e.Op == model.ForSome || e.Op == model.Let || e.Op == model.And && len(e.Args) == 1 {
		e = tree.Body(e)
	}
	return e.Op == model.Or
}

// steps reports whether a call relates one state to another.
func (s step) steps(call *model.Expr) bool {
	if s.order == nil {
		return s.primed.In(call)
	}
	states := s.statesGivenTo(call)
	return len(states) > 1 || len(states) == 1 && (s.moves(call, "next") || s.moves(call, "prev"))
}

func (s step) moves(call *model.Expr, direction string) bool {
	return tree.Mentions(call.Func.Body, func(e *model.Expr) bool {
		return e.Op == model.Call && e.Func.Module == s.order && e.Func.Name == direction
	})
}

// statesGivenTo lists the largest parts of the arguments that are states: `s.next` of `s.next.owner`.
func (s step) statesGivenTo(call *model.Expr) (states []*model.Expr) {
	for _, arg := range call.Args {
		model.Walk(arg, func(e *model.Expr) bool {
			if isAtomOf(e.Type, s.order) {
				states = append(states, e)
				return false
			}
			return len(e.Decls) == 0 && e.Op != model.Let
		})
	}
	return states
}

func (s step) record(call *model.Expr, c context) {
	if s.eventOf(call.Func) == nil {
		s.events = append(s.events, Event{Func: call.Func})
	}
	s.uses++
	event := s.eventOf(call.Func)
	event.Uses = append(event.Uses, Use{Call: call, Within: s.within, Assumed: s.inCommand, embedded: s.embedded, anywhere: s.anywhere, taken: func(state int) *model.Expr {
		if s.order == nil || state == AnyState {
			return c(call, state)
		}
		return c.beside(s.leaves(call, state))(call, state)
	}})
}

// leaves says that a call is about the step from a state. The first state that it is given is the earlier.
func (s step) leaves(call *model.Expr, state int) *model.Expr {
	states := s.statesGivenTo(call)
	if len(states) == 1 && !s.moves(call, "next") { // it looks back
		state++
	}
	atom := s.ordered("first")
	for range state {
		atom = &model.Expr{Op: model.Join, Type: atom.Type, Args: []*model.Expr{atom, s.ordered("next")}}
	}
	return model.Formula(model.Equal, call.Span, states[0], atom)
}

func (s step) ordered(name string) *model.Expr {
	i := slices.IndexFunc(s.order.Funcs, func(f *model.Func) bool { return f.Name == name && len(f.Params) == 0 })
	if i < 0 { // a local copy of the module may lack it
		return tree.SigRef(model.None)
	}
	return &model.Expr{Op: model.Call, Func: s.order.Funcs[i], Type: s.order.Funcs[i].Result.Bound.Type}
}
