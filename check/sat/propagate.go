package sat

import "unsafe"

// An origin says when and why a variable was assigned.
type origin struct {
	level  uint32
	reason ref // meaningless at level 0
}

const (
	// binaryReason marks a reason that is not a ref but the other, false
	// literal of a binary clause.
	binaryReason ref = 1 << 31
	decision         = binaryReason | ref(noLit)
	noConflict       = binaryReason | ref(noLit+1)
)

func (s *solver) level() int { return len(s.levels) }

func (s *solver) assign(l lit, reason ref) {
	s.values[l], s.values[l.not()] = isTrue, isFalse
	s.origins[l.variable()] = origin{uint32(s.level()), reason}
	s.trail = append(s.trail, l)
}

func (s *solver) openLevel() { s.levels = append(s.levels, len(s.trail)) }

// at is &items[i] without the bounds check, for the loop where the solver
// spends most of its time. prepare sizes every table that it is used on.
func at[T any, I ~uint32 | ~int](items []T, i I) *T {
	var item T
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(items)), uintptr(i)*unsafe.Sizeof(item)))
}

// propagate assigns all that the trail implies. It returns noConflict, or a
// falsified clause; if that is binary, its literals are in s.conflict.
func (s *solver) propagate() ref {
	for s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].not()
		s.propagated++
		size := int(at(s.watches.spans, falsified).size)
		if size == 0 {
			continue
		}
		s.ticks += int64(1 + size>>3)
		if size > cap(s.moved) {
			s.moved = make([]watch, 0, 2*size)
		}
		conflict := s.visit(falsified)
		for _, w := range s.moved {
			// Both watched literals of a clause are at its front.
			l := *at(s.arena, w.clause+headerWords+1)
			list := at(s.watches.spans, l)
			if list.size == list.room {
				s.watches.move(list, 2*list.size+2)
			}
			*at(s.watches.pool, list.start+list.size) = w
			list.size++
		}
		if conflict != noConflict {
			return conflict
		}
	}
	return noConflict
}

// visit goes through the clauses that watch a literal that has turned false.
// It leaves the watches that change lists in s.moved, so that the loop makes
// no calls and its variables stay in registers.
func (s *solver) visit(falsified lit) ref {
	span := at(s.watches.spans, falsified)
	list := unsafe.Slice(at(s.watches.pool, span.start), span.size)
	values := s.values
	s.moved = s.moved[:0]
	kept := 0
	for i, w := range list {
		*at(list, kept) = w
		kept++
		value := *at(values, w.blocker)
		if value == isTrue {
			continue
		}
		implied, reason := w.blocker, binaryReason|ref(falsified)
		if w.clause != binary {
			s.ticks++
			first := w.clause + headerWords
			implied, reason = *at(s.arena, first)^*at(s.arena, first+1)^falsified, w.clause
			if value = *at(values, implied); value == isTrue {
				at(list, kept-1).blocker = implied
				continue
			}
			resume := at(s.arena, w.clause+resumeWord)
			end := first + ref(*at(s.arena, w.clause)>>flagBits)
			k := firstNotFalse(s.arena, values, first+ref(*resume), end)
			if k == end {
				end = first + ref(*resume)
				k = firstNotFalse(s.arena, values, first+2, end)
			}
			if k != end {
				*resume = lit(k - first)
				other := *at(s.arena, k)
				if *at(values, other) == isTrue {
					at(list, kept-1).blocker = other
					continue
				}
				*at(s.arena, first), *at(s.arena, first+1), *at(s.arena, k) = implied, other, falsified
				s.moved = s.moved[:len(s.moved)+1]
				s.moved[len(s.moved)-1] = watch{implied, w.clause}
				kept--
				continue
			}
		}
		if value == isFalse {
			span.size = uint32(kept + copy(list[kept:], list[i+1:]))
			s.conflict = [2]lit{falsified, implied}
			return w.clause
		}
		*at(values, implied), *at(values, implied.not()) = isTrue, isFalse
		*at(s.origins, implied.variable()) = origin{uint32(len(s.levels)), reason}
		s.trail = s.trail[:len(s.trail)+1]
		s.trail[len(s.trail)-1] = implied
	}
	span.size = uint32(kept)
	return noConflict
}

// firstNotFalse returns the position of the first literal in a[from:to] that
// is not false, or else to.
func firstNotFalse(a arena, values []int8, from, to ref) ref {
	for from < to && *at(values, *at(a, from)) == isFalse {
		from++
	}
	return from
}

// backtrack undoes the levels above level, and remembers their values.
func (s *solver) backtrack(level int) {
	if level >= s.level() {
		return
	}
	for _, l := range s.trail[s.levels[level]:] {
		v := l.variable()
		*at(s.phases, v) = uint8(l.not() & 1)
		if *at(s.order.positions, v) == 0 {
			s.order.insert(v)
		}
	}
	s.unassign(level)
}

// unassign undoes the levels above level, and tells the heuristics nothing.
func (s *solver) unassign(level int) {
	if level >= s.level() {
		return
	}
	start, values := s.levels[level], s.values
	for _, l := range s.trail[start:] {
		*at(values, l), *at(values, l.not()) = unassigned, unassigned
	}
	s.trail, s.levels, s.propagated = s.trail[:start], s.levels[:level], start
}
