// Package refutation checks a solver's proof that clauses are unsatisfiable. It shares no code with the solver.
//
// The proof is in DRUP: each lemma must follow by unit propagation from the clauses before it. The check
// goes forwards until propagation alone meets a conflict, and then backwards through the lemmas that the
// conflict needs. It propagates the clauses already needed first, so that few others come to be.
//
//	refutation.go  reading the proof, and the two passes
//	propagate.go   unit propagation, and marking what a conflict rests on
package refutation

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// ErrTooLarge means that the proof does not fit in the checker.
var ErrTooLarge = errors.New("the proof is too large to check")

// lit is 2v for the variable v, and 2v+1 for its negation.
type lit = int32

// clause is a place in Checker.store, which has there a size, a status and the literals.
type clause = int32

// The bits of a status.
const (
	absent = 1 << iota // not added yet, or deleted
	needed             // by the final conflict
)

type step struct {
	clause   clause
	deletion bool
	assigned int32 // the length of the trail before it
}

// Checker takes clauses, then a proof of them as an io.Writer, and then checks once.
type Checker struct {
	store   []int32
	steps   []step
	premise int                 // how many of the steps add the given clauses
	lemmas  map[uint64][]clause // by a hash of their literals, for deletions
	line    []byte              // not yet ended
	lits    []lit
	largest lit

	propagator
}

// New makes a checker for clauses in DIMACS numbering, each ended by 0.
func New(clauses []int32) *Checker {
	c := &Checker{store: []int32{0}, lemmas: map[uint64][]clause{}, largest: 1}
	for _, l := range clauses {
		if l != 0 {
			c.lits, c.largest = append(c.lits, literal(l)), max(c.largest, literal(l)|1)
			continue
		}
		c.add()
	}
	c.premise = len(c.steps)
	return c
}

func literal(dimacs int32) lit { return max(2*dimacs, 1-2*dimacs) }

// add stores the literals read so far as a clause.
func (c *Checker) add() clause {
	slices.Sort(c.lits)
	lits, at := slices.Compact(c.lits), clause(len(c.store))
	c.store = append(append(c.store, int32(len(lits)), absent), lits...)
	c.steps, c.lits = append(c.steps, step{clause: at}), c.lits[:0]
	return at
}

func (c *Checker) literals(at clause) []lit { return c.store[at+2 : at+2+c.store[at]] }
func (c *Checker) status(at clause) *int32  { return &c.store[at+1] }

// Write reads more of the proof.
func (c *Checker) Write(text []byte) (int, error) {
	for line := range bytes.Lines(text) {
		if c.line = append(c.line, line...); line[len(line)-1] == '\n' {
			if err := c.read(c.line); err != nil {
				return 0, err
			}
			c.line = c.line[:0]
		}
	}
	return len(text), nil
}

func (c *Checker) read(line []byte) error {
	words, deletion := bytes.CutPrefix(line, []byte("d "))
	hash, ended := uint64(0), false
	for word := range bytes.FieldsSeq(words) {
		number, err := strconv.Atoi(string(word))
		if err != nil || ended || number < -int(c.largest/2) || number > int(c.largest/2) {
			return fmt.Errorf("the proof has the malformed line %q", line)
		}
		if ended = number == 0; !ended {
			l := literal(int32(number))
			mixed := uint64(l) * 0x9E3779B97F4A7C15
			c.lits, hash = append(c.lits, l), hash+(mixed^mixed>>29)*0xBF58476D1CE4E5B9
		}
	}
	switch same := c.lemmas[hash]; {
	case !ended:
		return fmt.Errorf("the proof has the malformed line %q", line)
	case len(c.store)+len(c.lits) > math.MaxInt32/2:
		return ErrTooLarge
	case !deletion:
		c.lemmas[hash] = append(same, c.add())
	case len(same) > 0: // deleting the wrong lemma, or none, can never make a bad proof pass
		c.steps, c.lemmas[hash] = append(c.steps, step{clause: same[len(same)-1], deletion: true}), same[:len(same)-1]
	}
	c.lits = c.lits[:0]
	return nil
}

// Check returns nil only if the proof shows that the clauses are unsatisfiable. It stops with ctx's error when that ends.
func (c *Checker) Check(ctx context.Context) error {
	c.lemmas = nil
	c.prepare()
	last := -1
	for i := range c.steps {
		s := &c.steps[i]
		if i%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if s.assigned = int32(len(c.trail)); s.deletion {
			*c.status(s.clause) |= absent
		} else if conflict := c.assume(s.clause); conflict != 0 {
			c.markNeeded(conflict)
			last = i
			break
		}
	}
	if last < 0 {
		return errors.New("the proof does not end in a conflict")
	}
	for i := last; i >= c.premise; i-- {
		s := c.steps[i]
		if c.backtrack(int(s.assigned)); s.deletion {
			c.attach(s.clause)
			continue
		}
		if *c.status(s.clause) |= absent; *c.status(s.clause)&needed == 0 {
			continue
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if !c.follows(s.clause) {
			return fmt.Errorf("step %d of the proof does not follow from those before it", i-c.premise+1)
		}
	}
	return nil
}
