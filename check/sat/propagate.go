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
		span := at(s.watches.spans, falsified)
		if span.size == 0 {
			continue
		}
		if int(span.size) > len(s.visits) {
			s.visits = make([]uint32, 2*span.size)
		}
		list := s.watches.pool[span.start:][:span.size]
		visits := s.unblocked(list)
		s.prefetch()
		s.ticks += int64(1 + len(list)>>3 + len(visits))
		moved, conflict := s.visit(falsified, list, visits)
		for moved > 0 {
			moved--
			s.rewatch(span, *at(visits, moved))
		}
		if conflict != noConflict {
			return conflict
		}
	}
	return noConflict
}

// prefetch starts to load a list that is needed soon. Go has no instruction
// for that, so it reads a word and stores it where nothing looks.
func (s *solver) prefetch() {
	if soon := s.propagated + 1; soon < len(s.trail) {
		start := at(s.watches.spans, s.trail[soon].not()).start
		s.prefetched = at(s.watches.pool, start).blocker
	}
}

// unblocked returns the indexes of the watches whose blocker is not true.
// That is hard to predict, so this pass does not branch on it.
func (s *solver) unblocked(list []watch) []uint32 {
	visits, values, n := s.visits, s.values, 0
	for i, w := range list {
		*at(visits, n) = uint32(i)
		n += int(uint8(*at(values, w.blocker)-isTrue) >> 7)
	}
	return visits[:n]
}

// rewatch moves the ith watch of a list to that of its clause's second literal.
func (s *solver) rewatch(from *span, i uint32) {
	slot := at(s.watches.pool, from.start+i)
	w := *slot
	from.size--
	*slot = *at(s.watches.pool, from.start+from.size)
	to := at(s.watches.spans, *at(s.arena, w.clause+headerWords+1))
	if to.size == to.room {
		s.watches.move(to, 2*to.size+2)
	}
	*at(s.watches.pool, to.start+to.size) = w
	to.size++
}

// visit goes through the given watches of a literal that has turned false. It
// moves the indexes of those that must change lists to the front of visits and
// counts them, so that the loop makes no calls and stays in registers.
func (s *solver) visit(falsified lit, list []watch, visits []uint32) (moved int, conflict ref) {
	values, a := s.values, s.arena
	for _, i := range visits {
		w := at(list, i)
		implied, reason := w.blocker, binaryReason|ref(falsified)
		if w.clause != binary {
			reason = w.clause
			first := reason + headerWords
			implied = *at(a, first) ^ *at(a, first+1) ^ falsified
			w.blocker = implied
			if *at(values, implied) == isTrue {
				continue
			}
			resume := at(a, reason+resumeWord)
			end := first + ref(*at(a, reason)>>flagBits)
			k := firstNotFalse(a, values, first+ref(*resume), end)
			if k == end {
				end = first + ref(*resume)
				k = firstNotFalse(a, values, first+2, end)
			}
			if k != end {
				*resume = lit(k - first)
				other := *at(a, k)
				if *at(values, other) == isTrue {
					w.blocker = other
					continue
				}
				*at(a, first), *at(a, first+1), *at(a, k) = implied, other, falsified
				*at(visits, moved) = i
				moved++
				continue
			}
		}
		switch *at(values, implied) {
		case unassigned:
			*at(values, implied), *at(values, implied.not()) = isTrue, isFalse
			*at(s.origins, implied.variable()) = origin{uint32(len(s.levels)), reason}
			s.trail = s.trail[:len(s.trail)+1]
			s.trail[len(s.trail)-1] = implied
		case isFalse:
			s.conflict = [2]lit{falsified, implied}
			return moved, w.clause
		}
	}
	return moved, noConflict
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
