package sat

import "slices"

const (
	maxSubsumeOccurrences = 1000 // bounds the clauses that one clause is compared with
	maxSubsumeSize        = 40   // of a longer clause the signature is full, so that every comparison reads it whole
)

// A victim is a clause that loses a literal, or for noLit goes altogether.
type victim struct {
	clause ref
	loses  lit
}

// signature hashes the variables of a clause to a set of bits.
func signature(lits []lit) lit {
	var bits lit
	for _, l := range lits {
		bits |= 1 << (l.variable() * 0x9E3779B1 >> 27)
	}
	return bits
}

// subsumeAll applies new units and tries new clauses against the others,
// until there are no more of either.
func (e *eliminator) subsumeAll() {
	for !e.stopped() {
		switch last := len(e.subsumers) - 1; {
		case e.propagated < len(e.trail):
			e.propagated++
			e.applyUnit(e.trail[e.propagated-1])
		case last >= 0:
			c := e.subsumers[last]
			e.subsumers = e.subsumers[:last]
			if !e.arena.has(c, deletedFlag) {
				e.subsumeWith(c)
			}
		default:
			return
		}
	}
}

func (e *eliminator) applyUnit(unit lit) {
	for _, w := range e.occurrences(unit) {
		e.remove(w.clause)
	}
	for _, w := range e.occurrences(unit.not()) {
		e.strengthen(w.clause, unit.not())
	}
	e.watches.spans[unit.not()].size = 0
}

// subsumeWith removes the clauses that c subsumes, and strengthens those that
// it would subsume but for the sign of one literal.
func (e *eliminator) subsumeWith(c ref) {
	lits := e.arena.lits(c)
	if len(lits) > maxSubsumeSize {
		return
	}
	rarest, fewest := noLit, uint32(maxSubsumeOccurrences)
	for _, l := range lits {
		if count := e.counts[l] + e.counts[l.not()]; count < fewest {
			rarest, fewest = l, count
		}
	}
	if rarest == noLit {
		return
	}
	bits, victims := signature(lits), e.victims[:0]
	e.setMarks(lits, true)
	for _, l := range [2]lit{rarest, rarest.not()} {
		list := e.watches.of(l)
		if len(list) > 2*int(e.counts[l]) {
			list = e.occurrences(l)
		}
		for _, w := range list {
			if bits&^w.blocker != 0 || w.clause == c || e.arena.has(w.clause, deletedFlag) {
				continue
			}
			if loses, ok := e.matchMarked(len(lits), e.arena.lits(w.clause)); ok {
				victims = append(victims, victim{w.clause, loses})
			}
		}
	}
	e.setMarks(lits, false)
	e.victims = victims
	for _, v := range victims {
		if v.loses == noLit {
			e.remove(v.clause)
			continue
		}
		list := e.watches.of(v.loses)
		list[slices.IndexFunc(list, func(w watch) bool { return w.clause == v.clause })] = list[len(list)-1]
		e.watches.spans[v.loses].size--
		e.strengthen(v.clause, v.loses)
	}
}

// matchMarked reports whether lits has all of the size marked literals, one of
// them perhaps negated. It returns that one as it is in lits.
func (e *eliminator) matchMarked(size int, lits []lit) (negated lit, ok bool) {
	if len(lits) < size || len(lits) > maxSubsumeSize {
		return noLit, false
	}
	for _, l := range lits {
		if e.marks[l] {
			size--
		} else if e.marks[l.not()] && negated == noLit {
			size--
			negated = l
		}
	}
	return negated, size == 0
}

// strengthen drops l from c. The caller takes c out of l's list.
func (e *eliminator) strengthen(c ref, l lit) {
	e.arena.drop(c, l)
	e.counts[l]--
	e.touched[l.variable()] = true
	lits := e.arena.lits(c)
	e.proof.add(lits)
	if len(lits) > 1 {
		e.subsumers = append(e.subsumers, c)
		return
	}
	e.remove(c)
	e.addClause(lits)
}
