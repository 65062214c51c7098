// Package derived computes what an instance shows beyond its signatures and fields: the values of
// functions without parameters (functions.go), and of the variables that witness a command (witnesses.go).
package derived

import (
	"context"
	"slices"
	"time"

	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/timeline"
)

// limit keeps a costly function from holding up the instance. What is not computed by then is left out.
const limit = 2 * time.Second

// Series is a value in each state of a trace, or a single value if there is no trace or it never changes.
// A state is one of Alloy 6's, or the place of an atom in the paper's trace.
type Series []instance.Relation

// Varies reports whether there is a value for each state.
func (s Series) Varies() bool { return len(s) > 1 }

// At is the value in a state.
func (s Series) At(state int) instance.Relation { return s[min(state, len(s)-1)] }

func settled(s Series) Series {
	if slices.ContainsFunc(s, func(r instance.Relation) bool { return !r.Equal(s[0]) }) {
		return s
	}
	return s[:1]
}

// Values is all that is derived from an instance.
type Values struct {
	// Instance is the same infinite trace, with the loop unrolled as far as a past operator tells its rounds apart.
	// Each Series is over its states.
	Instance  *instance.Instance
	Functions []Function
	Witnesses []Witness
}

// Of evaluates on an instance of m. The command, which may be nil, is the one that the instance answers.
func Of(m *model.Model, command *model.Command, in *instance.Instance, options eval.Options) Values {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	r := &reader{model: m, in: in, adopt: func(e *model.Expr) *model.Expr { return e }}
	if m.Trace != nil {
		if line := timeline.Find(m, in); line != nil {
			trace := recast.Of(m, in, line)
			r.in, r.ends, r.adopt = trace.Instance, trace.Ends, trace.Rewrite
		}
	}
	r.evaluator = eval.New(ctx, m, r.in, options)
	values := Values{Instance: in, Functions: r.functions(), Witnesses: r.witnesses(command)}
	length := r.length(values)
	for i, f := range values.Functions {
		values.Functions[i].Value = settled(r.resize(f.Value, length))
	}
	for i, w := range values.Witnesses {
		values.Witnesses[i].Value = settled(r.resize(w.Value, length))
	}
	if in.Temporal && length > len(in.States) {
		values.Instance = new(*in)
		values.Instance.States, values.Instance.Loop = resize(in.States, r.period(), length), length-r.period()
	}
	return values
}

type reader struct {
	model     *model.Model
	in        *instance.Instance
	ends      bool
	adopt     func(*model.Expr) *model.Expr
	evaluator *eval.Evaluator
}

func (r *reader) period() int { return len(r.in.States) - r.in.Loop }

// length is the fewest states after which every function only repeats its last round.
func (r *reader) length(values Values) int {
	length := len(r.in.States)
	for _, f := range values.Functions {
		for at := length; at < len(f.Value); at++ {
			if !f.Value[at].Equal(f.Value[at-r.period()]) {
				length = at + 1
			}
		}
	}
	return length
}

func (r *reader) resize(s Series, length int) Series {
	if !s.Varies() {
		return s
	}
	return resize(s, r.period(), length)
}

// resize cuts a sequence short, or repeats its last period.
func resize[T any](sequence []T, period, length int) []T {
	sequence = slices.Clone(sequence)
	for len(sequence) < length {
		sequence = append(sequence, sequence[len(sequence)-period])
	}
	return sequence[:length]
}
