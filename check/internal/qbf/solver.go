package qbf

import (
	"context"
	"errors"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/sat"
)

// maxSize limits what refinement may make of one circuit, in gates and wires.
const maxSize = 30_000_000

// ErrTooLarge means that the counterexamples no longer fit.
var ErrTooLarge = errors.New("the counterexamples to its quantifiers over sets or relations do not fit in one circuit")

// Solver decides what is required of a formula. Without quantifiers, that is one call of the SAT solver.
type Solver struct {
	Tried func() // if set, it is called for each candidate that had to be checked against a quantifier

	f       *Formula
	clauses *circuit.Clauses
	sat     sat.Solver

	required []circuit.Lit // those that depend on a use
	rooted   map[circuit.Lit]bool
	prepared map[circuit.Lit]bool
}

// NewSolver decides the clauses of f, which must go to solver and be flushed by nothing else.
func NewSolver(f *Formula, clauses *circuit.Clauses, solver sat.Solver) *Solver {
	return &Solver{f: f, clauses: clauses, sat: solver, rooted: map[circuit.Lit]bool{}, prepared: map[circuit.Lit]bool{}}
}

// Solve reports whether the requirements can hold together with some literals.
// If ctx ends first, a later call keeps all that has been learnt.
func (s *Solver) Solve(ctx context.Context, assumed ...circuit.Lit) (bool, error) {
	for _, l := range s.clauses.Pending() {
		if s.f.quantifies(l) && !s.rooted[l] {
			s.rooted[l], s.required = true, append(s.required, l)
		}
	}
	relied := slices.DeleteFunc(slices.Concat(s.required, assumed), func(l circuit.Lit) bool { return !s.f.quantifies(l) })
	for _, l := range relied {
		s.prepare(l)
	}
	for {
		if exists, err := s.candidate(ctx, assumed); !exists || len(relied) == 0 {
			return exists, err
		}
		a := audit{Solver: s, ctx: ctx, values: s.clauses.Values(s.sat), sound: map[circuit.Lit]bool{}}
		sound := a.all(relied)
		if a.err != nil {
			return false, a.err
		}
		if s.Tried != nil {
			s.Tried()
		}
		if sound {
			return true, nil
		}
		if s.f.Size() > maxSize {
			return false, ErrTooLarge
		}
	}
}

func (s *Solver) candidate(ctx context.Context, assumed []circuit.Lit) (bool, error) {
	var assumptions []sat.Lit
	for _, l := range assumed {
		if l != circuit.True {
			assumptions = append(assumptions, s.clauses.Assumption(l))
		}
	}
	if err := s.clauses.Flush(ctx); err != nil {
		return false, err
	}
	s.sat.Assume(assumptions...)
	status, err := s.sat.Solve(ctx)
	return status == sat.Sat, err
}

// prepare gives a witness to each use that can help l to be true.
func (s *Solver) prepare(l circuit.Lit) {
	if !s.f.quantifies(l) || s.prepared[l] {
		return
	}
	s.prepared[l] = true
	switch u := s.f.uses[l.Node()]; {
	case u == nil:
		for _, operand := range s.f.Operands(l) {
			s.prepare(operand.Flipped(l.Negated()))
		}
	case l.Negated():
		for _, argument := range u.arguments {
			s.prepare(argument)
			s.prepare(argument.Not())
		}
	default:
		u.witness = s.f.instance(u.quantifier, u.arguments, s.f.inputs(len(u.variables)))
		s.clauses.Require(s.f.Implies(u.holds, u.witness))
		s.prepare(u.witness)
	}
}

// refine says that a use holds if its body does for these values.
func (s *Solver) refine(u *use, values []circuit.Lit) {
	instance := s.f.instance(u.quantifier, u.arguments, values)
	s.clauses.Require(s.f.Implies(instance, u.holds))
	if s.f.quantifies(instance) {
		u.nested = append(u.nested, instance.Not())
		s.prepare(instance.Not())
	}
}

// audit checks one candidate, and refines the uses that it has wrong.
type audit struct {
	*Solver
	ctx    context.Context
	values circuit.Values
	sound  map[circuit.Lit]bool
	err    error
}

// all goes on after a fault, so that one candidate yields every counterexample that it can.
func (a *audit) all(lits []circuit.Lit) bool {
	sound := true
	for _, l := range lits {
		sound = a.justified(l) && sound
	}
	return sound
}

