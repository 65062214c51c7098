package check

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"temper/check/internal/circuit"
	"temper/check/internal/encode"
	"temper/check/internal/likeness"
	"temper/internal/instance"
)

// Variation says how a further instance must differ from those shown.
type Variation string

// The variations.
const (
	OtherInstance      Variation = "instance"      // in anything
	OtherConfiguration Variation = "configuration" // in what does not change over time
	OtherFirstState    Variation = "initial"       // in the first state, with the configuration kept
	OtherTrace         Variation = "trace"         // in any state, with the configuration kept
	OtherStep          Variation = "step"          // in the state after a chosen one, with all up to there kept
)

// Next finds the shortest instance that differs from every one shown, all of which answer the same
// problem as current, by more than the names of its atoms. Those that differ only in atoms that are in no
// relation come last. With OtherStep it keeps current as far as state. Unsat means that there are no more.
func Next(ctx context.Context, current Result, shown []*instance.Instance, variation Variation, state int, options Options) Result {
	shown = append(slices.Clone(shown), current.Instance)
	whole := likeness.Aspect{Last: likeness.Whole}
	keeping := func(last int, aspect likeness.Aspect) Result {
		// What is kept may be any of a symmetric family, not just the one that symmetry breaking prefers.
		options.NoSymmetryBreaking = true
		n := newNovelty(ctx, current, shown, aspect, options)
		n.kept, n.keptTo = current.Instance, last
		return n.next(ctx)
	}
	switch variation {
	case OtherConfiguration:
		return newNovelty(ctx, current, shown, likeness.Aspect{Last: encode.Configuration}, options).next(ctx)
	case OtherFirstState:
		return keeping(encode.Configuration, likeness.Aspect{Last: 0})
	case OtherTrace:
		return keeping(encode.Configuration, whole)
	case OtherStep:
		return keeping(state, likeness.Aspect{Last: state + 1, Pinned: atomsUpTo(current.Instance, state)})
	}
	found := newNovelty(ctx, current, shown, likeness.Aspect{Last: likeness.Whole, IgnoreIdle: true}, options).next(ctx)
	if found.Outcome != Unsat {
		return found
	}
	return newNovelty(ctx, current, shown, whole, options).next(ctx)
}

// Count says how many instances the problem of r has, up to the renaming of atoms. Lassos that unroll
// to one trace count once, and witnesses are no part of an instance. If ctx ends first, there are at least so many.
func Count(ctx context.Context, r Result, options Options) (instances int, complete bool) {
	if r.Outcome != Sat {
		return 0, r.Outcome == Unsat
	}
	n := newNovelty(ctx, r, []*instance.Instance{r.Instance}, likeness.Aspect{Last: likeness.Whole}, options)
	for instances = 1; ; instances++ {
		if outcome := n.next(ctx).Outcome; outcome != Sat {
			return instances, outcome == Unsat
		}
	}
}

// novelty is a search for instances that are unlike all before them in some aspect. The solver is
// told to avoid each one exactly, and the renamed copies that it then finds are passed over.
type novelty struct {
	search *Search
	aspect likeness.Aspect
	seen   *likeness.Set
	old    []*instance.Instance

	kept   *instance.Instance // if set, as far as the time keptTo
	keptTo int

	// wanted covers so many of old, for one encoder and length.
	wanted         circuit.Lit
	encoder        *encode.Encoder
	steps, covered int
}

func newNovelty(ctx context.Context, current Result, shown []*instance.Instance, aspect likeness.Aspect, options Options) *novelty {
	problem := current.Problem
	n := &novelty{
		search: NewSearch(problem.Model, problem.Command, options),
		aspect: aspect, seen: likeness.NewSet(problem.Model, aspect), old: slices.Clip(shown),
	}
	n.search.result.Problem = problem
	for _, in := range shown {
		n.seen.Add(ctx, in)
	}
	return n
}

