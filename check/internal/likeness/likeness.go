// Package likeness tells whether two instances are the same but for the names of their atoms.
//
// story.go restates an instance as rows of numbers, in either style of time, and isomorphism.go compares those.
package likeness

import (
	"context"
	"math"

	"temper/internal/instance"
	"temper/internal/model"
)

// Whole is the Last of a comparison that takes in every state, and where the trace loops.
const Whole = math.MaxInt

// Aspect is the part of instances that is compared.
type Aspect struct {
	Last       int             // the last state, going round the loop if need be; -1 for the configuration alone
	IgnoreIdle bool            // leave out the atoms that are only in static signatures
	Pinned     map[string]bool // atoms that may not be renamed
}

// Set holds instances of one model, no two alike.
type Set struct {
	model   *model.Model
	aspect  Aspect
	symbols map[any]int
	buckets map[uint64][]*structure
}

// NewSet makes an empty set.
func NewSet(m *model.Model, aspect Aspect) *Set {
	return &Set{m, aspect, map[any]int{}, map[uint64][]*structure{}}
}

// Add reports whether an instance is unlike all before it. One that ends before the last state
// to be compared is not, and nor is one whose comparison ctx cuts short.
func (s *Set) Add(ctx context.Context, in *instance.Instance) (unlike bool) {
	rows, complete := s.rows(in)
	if !complete {
		return false
	}
	added := newStructure(rows, len(in.Atoms))
	key := added.invariant(added.colours)
	for _, old := range s.buckets[key] {
		if isomorphic(ctx, old, added, old.colours, added.colours) {
			return false
		}
	}
	s.buckets[key] = append(s.buckets[key], added)
	return ctx.Err() == nil
}

// symbol numbers whatever is not an atom that may be renamed. Symbols are negative.
func (s *Set) symbol(thing any) int {
	if s.symbols[thing] == 0 {
		s.symbols[thing] = -1 - len(s.symbols)
	}
	return s.symbols[thing]
}
