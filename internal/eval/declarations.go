package eval

import (
	"fmt"
	"slices"

	"temper/internal/ast"
	"temper/internal/instance"
	"temper/internal/model"
)

// checkShape rejects an instance that evaluation could not read.
func (ev *Evaluator) checkShape() {
	in := ev.world.instance
	if in.Loop < 0 || in.Loop >= len(in.States) {
		violated("the trace loops to state %d, but has %d states", in.Loop, len(in.States))
	}
	half := 1 << in.BitWidth >> 1
	for n := -half; n < half; n++ {
		if _, ok := ev.world.intAtoms[n]; !ok {
			violated("the integer %d has no atom", n)
		}
	}
	if ev.world.integers.size() != 2*half {
		violated("there are more integers than %d bits can hold", in.BitWidth)
	}
	for _, state := range in.States {
		for sig, value := range state.Sigs {
			ev.checkTuples(sig.Name, value, 1)
		}
		for field, value := range state.Fields {
			ev.checkTuples(field.Name, value, field.Type.Arity())
		}
	}
	for _, witness := range in.Witnesses {
		ev.checkTuples(witness.Var.Name, witness.Value, witness.Var.Type.Arity())
	}
}

func (ev *Evaluator) checkTuples(name string, value instance.Relation, arity int) {
	for _, tuple := range value.Tuples {
		if len(tuple) != arity || slices.Min(tuple) < 0 || slices.Max(tuple) >= len(ev.world.instance.Atoms) {
			violated("`%s` has the malformed tuple %v", name, tuple)
		}
	}
}

func (ev *Evaluator) checkSignatures() {
	w := ev.world
	for _, sig := range w.model.Sigs {
		ever := relation{arity: 1}
		for state := range w.instance.States {
			ev.checkSignature(sig, state)
			ever = ever.union(w.sig(sig, state))
		}
		if scope, ok := w.instance.Scopes[sig]; ok && (ever.size() > scope.Size || scope.Exactly && ever.size() < scope.Size) {
			violated("`%s` has %d atoms, but its scope is %d", sig.Name, ever.size(), scope.Size)
		}
	}
	ev.checkDisjointness()
}

func (ev *Evaluator) checkSignature(sig *model.Sig, state int) {
	w := ev.world
	atoms := w.sig(sig, state)
	unionOf := func(sigs []*model.Sig) relation { return w.atomsOf(sigs, state) }
	switch {
	case !w.sigVaries(sig) && !atoms.equal(w.sig(sig, 0)):
		violated("`%s` is not `var`, but changes%s", sig.Name, ev.when(state))
	case !allows(sig.Mult, atoms.size()):
		violated("`%s sig %s` has %d atoms%s", sig.Mult, sig.Name, atoms.size(), ev.when(state))
	case sig.IsSubset() && !atoms.subsetOf(unionOf(sig.Supersets)):
		violated("`%s` is not within the signatures that it is a subset of%s", sig.Name, ev.when(state))
	case sig.EqualsSupersets && !atoms.equal(unionOf(sig.Supersets)):
		violated("`%s` differs from the signatures that it is declared equal to%s", sig.Name, ev.when(state))
	case !unionOf(sig.Children).subsetOf(atoms):
		violated("a signature that extends `%s` is not within it%s", sig.Name, ev.when(state))
	case sig.Abstract && len(sig.Children) > 0 && !atoms.equal(unionOf(sig.Children)):
		violated("`%s` is abstract, but has an atom of its own%s", sig.Name, ev.when(state))
	}
}