func (n *novelty) next(ctx context.Context) Result {
	n.search.wanted = n.condition
	for {
		result := n.search.finish(ctx)
		if result.Outcome != Sat {
			return result
		}
		n.old = append(n.old, result.Instance)
		n.search.result.Outcome, n.search.result.Instance, n.search.result.States = Timeout, nil, 0
		if n.kept != nil {
			keepNames(n.kept, result.Instance, n.keptTo)
		}
		if n.seen.Add(ctx, result.Instance) {
			return result
		}
		if ctx.Err() != nil {
			return n.search.result
		}
	}
}

func (n *novelty) condition(encoder *encode.Encoder, steps int) circuit.Lit {
	if encoder != n.encoder || steps != n.steps {
		n.wanted = n.keeps(encoder, steps)
		n.encoder, n.steps, n.covered = encoder, steps, 0
	}
	for ; n.covered < len(n.old) && n.wanted != circuit.False; n.covered++ {
		n.wanted = encoder.Circuit.And(n.wanted, n.repeats(n.old[n.covered]).Not())
	}
	return n.wanted
}

func (n *novelty) keeps(encoder *encode.Encoder, steps int) circuit.Lit {
	switch {
	case n.kept == nil:
		return circuit.True
	case n.keptTo >= n.search.Bound():
		return circuit.False
	}
	return encoder.Agree(encoder.Compare(n.kept, steps), func(t encode.Tuple) bool { return t.Time <= n.keptTo })
}

func (n *novelty) repeats(old *instance.Instance) circuit.Lit {
	last := n.aspect.Last
	// A state that either trace reaches only by its loop is known only from the whole.
	if last >= 0 && (last >= n.search.Bound() || !old.Temporal && last >= n.statesOf(old)) {
		last = likeness.Whole
	}
	same := n.encoder.Agree(n.encoder.Compare(old, n.steps), func(t encode.Tuple) bool {
		return t.Time <= last && (!t.Idle || !n.aspect.IgnoreIdle)
	})
	if last != likeness.Whole {
		return same
	}
	return n.encoder.Circuit.And(same, n.encoder.LoopsLike(old, n.steps))
}

// statesOf counts the states of the paper's trace.
func (n *novelty) statesOf(in *instance.Instance) int {
	if trace := n.search.model.Trace; trace != nil {
		return len(in.States[0].Sigs[trace.State].Tuples)
	}
	return 0
}

// atomsUpTo names the atoms that exist in some state up to the last.
func atomsUpTo(in *instance.Instance, last int) map[string]bool {
	names := map[string]bool{}
	for at, state := range in.States {
		for sig, relation := range state.Sigs {
			for _, tuple := range relation.Tuples {
				if at <= last || !sig.Var && !sig.EqualsSupersets {
					names[in.Atoms[tuple[0]].Name] = true
				}
			}
		}
	}
	return names
}

// keepNames gives the atoms that were kept the names that they had. An atom of a `var` signature is
// numbered among all that the trace ever has, so another future would rename it.
func keepNames(kept, found *instance.Instance, last int) {
	if !found.Temporal || len(kept.Atoms) != len(found.Atoms) {
		return
	}
	taken := atomsUpTo(kept, last)
	var later []*instance.Atom
	for i := range found.Atoms {
		switch atom := &found.Atoms[i]; {
		case taken[kept.Atoms[i].Name]:
			*atom = kept.Atoms[i]
		case atom.Sig != nil && !atom.Sig.Builtin:
			later = append(later, atom)
		}
	}
	for _, atom := range later {
		stem := strings.TrimSuffix(strings.TrimRight(atom.Name, "_"), strconv.Itoa(atom.Index))
		for atom.Index = 0; taken[stem+strconv.Itoa(atom.Index)]; atom.Index++ {
		}
		atom.Name = stem + strconv.Itoa(atom.Index)
		taken[atom.Name] = true
	}
}
