// Package check decides a command: scopes, then bounds, a circuit, SAT, and an instance.
//
// A Search tries bounds from small to large, so the first answer is the shortest. The evaluator,
// which shares no code with the encoder, replays every instance before it is returned.
// Package scope says how many atoms there are; the rest is below this package:
//
//	internal/logic       the typed model, lowered to a small logic
//	internal/encode      terms to matrices (internal/matrix) and gates (internal/circuit), and back
//	internal/qbf         quantifiers over sets and relations, expanded or refined by counterexamples
//	internal/judge       decides one such quantifier afresh in a given instance, for the evaluator
//	internal/prove       shows that there is no answer of any length; race.go runs it beside the search
//	internal/statewise   the paper's traces in Alloy 6's time, for such a proof
//	internal/likeness    whether two instances differ by more than the names of their atoms
//	internal/reference   a second, plain encoder, with which Certify decides a pass again
//	internal/refutation  checks the solver's proof that there is no answer
//	sat                  the solvers
package check

import (
	"context"

	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/source"
)

// Outcome is the answer to a command.
type Outcome string

// The outcomes.
const (
	Sat     Outcome = "sat"     // there is an instance or a counterexample
	Unsat   Outcome = "unsat"   // there is none within the scope
	Timeout Outcome = "timeout" // not decided yet
	Failed  Outcome = "error"
)

// Result is what a search has found.
type Result struct {
	Outcome  Outcome
	Instance *instance.Instance // when Sat
	Problem  *model.Problem
	States   int                // length of the shortest trace; 0 for a model without time
	Finished int                // no answer has this many states or fewer
	Scope    string             // the bound in words, such as "3 but 1..8 State"
	Err      *source.Diagnostic // when Failed

	// Candidates counts the instances that were tried against a quantifier over sets or relations.
	Candidates int

	// Proved says that an Unsat holds for traces of every length, as `1.. steps` and `1.. State` ask.
	// It reaches no further than Within, which is Scope without the limit on the trace, and may be empty.
	Proved bool
	Within string
	// NoProof says why no proof is being tried where one was asked for. The bounded search goes on.
	NoProof *source.Diagnostic
}

// Decide searches until it has an answer or ctx ends. The model must have no errors.
func Decide(ctx context.Context, m *model.Model, command *model.Command, options Options) Result {
	return NewSearch(m, command, options).finish(ctx)
}

// DecideProblem is Decide for other formulas, such as some of the facts, within a command's scope.
func DecideProblem(ctx context.Context, problem *model.Problem, options Options) Result {
	search := NewSearch(problem.Model, problem.Command, options)
	search.result.Problem = problem
	return search.finish(ctx)
}
