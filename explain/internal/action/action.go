// Package action finds a model's events without an instance: the predicates that a formula about every
// step chooses among, as `always (stutter or some m: Message | send[m])` does.
//
// search.go finds the formulas about every step, and alternatives.go the calls in them. elsewhere.go sums up an event's
// other calls, atoms.go finds the events that are signatures, and denied.go those that a check says never happen.
package action

import (
	"slices"

	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/translate"
)

// AnyState asks for a step from whichever state.
const AnyState = -1

// Event is a predicate that is an alternative for a step.
type Event struct {
	Func *model.Func
	Uses []Use

	// Excused says that it is no news if no use takes a step: the predicate is also part of
	// another event, or the command's own premise may forbid it.
	Excused bool

	// Elsewhere says that the predicate has calls besides its Uses, through which it may take a step too.
	Elsewhere bool
	arguments []argument // what those calls give each parameter
}

// Use is one call of an event.
type Use struct {
	Call   *model.Expr
	Within []*model.Func // the events that choose this one, the outermost first

	Assumed bool // it is in the command's own formula, not in a fact

	embedded bool
	anywhere context
	taken    func(state int) *model.Expr
}

// List finds the events in the facts, in a run, and in the premises of a check.
func List(m *model.Model, command *model.Command) []Event {
	s := newSearch(m)
	for _, module := range m.Modules {
		for _, fact := range module.Facts {
			switch {
			case recast.IsLibrary(m, module):
			case fact.Sig != nil:
				s.skipped = append(s.skipped, fact.Body)
			default:
				s.embedded = fact.Embedded
				s.demanded(fact.Body, whole)
			}
		}
	}
	if s.embedded, s.inCommand = command.Embedded, true; command.Check {
		s.denied(command.Formula, whole)
	} else {
		s.assumed(command.Formula, whole)
	}
	s.markExcused()
	s.markElsewhere()
	return s.events
}

func (s *search) markExcused() {
	var bodies []*model.Expr
	for _, event := range s.events {
		bodies = append(bodies, event.Func.Body)
	}
	for _, e := range slices.Concat(tree.Nodes(bodies...), negated(s.premises)) {
		if e.Op != model.Call {
			continue
		}
		if event := s.eventOf(e.Func); event != nil && !slices.ContainsFunc(event.Uses, func(u Use) bool { return u.Call == e }) {
			event.Excused = true
		}
	}
}

// negated lists the nodes that some formulas may need to be false.
func negated(formulas []*model.Expr) []*model.Expr {
	var roots []*model.Expr
	for _, e := range tree.Nodes(formulas...) {
		switch e.Op {
		case model.Not, model.Implies, model.IfElse, model.ForNo, model.IsEmpty:
			roots = append(roots, e.Args[0])
		}
	}
	return tree.Nodes(roots...)
}

// Run is a command, in the scope of another, which asks that this call takes the step that leaves a state.
func (u Use) Run(scope *model.Command, state int) *model.Command {
	run := *scope
	run.Check, run.Formula, run.Embedded = false, u.taken(state), u.embedded
	return &run
}

// RunAnyCall is like Run, but asks only that the predicate holds of some step, with any arguments like those of its other calls.
func (u Use) RunAnyCall(scope *model.Command, event Event) *model.Command {
	run := u.Run(scope, AnyState)
	run.Formula = u.anywhere(withAny(u.Call, event.arguments), AnyState)
	return run
}

// Goal translates the formula of a command, and spares the facts.
func Goal(m *model.Model, command *model.Command) (*model.Expr, error) {
	problem, err := translate.Problem(WithoutFacts(m), command)
	if err != nil {
		return nil, err
	}
	return problem.Goal, nil
}

// WithoutFacts is a model that is quick to translate and to fingerprint.
func WithoutFacts(m *model.Model) *model.Model {
	bare := *m
	bare.Modules = nil
	return &bare
}
