package encode

import (
	"maps"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/internal/shortcut"
)

// A goal such as `A not in B` holds by one tuple, its culprit. That is a witness too, so only the tuples
// whose atoms come next in order need be tried.

const (
	maxCulpritSteps = 5000 // of the walk through the goal, which visits a shared term once for each path to it
	maxPairedCells  = 64
)

type signedTerm struct {
	term    *logic.Term
	negated bool
}

// seeks reports whether a formula, or its negation, holds by culprits that are worth a name.
// One that mentions a twin does not: a renaming would turn it into another formula.
func (n *naming) seeks(t *logic.Term, negated bool) bool {
	seeks, known := n.seeking[signedTerm{t, negated}]
	if known || !n.may(shortcut.NamedWitnesses) || n.mentionsTwin(t) {
		return seeks
	}
	switch t.Op {
	case logic.Not:
		seeks = n.seeks(t.Args[0], !negated)
	case logic.And:
		seeks = slices.ContainsFunc(t.Args, func(arg *logic.Term) bool { return n.seeks(arg, negated) })
	case logic.Subset:
		seeks = negated && !t.Args[0].AtMostOne()
	case logic.Equal:
		seeks = negated && (!t.Args[0].AtMostOne() || !t.Args[1].AtMostOne())
	case logic.Lone:
		seeks = negated
	case logic.Exists:
		seeks = !negated
	case logic.Some:
		set := t.Args[0]
		seeks = !negated && (set.Op == logic.Witness && !n.pinned[set] || set.Op == logic.Intersection && !set.AtMostOne())
	}
	n.seeking[signedTerm{t, negated}] = seeks
	return seeks
}

// goal is a conjunct of the goal, cut down to the culprits that are in order.
func (n *naming) goal(t *logic.Term) circuit.Lit {
	holds := n.witnessed(t, false, n.names)
	if n.seeks(t, false) {
		n.goals = append(n.goals, holds)
	}
	return holds
}

// witnessed implies t in the first state, or its negation, and holds if that has culprits that are in order. It names them in known.
func (n *naming) witnessed(t *logic.Term, negated bool, known names) circuit.Lit {
	if n.steps++; n.steps > maxCulpritSteps || !n.seeks(t, negated) {
		return n.formula(t, moment{}).Flipped(negated)
	}
	switch {
	case t.Op == logic.Not:
		return n.witnessed(t.Args[0], !negated, known)
	case t.Op == logic.And && negated:
		return n.notAll(t.Args, known)
	case t.Op == logic.And:
		return n.all(t.Args, known)
	case t.Op == logic.Exists:
		return n.someBinding(t, known)
	}
	value := n.value(t.Args[0], moment{})
	switch t.Op {
	case logic.Lone:
		return n.twoTuples(value, known)
	case logic.Some:
		n.sought[t.Args[0]] = true
		return n.someTuple(value, known, func(cell matrix.Cell) circuit.Lit { return cell.Lit })
	case logic.Subset:
		factors := n.factors(nil, t.Args[1], moment{})
		return n.someTuple(value, known, func(cell matrix.Cell) circuit.Lit {
			return n.algebra.Subset(matrix.Matrix{Arity: value.Arity, Cells: []matrix.Cell{cell}}, factors...).Not()
		})
	}
	other := n.value(t.Args[1], moment{})
	return n.someTuple(n.algebra.Union(matrix.Support(value), matrix.Support(other)), known, func(cell matrix.Cell) circuit.Lit {
		return n.Circuit.Xor(value.At(cell.Key), other.At(cell.Key))
	})
}

func (n *naming) all(conjuncts []*logic.Term, known names) circuit.Lit {
	base := len(n.operand)
	for _, conjunct := range conjuncts {
		if !n.push(n.witnessed(conjunct, false, known)) {
			break
		}
	}
	return n.conjoin(base)
}

func (n *naming) notAll(conjuncts []*logic.Term, known names) circuit.Lit {
	cases := n.alternatives(known)
	for _, conjunct := range conjuncts {
		cases.add(nil, func(known names) circuit.Lit { return n.witnessed(conjunct, true, known) })
	}
	return cases.any()
}

func (n *naming) someBinding(t *logic.Term, known names) circuit.Lit {
	cases, bound := n.alternatives(known), n.value(t.Args[0], moment{})
	for cell := range n.bindings(t.N, bound) {
		cases.add(n.algebra.Unpack(cell.Key, bound.Arity), func(known names) circuit.Lit {
			return n.Circuit.And(cell.Lit, n.witnessed(t.Args[1], false, known))
		})
	}
	return cases.any()
}

func (n *naming) someTuple(m matrix.Matrix, known names, guilty func(matrix.Cell) circuit.Lit) circuit.Lit {
	cases := n.alternatives(known)
	for _, cell := range m.Cells {
		cases.add(n.algebra.Unpack(cell.Key, m.Arity), func(names) circuit.Lit { return guilty(cell) })
	}
	return cases.any()
}

func (n *naming) twoTuples(m matrix.Matrix, known names) circuit.Lit {
	if len(m.Cells) > maxPairedCells {
		return n.Circuit.AtMostOne(m.Lits()).Not()
	}
	cases := n.alternatives(known)
	for _, first := range m.Cells {
		cases.add(n.algebra.Unpack(first.Key, m.Arity), func(known names) circuit.Lit {
			return n.Circuit.And(first.Lit, n.someTuple(m, known, func(second matrix.Cell) circuit.Lit {
				return n.Circuit.And(second.Lit, circuit.Constant(second.Key != first.Key))
			}))
		})
	}
	return cases.any()
}

// alternatives are cases of which one is enough, so each may take the same new atoms.
type alternatives struct {
	*naming
	before, after names
	cases         []circuit.Lit
}

func (n *naming) alternatives(known names) *alternatives {
	return &alternatives{naming: n, before: maps.Clone(known), after: known}
}

// add takes a case that begins with some atoms, if they can be in order.
func (a *alternatives) add(atoms []int, rest func(known names) circuit.Lit) {
	a.spend(len(atoms))
	inOrder := a.inOrder(a.before, atoms...)
	if inOrder == circuit.False {
		return
	}
	a.spend(len(a.before))
	inner := maps.Clone(a.before)
	a.name(inner, circuit.True, atoms...)
	holds := a.Circuit.And(inOrder, rest(inner))
	a.cases = append(a.cases, holds)
	for _, atom := range slices.Sorted(maps.Keys(inner)) {
		if inner[atom] != a.before.of(atom) {
			a.name(a.after, a.Circuit.And(holds, inner[atom]), atom)
		}
	}
}

func (a *alternatives) any() circuit.Lit { return a.Circuit.Any(a.cases...) }
