package encode

import (
	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/internal/model"
	"temper/internal/shortcut"
	"temper/internal/source"
)

// The most gates that are copied to try every value of a quantifier's variables.
const (
	cheapExpansion  = 1 << 14
	neededExpansion = 1 << 22 // where there can be no refinement
)

// choice is a value that the solver picks for a higher-order variable under a universal quantifier.
type choice struct {
	variable *model.Var
	value    matrix.Matrix
}

// choose skolemizes on the spot. Since universals are expanded, each of their bindings gets its own relation.
func (e *Encoder) choose(t *logic.Term, at moment) circuit.Lit {
	value := e.chosenFrom(e.value(t.Args[0], at))
	if t.Var != nil { // the evaluator finds an atom for itself
		e.choices = append(e.choices, choice{t.Var, value})
	}
	outer := e.rebind(t.N)
	e.slots[t.N] = binding{value, e.freshID()}
	holds := e.formula(t.Args[1], at)
	e.slots[t.N] = outer
	return holds
}

// search encodes the body once, over inputs that it then quantifies.
func (e *Encoder) search(t *logic.Term, at moment) circuit.Lit {
	variables, body := e.searched(t, at, nil)
	standalone, budget := e.options.Standalone || e.lasso.tableau != nil, 0
	switch {
	case standalone || !e.may(shortcut.Refinement):
		budget = neededExpansion
	case e.may(shortcut.SmallDomains):
		budget = cheapExpansion
	}
	size := e.Circuit.Size()
	holds := e.Formula.Exists(variables, body, budget)
	e.spend(min(e.Circuit.Size()-size, maxCells))
	if standalone && e.Formula.Unexpanded(holds) {
		const why = "`%s` ranges over too many sets or relations to write them all into one circuit"
		if e.options.Standalone {
			panic(logic.Stop{Err: source.Errorf(t.Var.NameSpan, "higher-order", why+"; `temper check` can decide this command, but it has no CNF", t.Var.Name)})
		}
		panic(logic.Stop{Err: source.Errorf(t.Var.NameSpan, "no-proof", "no proof is tried, because "+why, t.Var.Name)})
	}
	return holds
}

// searched binds the variables of t, and of each Search that is all of its body, and adds their inputs to variables.
func (e *Encoder) searched(t *logic.Term, at moment, variables []circuit.Lit) ([]circuit.Lit, circuit.Lit) {
	if t.Op != logic.Search {
		return variables, e.formula(t, at)
	}
	// Cutting the value down to its bound lets a counterexample serve where some of its atoms do not exist.
	bound := e.value(t.Args[0], at)
	inputs := e.chosenFrom(bound)
	value := e.algebra.Intersection(inputs, bound)

	outer, chosen := e.rebind(t.N), len(e.choices)
	e.slots[t.N], e.choices = binding{value, e.freshID()}, append(e.choices, choice{t.Var, value})
	defer func() { e.slots[t.N], e.choices = outer, e.choices[:chosen] }() // it is a choice only for refuseChosen to name
	return e.searched(t.Args[1], at, append(variables, inputs.Lits()...))
}
