package check

import (
	"context"
	"fmt"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/encode"
	"temper/internal/instance"
)

// Variation says how a further instance must differ from those shown.
type Variation string

// The variations.
const (
	OtherInstance      Variation = "instance"      // in anything
	OtherConfiguration Variation = "configuration" // in what does not change over time
	OtherStep          Variation = "step"          // in the state after a chosen one, with all up to there kept
)

// Next finds the shortest instance that differs from every one shown, all of which answer the same
// problem as current. With OtherStep it keeps current as far as state. Unsat means that there are no more.
func Next(ctx context.Context, current Result, shown []*instance.Instance, variation Variation, state int, options Options) Result {
	shown = append(slices.Clone(shown), current.Instance)
	// The kept states may be any of a symmetric family, not just the one that symmetry breaking prefers.
	options.NoSymmetryBreaking = options.NoSymmetryBreaking || variation == OtherStep
	search := NewSearch(current.Problem.Model, current.Problem.Command, options)
	search.result.Problem = current.Problem
	search.wanted = func(encoder *encode.Encoder, steps int) circuit.Lit {
		n := novelty{encoder, variation, state, steps, search.Bound()}
		conditions := []circuit.Lit{n.keeps(current.Instance)}
		for _, old := range shown {
			conditions = append(conditions, n.repeats(old).Not())
		}
		return encoder.Circuit.All(conditions...)
	}
	for {
		result := search.finish(ctx)
		looksOld := func(old *instance.Instance) bool { return slices.Equal(appearance(old), appearance(result.Instance)) }
		if result.Outcome != Sat || variation == OtherStep || !slices.ContainsFunc(shown, looksOld) {
			return result
		}
		shown = append(shown, result.Instance)
		search.result.Outcome, search.result.Instance, search.result.States = Timeout, nil, 0
	}
}

// novelty states a variation for one bound.
type novelty struct {
	encoder       *encode.Encoder
	variation     Variation
	state         int
	steps, states int
}

func (n novelty) agrees(old *instance.Instance, during func(time int) bool) circuit.Lit {
	return n.encoder.Agree(n.encoder.Compare(old, n.steps), during)
}

func (n novelty) keeps(current *instance.Instance) circuit.Lit {
	switch {
	case n.variation != OtherStep:
		return circuit.True
	case n.states <= n.state+1:
		return circuit.False
	}
	return n.agrees(current, func(time int) bool { return time <= n.state })
}

func (n novelty) repeats(old *instance.Instance) circuit.Lit {
	switch n.variation {
	case OtherConfiguration:
		return n.agrees(old, func(time int) bool { return time == encode.Configuration })
	case OtherStep:
		return n.agrees(old, func(time int) bool { return time <= n.state+1 })
	}
	return n.encoder.Circuit.And(n.agrees(old, func(int) bool { return true }), n.encoder.LoopsLike(old, n.steps))
}

// appearance is an instance by the names of its atoms, which can be the same for two that use different atoms.
func appearance(in *instance.Instance) []string {
	lines := []string{fmt.Sprint(len(in.States), in.Loop)}
	for i, state := range in.States {
		list := func(of any, relation instance.Relation) {
			for _, tuple := range relation.Tuples {
				line := fmt.Sprintf("%d %p", i, of)
				for _, atom := range tuple {
					line += " " + in.Atoms[atom].Name
				}
				lines = append(lines, line)
			}
		}
		for sig, relation := range state.Sigs {
			list(sig, relation)
		}
		for field, relation := range state.Fields {
			list(field, relation)
		}
	}
	slices.Sort(lines)
	return lines
}
