package scope

import (
	"maps"
	"slices"

	"temper/internal/ast"
	"temper/internal/instance"
	"temper/internal/model"
)

// Growths is how often a command's ranges grow, but that of the trace's states; it may be model.Unbounded.
// They grow together, until one runs out. As in the Analyzer, the first sizes decide a run.
func Growths(m *model.Model, command *model.Command) int {
	growing := ranges(m, command)
	if len(growing) == 0 || !command.Check {
		return 0
	}
	growths := model.Unbounded
	for _, given := range growing {
		if given.UpTo != model.Unbounded {
			growths = min(growths, (given.UpTo-given.Size)/max(given.Step, 1))
		}
	}
	return growths
}

// Grown gives the sizes of those ranges once they have grown so often, if they do.
func Grown(m *model.Model, command *model.Command, growth int) (sizes map[*model.Sig]int, ok bool) {
	sizes = map[*model.Sig]int{}
	for _, given := range ranges(m, command) {
		sizes[given.Sig] = given.Size + growth*max(given.Step, 1)
	}
	return sizes, growth <= Growths(m, command)
}

func ranges(m *model.Model, command *model.Command) []model.Scope {
	return slices.DeleteFunc(slices.Clone(command.Scopes), func(given model.Scope) bool {
		return given.UpTo <= given.Size || given.Sig == stateOf(m)
	})
}

// Lengths are numbers of states: From, and every Step-th after it as far as To, which may be model.Unbounded.
type Lengths struct{ From, To, Step int }

// LengthsOf gives the numbers of the trace's states that a command tries within whole, a scope that was resolved
// without such a number. It is zero if whole itself is the only one to try.
func LengthsOf(m *model.Model, command *model.Command, whole *Scope) Lengths {
	state := stateOf(m)
	if state == nil {
		return Lengths{}
	}
	lengths, exact := Lengths{1, whole.Sizes[state].Size, 1}, false
	for _, given := range command.Scopes {
		switch {
		case given.Sig != state:
		case given.UpTo <= given.Size:
			exact = exact || given.Exactly
		default:
			lengths.From, lengths.Step = given.Size, max(given.Step, 1)
			if given.UpTo == model.Unbounded && state.Mult != ast.MultOne && state.Mult != ast.MultLone {
				lengths.To = model.Unbounded
			}
		}
	}
	if lengths.From == 0 { // a trace has a first state
		lengths.From = lengths.Step
	}
	if exact || lengths.To < lengths.From {
		return Lengths{}
	}
	if lengths.To != model.Unbounded && (lengths.To-lengths.From)%lengths.Step != 0 { // the declarations raised it, and it must be tried
		lengths.Step = 1
	}
	return lengths
}

// AtLength gives the scopes that a command tries with so many states, its ranges having grown to the given sizes.
//
// They cover both what follows from the most states, which leaves a subsignature more room, and what follows from
// exactly so many, which leaves a sibling more. One scope does for both, unless an ordering makes the differing sizes
// exact. There is none if the model's own declarations need more states.
func AtLength(m *model.Model, command *model.Command, grown map[*model.Sig]int, states int) (scopes []*Scope, err error) {
	state := stateOf(m)
	sizes := map[*model.Sig]int{state: states}
	maps.Copy(sizes, grown)
	for _, afresh := range []bool{false, true} {
		scope, err := resolve(m, command, sizes, afresh)
		if err != nil {
			return nil, err
		}
		if scope.Sizes[state].Size == states && (len(scopes) == 0 || !scopes[0].absorb(scope)) {
			scopes = append(scopes, scope)
		}
	}
	return scopes, nil
}

// absorb widens s to allow all that other does, if their exact sizes agree.
func (s *Scope) absorb(other *Scope) bool {
	for sig, size := range other.Sizes {
		if size.Exactly && size != s.Sizes[sig] {
			return false
		}
	}
	s.widen(other)
	return true
}

func (s *Scope) widen(other *Scope) {
	for sig, size := range other.Sizes {
		if size.Size > s.Sizes[sig].Size {
			s.Sizes[sig] = size
		}
	}
}

