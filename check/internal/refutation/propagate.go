package refutation

import (
	"cmp"
	"math"
	"slices"
)

// propagator assigns what the clauses force. A clause is watched by its first two literals.
// A watch that is out of date is dropped when it is met: missing one can only make a proof fail.
type propagator struct {
	holds   []bool       // by literal
	watches [2][][]watch // of the needed clauses and of the others, by literal
	trail   []lit
	done    [2]int // how much of the trail each kind of watch has seen

	reasons []clause // by variable; 0 for one that is assumed
	places  []int32  // by variable, in the trail
	traced  []bool   // by variable: all that its value rests on is marked as needed
	pending []clause
}

type watch struct {
	clause  clause
	blocker lit // another of its literals
}

func (c *Checker) prepare() {
	c.holds = make([]bool, c.largest+1)
	c.watches = [2][][]watch{make([][]watch, c.largest+1), make([][]watch, c.largest+1)}
	variables := c.largest/2 + 1
	c.reasons, c.places, c.traced = make([]clause, variables), make([]int32, variables), make([]bool, variables)
}

func (c *Checker) assign(l lit, reason clause) {
	c.holds[l], c.reasons[l/2], c.places[l/2] = true, reason, int32(len(c.trail))
	c.trail = append(c.trail, l)
}

func (c *Checker) backtrack(length int) {
	for _, l := range c.trail[length:] {
		c.holds[l], c.traced[l/2] = false, false
	}
	c.trail, c.done = c.trail[:length], [2]int{length, length}
}

// kind is the index of the watches for a clause with this status.
func kind(status int32) int { return int(^status & needed / needed) }

func (c *Checker) watch(at clause) {
	if lits, watches := c.literals(at), c.watches[kind(*c.status(at))]; len(lits) >= 2 {
		watches[lits[0]] = append(watches[lits[0]], watch{at, lits[1]})
		watches[lits[1]] = append(watches[lits[1]], watch{at, lits[0]})
	}
}

// attach makes a clause present, watched by the literals that are not false or were the last to become so.
func (c *Checker) attach(at clause) {
	falseSince := func(l lit) int32 {
		if c.holds[l^1] {
			return c.places[l/2]
		}
		return math.MaxInt32
	}
	slices.SortFunc(c.literals(at), func(a, b lit) int { return cmp.Compare(falseSince(b), falseSince(a)) })
	*c.status(at) &^= absent
	c.watch(at)
}

// assume adds a clause and propagates. It returns a clause that has become false, or 0.
func (c *Checker) assume(at clause) clause {
	c.attach(at)
	switch lits := c.literals(at); {
	case len(lits) == 0 || c.holds[lits[0]^1]:
		return at
	case !c.holds[lits[0]] && (len(lits) == 1 || c.holds[lits[1]^1]):
		c.assign(lits[0], at)
	}
	return c.propagate()
}

// follows reports whether denying a lemma leads to a conflict, and marks what that needs.
func (c *Checker) follows(lemma clause) bool {
	defer c.backtrack(len(c.trail))
	for _, l := range c.literals(lemma) {
		if c.holds[l] {
			c.markNeeded(c.reasons[l/2])
			return true
		}
		if !c.holds[l^1] {
			c.assign(l^1, 0)
		}
	}
	conflict := c.propagate()
	c.markNeeded(conflict)
	return conflict != 0
}

func (c *Checker) propagate() (conflict clause) {
	for conflict == 0 && min(c.done[0], c.done[1]) < len(c.trail) {
		which := 0
		if c.done[0] == len(c.trail) {
			which = 1
		}
		c.done[which]++
		conflict = c.visit(which, c.trail[c.done[which]-1]^1)
	}
	return conflict
}

// visit looks at the clauses of one kind that watch a literal which has become false.
func (c *Checker) visit(which int, falsified lit) (conflict clause) {
	watches, holds := c.watches[which], c.holds
	list := watches[falsified]
	kept := list[:0]
next:
	for i, w := range list {
		if holds[w.blocker] {
			kept = append(kept, w)
			continue
		}
		status, lits := *c.status(w.clause), c.literals(w.clause)
		if status&absent != 0 || kind(status) != which || lits[0] != falsified && lits[1] != falsified {
			continue
		}
		other := lits[0] ^ lits[1] ^ falsified
		if !holds[other] {
			for j := 2; j < len(lits); j++ {
				if l := lits[j]; !holds[l^1] {
					lits[0], lits[1], lits[j] = other, l, falsified
					watches[l] = append(watches[l], watch{w.clause, other})
					continue next
				}
			}
			if holds[other^1] {
				kept, conflict = append(kept, list[i:]...), w.clause
				break
			}
			c.assign(other, w.clause)
		}
		kept = append(kept, watch{w.clause, other})
	}
	watches[falsified] = kept
	return conflict
}

// markNeeded marks a clause, if there is one, and the reasons for the values of its literals.
func (c *Checker) markNeeded(at clause) {
	for c.pending = append(c.pending, at); len(c.pending) > 0; {
		at, c.pending = c.pending[len(c.pending)-1], c.pending[:len(c.pending)-1]
		if at == 0 {
			continue
		}
		if *c.status(at)&needed == 0 {
			*c.status(at) |= needed
			c.watch(at)
		}
		for _, l := range c.literals(at) {
			if !c.traced[l/2] {
				c.traced[l/2], c.pending = true, append(c.pending, c.reasons[l/2])
			}
		}
	}
}