// checkDisjointness makes sure that an atom has one place in the hierarchy, in all the states where it exists.
func (ev *Evaluator) checkDisjointness() {
	w := ev.world
	places := make([]*model.Sig, len(w.instance.Atoms))
	claim := func(sig *model.Sig, atoms relation) {
		for _, atom := range atoms.cells {
			if other := places[atom]; other != nil && other != sig {
				violated("%s is an atom of both `%s` and `%s`", w.instance.Atoms[atom].Name, other.Name, sig.Name)
			}
			places[atom] = sig
		}
	}
	claim(model.Int, w.integers)
	claim(model.String, w.strings)
	for state := range w.instance.States {
		for _, sig := range w.model.Sigs {
			if !sig.IsSubset() {
				claim(sig, w.sig(sig, state).difference(w.atomsOf(sig.Children, state)))
			}
		}
	}
}

func (ev *Evaluator) checkField(field *model.Field) {
	w := ev.world
	bound := ev.start(field.Bound, nil, 0)
	for position := range w.horizon(bound.past) {
		state := w.fold(position, 0)
		rows, owners := w.field(field, state), w.sig(field.Owner, state)
		switch {
		case !field.Var && !rows.equal(w.field(field, 0)):
			violated("`%s` is not `var`, but changes%s", field.Name, ev.when(state))
		case !rows.restrictDomain(owners).equal(rows):
			violated("`%s` maps an atom that is not a `%s`%s", field.Name, field.Owner.Name, ev.when(state))
		}
		for _, other := range field.DisjointFrom {
			if !rows.intersection(w.field(other, state)).empty() {
				violated("`%s` and `%s` are not disjoint%s", other.Name, field.Name, ev.when(state))
			}
		}
		if position == 0 || field.Var || w.universeVaries || bound.varies {
			ev.checkImages(field, bound, position)
		}
	}
}

// checkImages checks what a field maps each owner to.
func (ev *Evaluator) checkImages(field *model.Field, bound *node, position int) {
	state := ev.world.fold(position, 0)
	rows, owners := ev.world.field(field, state), ev.world.sig(field.Owner, state)
	for i := range owners.size() {
		owner := owners.row(i)
		env, image := (*Env)(nil).bindValue(field.Owner.This, relation{1, owner}), rows.after(owner)
		if sig := field.Owner; sig.Var && sig.Mult == ast.MultOne { // `this` follows the atom under a prime
			env = (*Env)(nil).bindExpression(sig.This, &node{Expr: &model.Expr{Op: model.SigRef, Sig: sig, Type: sig.Type}, varies: true}, nil)
		}
		if ev.noOverflow && ev.operandOverflows(model.In, bound, env, position) {
			violated("the declaration of `%s` overflows%s", field.Name, ev.when(state))
		}
		if field.Defined && !image.equal(ev.set(bound, env, position).rows) ||
			!field.Defined && !ev.conforms(image, field.Mult, bound, env, position) {
			violated("`%s.%s` breaks its declaration%s", ev.world.instance.Atoms[owner[0]].Name, field.Name, ev.when(state))
		}
	}
	if !rows.every(func(row []int32) bool { return ev.world.hasType(row, field.Type, state) }) {
		violated("`%s` has a tuple that is not of its type%s", field.Name, ev.when(state))
	}
	if field.DisjointSets && owners.join(rows).size() != rows.size() {
		violated("`%s` is `disj`, but two atoms share a value%s", field.Name, ev.when(state))
	}
}

// checkEnumOrder makes sure that util/ordering on an enumeration follows the declaration.
func (ev *Evaluator) checkEnumOrder(o model.EnumOrder) {
	w := ev.world
	successors := w.sig(o.Next.Owner, 0).join(w.field(o.Next, 0))
	for i := 1; i < len(o.Enum.Children); i++ {
		if earlier, later := o.Enum.Children[i-1], o.Enum.Children[i]; !w.sig(earlier, 0).join(successors).equal(w.sig(later, 0)) {
			violated("`%s` does not follow `%s` in the order of `%s`", later.Name, earlier.Name, o.Enum.Name)
		}
	}
}

func (ev *Evaluator) when(state int) string {
	if len(ev.world.instance.States) == 1 {
		return ""
	}
	return fmt.Sprintf(" in state %d", state)
}
