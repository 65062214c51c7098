// Package judge decides a quantifier over sets or relations in one given instance, for the evaluator.
// It takes its circuit from the reference encoder and has a solver of its own, so nothing that the
// search for the instance encoded or learnt has a say.
package judge

import (
	"context"

	"temper/check/internal/circuit"
	"temper/check/internal/qbf"
	"temper/check/internal/reference"
	"temper/check/sat"
	"temper/internal/instance"
)

// expansion is the most gates that are copied to try every value of an inner quantifier.
const expansion = 1 << 12

// Judge is an instance.Judge.
type Judge struct{}

// Find gives the bindings that instance.Judge describes.
func (Judge) Find(ctx context.Context, claim instance.Claim, wanted int) (found [][]instance.Relation, err error) {
	search, err := reference.EncodeClaim(ctx, claim)
	if err != nil {
		return nil, err
	}
	f, backend := qbf.Over(circuit.New()), sat.New(sat.Options{})
	gates, err := build(ctx, f, search)
	if err != nil {
		return nil, err
	}
	clauses := circuit.NewClauses(f.Circuit, backend)
	solver := qbf.NewSolver(f, clauses, backend)
	for _, c := range search.Cases {
		for sought := gates.of(c.Holds); sought != circuit.False && len(found) < wanted; {
			exists, err := solver.Solve(ctx, sought)
			if err != nil {
				return nil, err
			}
			if !exists {
				break
			}
			binding, same := gates.read(c, clauses.Values(backend))
			found, sought = append(found, binding), f.And(sought, f.All(same...).Not())
		}
	}
	return found, nil
}

// wiring gives each gate of a search its literal.
type wiring []circuit.Lit

func (w wiring) of(gate int) circuit.Lit { return w[max(gate, -gate)].Flipped(gate < 0) }

func (w wiring) all(gates []int) []circuit.Lit {
	lits := make([]circuit.Lit, len(gates))
	for i, gate := range gates {
		lits[i] = w.of(gate)
	}
	return lits
}

func build(ctx context.Context, f *qbf.Formula, search *reference.Search) (wiring, error) {
	w := make(wiring, len(search.Gates))
	w[1] = circuit.True
	for gate := 2; gate < len(w); gate++ {
		switch binder, quantifies := search.Binders[gate]; {
		case quantifies && ctx.Err() != nil:
			return nil, ctx.Err()
		case quantifies:
			w[gate] = f.Exists(w.all(binder.Variables), w.of(binder.Body), expansion)
		case len(search.Gates[gate]) == 0:
			w[gate] = f.Input()
		default:
			w[gate] = f.All(w.all(search.Gates[gate])...)
		}
	}
	return w, nil
}

// read gives the binding in an assignment, and the literals which say that it is that one.
func (w wiring) read(c reference.Case, values circuit.Values) (binding []instance.Relation, same []circuit.Lit) {
	for _, unknown := range c.Values {
		var tuples []instance.Tuple
		for i, l := range w.all(unknown.Gates) {
			if same = append(same, l.Flipped(!values.Of(l))); values.Of(l) {
				tuples = append(tuples, unknown.Tuples[i])
			}
		}
		binding = append(binding, instance.NewRelation(unknown.Arity, tuples))
	}
	return binding, same
}
