package check

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"temper/check/internal/encode"
	"temper/check/internal/prove"
	"temper/check/internal/statewise"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/internal/source"
)

// Beyond takes up a command that had no answer within its bound on the trace, as if it had been written
// with `1.. steps` or `1.. State`. The search ends Unsat and Proved, or Sat with the shortest trace past the bound.
// Its Problem has a copy of the command, with the bound lifted. Beyond is nil if there is no such bound to lift.
func Beyond(passed Result, options Options) *Search {
	if passed.Outcome != Unsat || passed.Proved || passed.Finished == 0 || passed.Problem == nil {
		return nil
	}
	problem := *passed.Problem
	problem.Command = lifted(problem.Model, problem.Command)
	search := newSearch(problem.Model, problem.Command, options, passed.Finished)
	if search.result.Outcome == Unsat { // the declarations allow no more states
		return nil
	}
	search.result.Problem = &problem
	return search
}

// lifted is a command without its limit on the trace.
func lifted(m *model.Model, command *model.Command) *model.Command {
	endless := *command
	if m.Trace == nil {
		endless.MinSteps, endless.MaxSteps = 1, model.Unbounded
		return &endless
	}
	if len(command.Scopes) == 0 && command.Overall == model.Unset {
		// The default must be written out beside the states, and would then shorten sequences too.
		if bounds, err := scope.Resolve(m, command, nil); err == nil && bounds.MaxSeq > scope.DefaultSize {
			endless.MaxSeq = bounds.MaxSeq
		}
		endless.Overall = scope.DefaultSize
	}
	others := slices.DeleteFunc(slices.Clone(command.Scopes), func(given model.Scope) bool { return given.Sig == m.Trace.State })
	endless.Scopes = append(others, statesGiven(command, m.Trace))
	return &endless
}

// statesGiven is the numbers of states that a command stands for, with their upper limit lifted.
func statesGiven(command *model.Command, trace *model.Trace) model.Scope {
	states := model.Scope{Span: command.Span, Sig: trace.State, Size: 1, UpTo: model.Unbounded, Step: 1}
	for _, given := range command.Scopes {
		if given.Sig == trace.State && (given.Exactly || given.UpTo > given.Size) {
			states.Step = max(given.Step, 1)
			states.Size = cmp.Or(given.Size, states.Step) // no trace has 0 states
		}
	}
	return states
}

// endless reports whether the command sets no limit on the length of the trace.
func (s *Search) endless() bool {
	return s.bounds.MaxSteps == model.Unbounded || s.stages.state != nil && s.stages.longest == model.Unbounded
}

// within is the scope in words, less the part that lets a trace have any length.
func (s *Search) within() string {
	length := "steps"
	if s.model.Trace != nil {
		length = s.model.Trace.State.Name
	}
	overall, rest, both := strings.Cut(s.result.Scope, " but ")
	if !both {
		overall, rest = "", overall
	}
	parts := slices.DeleteFunc(strings.Split(rest, ", "), func(part string) bool { return part == "1.. "+length })
	if rest = strings.Join(parts, ", "); overall == "" || rest == "" {
		return overall + rest
	}
	return overall + " but " + rest
}

// A question asks whether a problem has an answer of any length, within one size for each signature.
type question struct {
	problem *model.Problem
	bounds  *scope.Scope
	options Options
}

func (q question) machine(ctx context.Context) (_ *prove.Machine, err error) {
	problem, bounds := q.problem, q.bounds
	if trace := problem.Model.Trace; trace != nil {
		if problem, bounds, err = statewise.Recast(ctx, problem, bounds, statesGiven(problem.Command, trace).Size); err != nil {
			return nil, err
		}
	}
	encoder, err := encode.New(ctx, problem, bounds, q.options.encoding(), nil)
	if err != nil {
		return nil, err
	}
	system, err := encoder.System(ctx)
	if err != nil {
		return nil, err
	}
	return prove.Compile(ctx, system)
}

func whyNoProof(err error, command *model.Command) *source.Diagnostic {
	why := *diagnosticOf(err, command)
	if why.Code != "no-proof" {
		why.Code, why.Message = "no-proof", "no proof could be made: "+why.Message
	}
	why.Severity = source.Warning
	return &why
}
