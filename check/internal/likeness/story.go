package likeness

import (
	"slices"

	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/timeline"
)

// row is a tuple after the symbol of its relation. It holds atoms and symbols.
type row []int

// story is an instance as what never changes, and a sequence of states.
type story struct {
	members []row // of the static signatures that are not subsets
	fixed   []row
	states  [][]row
	loop    int
}

type (
	atState  int
	loopsTo  struct{ states, loop int }
	nthState int
)

// rows is not complete if the trace ends too soon.
func (s *Set) rows(in *instance.Instance) (rows []row, complete bool) {
	told := s.tell(in)
	rows = told.fixed
	last := s.aspect.Last
	if last == Whole {
		if in.Temporal {
			told.shorten()
		}
		last = len(told.states) - 1
		rows = append(rows, row{s.symbol(loopsTo{len(told.states), told.loop})})
	}
	for at, state := 0, 0; at <= last; at, state = at+1, state+1 {
		if state == len(told.states) {
			if state = told.loop; state == timeline.NoLoop {
				return nil, false
			}
		}
		for _, r := range told.states[state] {
			rows = append(rows, append(slices.Clip(r), s.symbol(atState(at))))
		}
	}
	used := map[int]bool{}
	for _, r := range rows {
		for _, atom := range r {
			used[atom] = true
		}
	}
	for _, member := range told.members {
		if used[member[1]] || !s.aspect.IgnoreIdle {
			rows = append(rows, member)
		}
	}
	return rows, true
}

func (s *Set) tell(in *instance.Instance) story {
	told := story{states: make([][]row, len(in.States)), loop: in.Loop}
	var stateAtoms []int
	if trace := s.model.Trace; trace != nil {
		if line := timeline.Read(s.model, in, trace.Module, trace.State); line != nil {
			stateAtoms, told.states, told.loop = line.Atoms, make([][]row, len(line.Atoms)), line.Loop
		}
	}
	add := func(relation any, tuple instance.Tuple, state, stateColumn int, otherwise *[]row) {
		r := row{s.symbol(relation)}
		for column, atom := range tuple {
			place, named := slices.Index(stateAtoms, atom), in.Atoms[atom]
			switch {
			case place >= 0 && column == stateColumn:
				state = place
			case place >= 0:
				r = append(r, s.symbol(nthState(place)))
			case named.Sig == model.Int || named.Sig == model.String || s.aspect.Pinned[named.Name]:
				r = append(r, s.symbol(named.Name))
			default:
				r = append(r, atom)
			}
		}
		if state >= 0 {
			otherwise = &told.states[state]
		}
		*otherwise = append(*otherwise, r)
	}
	each := func(relation any, varies bool, stateColumn int, otherwise *[]row, value func(instance.State) instance.Relation) {
		for state, values := range in.States {
			if !varies {
				state = -1
			}
			for _, tuple := range value(values).Tuples {
				add(relation, tuple, state, stateColumn, otherwise)
			}
			if !varies {
				return
			}
		}
	}
	for _, sig := range s.model.Sigs {
		if stateAtoms != nil && sig.Module == s.model.Trace.Module {
			continue // the order of the states and the loop say it all
		}
		static := &told.members
		if sig.IsSubset() {
			static = &told.fixed
		}
		each(sig, s.model.Varies(sig), 0, static, func(state instance.State) instance.Relation { return state.Sigs[sig] })
		for _, field := range sig.Fields {
			column := map[model.Idiom]int{model.Immutable: -1, model.GlobalState: 0, model.LocalState: field.Type.Arity() - 1}[field.Idiom]
			each(field, field.Var, column, &told.fixed, func(state instance.State) instance.Relation { return state.Fields[field] })
		}
	}
	return told
}

// shorten gives the shortest lasso that unrolls to the same infinite trace.
func (s *story) shorten() {
	same := func(a, b []row) bool { return slices.EqualFunc(a, b, slices.Equal) }
	cycle := s.states[s.loop:]
	for period := 1; period < len(cycle); period++ {
		if len(cycle)%period == 0 && slices.EqualFunc(cycle[period:], cycle[:len(cycle)-period], same) {
			s.states = s.states[:s.loop+period]
			break
		}
	}
	for s.loop > 0 && same(s.states[s.loop-1], s.states[len(s.states)-1]) {
		s.loop, s.states = s.loop-1, s.states[:len(s.states)-1]
	}
}