// justified reports whether l, which the candidate takes as true, is so.
func (a *audit) justified(l circuit.Lit) bool {
	if !a.f.quantifies(l) {
		return true
	}
	sound, known := a.sound[l]
	switch u := a.f.uses[l.Node()]; {
	case known || a.err != nil:
		return sound
	case u == nil && !l.Negated():
		sound = a.all(a.f.Operands(l))
	case u == nil:
		sound = a.justified(a.excuse(l))
	case !l.Negated():
		sound = a.justified(u.witness)
	default:
		// A new counterexample is sought only once the candidate has truly escaped the old ones.
		arguments := a.asTaken(u.arguments)
		sound = a.all(arguments) && a.all(u.nested) && a.unrefuted(u)
	}
	a.sound[l] = sound
	return sound
}

// excuse picks one reason why a gate is false: if it can, one that needs no further search.
func (a *audit) excuse(gate circuit.Lit) (reason circuit.Lit) {
	for _, operand := range slices.Backward(a.f.Operands(gate)) {
		if !a.values.Of(operand) {
			if reason = operand.Not(); !a.f.quantifies(reason) || a.sound[reason] {
				break
			}
		}
	}
	return reason
}

// asTaken gives each literal the sign that is true in the candidate.
func (a *audit) asTaken(lits []circuit.Lit) []circuit.Lit {
	taken := make([]circuit.Lit, len(lits))
	for i, l := range lits {
		taken[i] = l.Flipped(!a.values.Of(l))
	}
	return taken
}

// unrefuted looks for a counterexample to a use that the candidate takes as false.
func (a *audit) unrefuted(u *use) bool {
	var example circuit.Values
	if example, a.err = u.example(a.ctx, a.values); example == nil {
		return a.err == nil
	}
	constants := make([]circuit.Lit, len(u.variables))
	for i, variable := range u.variables {
		constants[i] = circuit.Constant(example.Of(variable))
	}
	a.refine(u, constants)
	if general := u.generalised(example, constants); general != nil {
		a.refine(u, general)
	}
	return false
}

// example is an assignment of the quantifier's own circuit that makes its body true, or nil.
func (u *use) example(ctx context.Context, outer circuit.Values) (circuit.Values, error) {
	q := u.quantifier
	assumed, key := make([]circuit.Lit, len(q.parameters)), make([]byte, (len(q.parameters)+7)/8)
	for i, argument := range u.arguments {
		if assumed[i] = q.parameters[i].Not(); outer.Of(argument) {
			assumed[i] = q.parameters[i]
			key[i/8] |= 1 << (i % 8)
		}
	}
	if q.refuted[string(key)] {
		return nil, nil
	}
	if q.solver == nil {
		solver := sat.New(sat.Options{})
		q.solver = NewSolver(q.Formula, circuit.NewClauses(q.Circuit, solver), solver)
		q.solver.clauses.Require(q.body)
	}
	switch exists, err := q.solver.Solve(ctx, assumed...); {
	case err != nil:
		return nil, err
	case !exists:
		q.refuted[string(key)] = true
		return nil, nil
	}
	return q.solver.clauses.Values(q.solver.sat), nil
}

// Settle evaluates the circuit for the inputs in values. A Solver leaves a quantifier any value if its
// answer does not rely on it; those that the wanted literals read are given their true one.
func (f *Formula) Settle(ctx context.Context, values circuit.Values, wanted []circuit.Lit) (circuit.Values, error) {
	var err error
	settled := map[int]bool{}
	var settle func(circuit.Lit)
	settle = func(l circuit.Lit) {
		if err != nil || !f.quantifies(l) || settled[l.Node()] {
			return
		}
		settled[l.Node()] = true
		for _, operand := range f.reads(l) {
			settle(operand)
		}
		if u := f.uses[l.Node()]; u == nil {
			values[l.Node()] = !slices.ContainsFunc(f.Operands(l), func(operand circuit.Lit) bool { return !values.Of(operand) })
		} else if err == nil {
			var example circuit.Values
			example, err = u.example(ctx, values)
			values[l.Node()] = example != nil
		}
	}
	for _, l := range wanted {
		settle(l)
	}
	return values, err
}
