// Package sat decides propositional formulas in conjunctive normal form, with
// an embedded CDCL solver ([New]) or any DIMACS program ([External]).
//
// The embedded solver, in reading order:
//
//	solver.go     its state, and the methods of Solver
//	arena.go      clauses, in one pointer-free slice
//	watches.go    watch lists, in another
//	search.go     the main loop: decisions, assumptions, restarts
//	propagate.go  unit propagation and backtracking
//	analyze.go    learning from a conflict, and blaming assumptions
//	order.go      which variable to decide next
//	phases.go     and which value
//	turns.go      styles of search, and turns at looking for a model
//	split.go      cases to take one at a time
//	reduce.go     forgetting learnt clauses
//	vivify.go     shortening the ones that stay
//	eliminate.go  bounded variable elimination
//	subsume.go    subsumption and strengthening, during elimination
//	restore.go    values for eliminated variables, and bringing them back
//	portfolio.go  racing differently tuned clones
//	proof.go      DRUP output
package sat

import (
	"context"
	"io"
	"math"
)

// A Lit is a literal as DIMACS writes it: v or -v, for a variable v >= 1.
// A variable comes into being when it is first mentioned. Memory grows with
// the largest variable, so number them densely. Using 0 as a literal panics.
type Lit int32

// variable returns the variable of l, which must be a literal.
func (l Lit) variable() int {
	if l == 0 || l == math.MinInt32 {
		panic("sat: a literal must be v or -v for a variable v >= 1")
	}
	return int(max(l, -l))
}

// A Status is the outcome of a solve.
type Status int8

// The outcomes of a solve. Unknown always comes with an error.
const (
	Unknown Status = iota
	Sat
	Unsat
)

func (s Status) String() string {
	switch s {
	case Sat:
		return "satisfiable"
	case Unsat:
		return "unsatisfiable"
	}
	return "unknown"
}

// A Solver decides a growing set of clauses. It is not safe for concurrent use.
type Solver interface {
	// Add adds a copy of a clause. It may be called between solves.
	Add(clause ...Lit)
	// Assume takes lits to be true in the next Solve only.
	Assume(lits ...Lit)
	// Solve decides the clauses under the assumptions. When ctx ends it
	// returns Unknown and ctx.Err(), and may be called again.
	Solve(ctx context.Context) (Status, error)
	// Value reports whether l is true in the model that the last Solve found.
	// A variable that had not been mentioned by then is false.
	Value(l Lit) bool
	// Failed returns, after Unsat, assumptions that together contradict the
	// clauses. The set need not be minimal.
	Failed() []Lit
}

// Options configure the embedded solver. The zero value is a good default.
type Options struct {
	// NoPreprocessing turns off variable elimination and subsumption.
	NoPreprocessing bool
	// Workers is the number of goroutines that may race on a hard problem.
	// With at most one, models and failed assumptions are reproducible.
	Workers int
	// Proof receives a DRUP proof, which holds against all the clauses added
	// so far. An Unsat answer ends in the clause that negates Failed.
	// It limits Workers to one.
	Proof io.Writer
}

// New returns an empty embedded solver.
func New(options Options) Solver {
	return newSolver(options, defaultSchedule)
}

// A model holds the value of each variable.
type model []bool

func (m model) value(l Lit) bool {
	v := l.variable()
	return (v < len(m) && m[v]) == (l > 0)
}
