package check

import (
	"slices"

	"temper/internal/model"
	"temper/internal/scope"
)

// Beyond takes up a command that had no answer within its bound on the trace, as if it had been written
// with `1.. steps` or `1.. State`. The search ends Unsat and Proved, or Sat with the shortest trace past the bound.
// Its Problem has a copy of the command, with the bound lifted. Beyond is nil if there is no such bound to lift.
func Beyond(passed Result, options Options) *Search {
	if passed.Outcome != Unsat || passed.Proved || passed.Finished == 0 || passed.Problem == nil {
		return nil
	}
	problem := *passed.Problem
	problem.Command = lifted(problem.Model, problem.Command, passed.Finished)
	search := newSearch(problem.Model, problem.Command, options, passed.Finished)
	search.result.Problem = &problem
	return search
}

// lifted is a command without its limit of so many states.
func lifted(m *model.Model, command *model.Command, limit int) *model.Command {
	endless := *command
	if m.Trace == nil {
		endless.MinSteps, endless.MaxSteps = 1, model.Unbounded
		return &endless
	}
	states := model.Scope{Span: command.Span, Sig: m.Trace.State, Size: 1, UpTo: model.Unbounded, Step: 1}
	endless.Scopes = slices.DeleteFunc(slices.Clone(command.Scopes), func(given model.Scope) bool {
		if given.Sig == states.Sig && (given.Exactly || given.UpTo > given.Size) {
			states.Size = min(given.Size, limit)
		}
		return given.Sig == states.Sig
	})
	if len(command.Scopes) == 0 && command.Overall == model.Unset {
		endless.Overall = scope.DefaultSize
	}
	endless.Scopes = append(endless.Scopes, states)
	return &endless
}
