package encode

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"unicode"

	"temper/check/internal/circuit"
	"temper/check/internal/judge"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/check/sat"
	"temper/internal/ast"
	"temper/internal/instance"
	"temper/internal/model"
)

// Decode reads the instance in a solver's answer for a lasso that Trace has built.
func (e *Encoder) Decode(ctx context.Context, solver sat.Solver, states int) (*instance.Instance, error) {
	in := &instance.Instance{
		Temporal: e.universe.Temporal, BitWidth: e.universe.BitWidth, MaxSeq: e.universe.MaxSeq,
		Scopes: map[*model.Sig]instance.Scope{}, Judge: judge.Judge{},
	}
	for sig, size := range e.universe.Sizes {
		in.Scopes[sig] = instance.Scope{Size: e.sizeLimit(sig), Exactly: size.Exactly}
	}
	err := e.Guard(ctx, func() {
		// Everything that will be read must be in the circuit before it is evaluated.
		e.selectLasso(states)
		var read []circuit.Lit
		for state := range states {
			for _, m := range e.declared(state, func(bool) bool { return true }) {
				read = append(read, m.Lits()...)
			}
		}
		needed := e.skolemsNeeded()
		values, err := e.Formula.Settle(ctx, e.Clauses.Values(solver), append(read, needed...))
		if err != nil {
			panic(logic.Stop{Err: err})
		}
		in.Loop = slices.IndexFunc(e.lasso.loop, values.Of)
		for state := range states {
			in.States = append(in.States, e.decodeState(values, state))
		}
		e.decodeWitnesses(in, values, needed)
		in.Atoms = e.nameAtoms(in, values)
	})
	return in, err
}

func (e *Encoder) tuplesOf(m matrix.Matrix, values circuit.Values) instance.Relation {
	relation := instance.Relation{Arity: m.Arity}
	for _, cell := range m.Cells {
		if values.Of(cell.Lit) {
			relation.Tuples = append(relation.Tuples, e.algebra.Unpack(cell.Key, m.Arity))
		}
	}
	return relation
}

func (e *Encoder) decodeState(values circuit.Values, state int) instance.State {
	decoded := instance.State{Sigs: map[*model.Sig]instance.Relation{}, Fields: map[*model.Field]instance.Relation{}}
	for _, sig := range e.problem.Model.Sigs {
		decoded.Sigs[sig] = e.tuplesOf(e.sigAt(sig, state), values)
		for _, field := range sig.Fields {
			decoded.Fields[field] = e.tuplesOf(e.fieldAt(field, state), values)
		}
	}
	return decoded
}

// skolemsNeeded says, for each Skolem relation, whether it is a witness of anything in the goal.
func (e *Encoder) skolemsNeeded() []circuit.Lit {
	needed := make([]circuit.Lit, len(e.lowered.Skolems))
	for i, skolem := range e.lowered.Skolems {
		e.skolem(skolem)
		needed[i] = circuit.Constant(skolem.InGoal)
		if skolem.InGoal && skolem.Needs != nil {
			needed[i] = e.formula(skolem.Needs, moment{})
		}
	}
	return needed
}

func (e *Encoder) decodeWitnesses(in *instance.Instance, values circuit.Values, needed []circuit.Lit) {
	for i, skolem := range e.lowered.Skolems {
		value := e.tuplesOf(e.skolem(skolem), values)
		in.Witnesses = append(in.Witnesses, instance.Witness{Var: skolem.Var, Value: value, InGoal: values.Of(needed[i])})
	}
	for _, choice := range e.choices {
		in.Witnesses = append(in.Witnesses, instance.Witness{Var: choice.variable, Value: e.tuplesOf(choice.value, values)})
	}
}

func (e *Encoder) nameAtoms(in *instance.Instance, values circuit.Values) []instance.Atom {
	atoms := make([]instance.Atom, e.universe.Size)
	smallest, largest := e.universe.IntRange()
	for value := smallest; value <= largest; value++ {
		atoms[e.universe.FirstInt+value-smallest] = instance.Atom{Name: strconv.Itoa(value), Sig: model.Int, Index: value}
	}
	for i, text := range e.universe.Strings {
		atoms[e.universe.FirstString+i] = instance.Atom{Name: strconv.Quote(text), Sig: model.String, Index: i, Text: text}
	}
	rank, taken := e.ranks(in.States[0]), map[string]bool{}
	name := func(atom int, sig *model.Sig, index int, wanted string) {
		for taken[wanted] {
			wanted += "_"
		}
		taken[wanted], atoms[atom] = true, instance.Atom{Name: wanted, Sig: sig, Index: index}
	}
	namesakes := map[string]int{}
	for _, sig := range e.problem.Model.Sigs {
		namesakes[sig.Name]++
	}
	for _, sig := range e.problem.Model.Sigs {
		members := slices.DeleteFunc(e.tuplesOf(e.homes[sig], values).Tuples, func(atom instance.Tuple) bool {
			return !slices.ContainsFunc(in.States, func(state instance.State) bool { return state.Sigs[sig].Has(atom) })
		})
		slices.SortStableFunc(members, func(a, b instance.Tuple) int { return cmp.Compare(rank[a[0]], rank[b[0]]) })
		for index, atom := range members {
			name(atom[0], sig, index, atomName(sig, index, namesakes[sig.Name] > 1))
		}
	}
	for atom := range atoms {
		if atoms[atom].Sig == nil {
			name(atom, nil, 0, "unused"+strconv.Itoa(atom))
		}
	}
	return atoms
}

// ranks gives each atom of an ordered signature its place, so that State1 follows State0.
func (e *Encoder) ranks(state instance.State) map[int]int {
	rank := map[int]int{}
	for _, o := range e.orders {
		successor := map[int]int{}
		for _, tuple := range state.Fields[o.next].Tuples {
			successor[tuple[1]] = tuple[2]
		}
		for _, first := range state.Fields[o.first].Tuples {
			atom, more := first[1], true
			for place := 0; more && place <= len(successor); place++ {
				rank[atom] = place
				atom, more = successor[atom]
			}
		}
	}
	return rank
}

func atomName(sig *model.Sig, index int, qualified bool) string {
	name := sig.Name
	if qualified {
		name = sig.Module.Prefix + name
	}
	switch {
	case sig.Mult == ast.MultOne && !sig.Var:
		return name
	case unicode.IsDigit(rune(name[len(name)-1])):
		name += "_"
	}
	return name + strconv.Itoa(index)
}