// Roomiest is a command's first scope, with the room that the shortest trace leaves to the siblings of the state.
// It says how many atoms each signature can have; no one stage need have them all.
func Roomiest(m *model.Model, command *model.Command) (*Scope, error) {
	whole, err := Resolve(m, command, nil)
	if err != nil {
		return nil, err
	}
	var shortest []*Scope
	if lengths := LengthsOf(m, command, whole); lengths.To > 0 {
		for states := lengths.From; err == nil && len(shortest) == 0 && states <= whole.Sizes[stateOf(m)].Size; states += lengths.Step {
			shortest, err = AtLength(m, command, nil, states)
		}
	}
	for _, scope := range shortest {
		whole.widen(scope)
	}
	return whole, err
}

func stateOf(m *model.Model) *model.Sig {
	if m.Trace == nil {
		return nil
	}
	return m.Trace.State
}

// endless stands for the size of an open range of states while the other scopes are derived from it.
const endless = 1 << 29

// deriveForTrace is derive, with the trace as long as it may be; it then takes its length from replace.
func (r *resolver) deriveForTrace(state *model.Sig, replace map[*model.Sig]int) error {
	states, chosen := replace[state]
	for _, given := range r.command.Scopes {
		if given.Sig == state && given.UpTo > given.Size {
			most := given.UpTo - (given.UpTo-given.Size)%max(given.Step, 1)
			r.sizes[state] = instance.Scope{Size: min(most, endless), Exactly: given.Exactly}
			if !chosen && given.UpTo == model.Unbounded {
				states, chosen = max(given.Size, 1), true
			}
		}
	}
	written := maps.Clone(r.sizes)
	if err := r.derive(); err != nil || !chosen {
		return err
	}
	if r.afresh || states > r.needed(state, true) { // or beyond the command's own scope, as when a formula is written for one bound
		r.sizes = written
		clear(r.summed)
		r.sizes[state] = instance.Scope{Size: states, Exactly: written[state].Exactly}
		return r.derive()
	}
	r.shorten(state, states, written)
	return nil
}

// needed counts the atoms that must exist in a signature.
func (r *resolver) needed(sig *model.Sig, exact bool) int {
	atoms := 0
	for _, child := range sig.Children {
		atoms += r.needed(child, child.Exact || r.sizes[child].Exactly)
	}
	if exact {
		return max(atoms, r.sizes[sig].Size)
	}
	return atoms
}

// shorten gives the trace so many states, once the other scopes have been derived from the most that it may have.
// So a subsignature keeps all the room that it can use, and a sibling gains none. What was derived from the number
// of states shrinks with it, or an ordering, which makes a scope exact, would rule the shorter traces out.
func (r *resolver) shorten(state *model.Sig, states int, written map[*model.Sig]instance.Scope) {
	resize := func(sig *model.Sig, size int) {
		r.sizes[sig] = instance.Scope{Size: size, Exactly: r.sizes[sig].Exactly}
	}
	possible := r.occupied(state) <= r.needed(state, true) // or else not even the longest trace has room
	for sig := state.Parent; r.summed[sig]; sig = sig.Parent {
		resize(sig, r.sizes[sig].Size-r.sizes[state].Size+states)
	}
	resize(state, states)
	var ordered []*model.Sig
	for _, sig := range r.sigs {
		if _, given := written[sig]; !given && sig != state && sig.Within(state) {
			resize(sig, min(r.sizes[sig].Size, states))
			if sig.Exact {
				ordered = append(ordered, sig)
			}
		}
	}
	// The ordered ones also make way for each other, and for the states that must be of some other kind.
	for possible && r.occupied(state) > states {
		loose := slices.DeleteFunc(slices.Clone(ordered), func(sig *model.Sig) bool { return r.sizes[sig].Size <= max(1, r.occupied(sig)) })
		if len(loose) == 0 {
			return
		}
		largest := slices.MaxFunc(loose, func(a, b *model.Sig) int { return r.sizes[a].Size - r.sizes[b].Size })
		resize(largest, r.sizes[largest].Size-1)
	}
}

// occupied counts the atoms that a signature's children must have. Unlike needed, which raises scopes, it heeds `some`.
func (r *resolver) occupied(sig *model.Sig) (atoms int) {
	for _, child := range sig.Children {
		least := 0
		if size := r.sizes[child]; child.Exact || size.Exactly {
			least = size.Size
		} else if child.Mult == ast.MultSome {
			least = 1
		}
		atoms += max(least, r.occupied(child))
	}
	return atoms
}
