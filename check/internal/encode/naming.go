package encode

import (
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/internal/shortcut"
)

// naming keeps, of the instances that differ by a renaming, those whose witnesses take the atoms of each class in order:
// the first is the first atom, the next is that one or the second, and so on. Any instance can be renamed so.
type naming struct {
	*Encoder
	previous map[int]int // the atom before each one of a class, or -1
	names    names
	pinned   map[*logic.Term]bool // witnesses that were named before the goal
	sought   map[*logic.Term]bool // and those that were named in it
	seeking  map[signedTerm]bool
	steps    int
	goals    []circuit.Lit // the goal's conjuncts that have culprits
}

// names says when a witness has taken each atom. It may say so too often, but never too seldom.
type names map[int]circuit.Lit

func (n names) of(atom int) circuit.Lit {
	if l, named := n[atom]; named {
		return l
	}
	return circuit.False
}

func (e *Encoder) newNaming() *naming {
	n := &naming{
		Encoder: e, previous: map[int]int{}, names: names{},
		pinned: map[*logic.Term]bool{}, sought: map[*logic.Term]bool{}, seeking: map[signedTerm]bool{},
	}
	if !e.may(shortcut.NamedWitnesses) {
		return n
	}
	for _, class := range e.universe.Classes {
		before := -1
		for _, atom := range class {
			n.previous[atom], before = before, atom
		}
	}
	return n
}

// inOrder says that the atoms skip none of their class.
func (n *naming) inOrder(known names, atoms ...int) circuit.Lit {
	l := circuit.True
	for i, atom := range atoms {
		if before, inClass := n.previous[atom]; inClass && before >= 0 && !slices.Contains(atoms[:i], before) {
			l = n.Circuit.And(l, known.of(before))
		}
	}
	return l
}

func (n *naming) name(known names, when circuit.Lit, atoms ...int) {
	for _, atom := range atoms {
		if _, inClass := n.previous[atom]; inClass && when != circuit.False {
			known[atom] = n.Circuit.Or(known.of(atom), when)
		}
	}
}

// pinWitnesses names those that are under no disjunction, the goal's first. All that reads them is then built for a few atoms.
func (n *naming) pinWitnesses() {
	for _, inGoal := range []bool{true, false} {
		for _, skolem := range n.lowered.Skolems {
			if skolem.InGoal == inGoal && skolem.Single && skolem.Needs == nil && len(n.previous) > 0 && !n.pinned[skolem.Term] {
				n.pin(skolem)
			}
		}
	}
}

func (n *naming) pin(skolem *logic.Skolem) {
	value := n.relation(relationKey{of: skolem}, func() matrix.Matrix {
		return n.chosenFrom(n.algebra.Map(n.value(skolem.Within, moment{}), func(cell matrix.Cell) circuit.Lit {
			if n.inOrder(n.names, int(cell.Key)) == circuit.False {
				return circuit.False
			}
			return cell.Lit
		}))
	})
	for _, cell := range value.Cells {
		n.require(n.Circuit.Implies(cell.Lit, n.inOrder(n.names, int(cell.Key))))
	}
	n.settle(skolem)
	for _, cell := range n.skolem(skolem).Cells {
		n.name(n.names, cell.Lit, int(cell.Key))
	}
	n.pinned[skolem.Term] = true
}

// settle hastens the requirements that a witness differs from earlier ones and exists, which may leave it one atom.
func (n *naming) settle(skolem *logic.Skolem) {
	exists := false
	for _, r := range n.lowered.Requirements {
		switch t := r.Term; {
		case t.Op == logic.Some && t.Args[0] == skolem.Term:
			exists = true
		case t.Op == logic.Not && t.Args[0].Op == logic.Some && t.Args[0].Args[0].Op == logic.Intersection:
			if both := t.Args[0].Args[0].Args; n.pinned[both[0]] && both[1] == skolem.Term || n.pinned[both[1]] && both[0] == skolem.Term {
				n.require(n.formula(t, moment{}))
			}
		}
	}
	if exists {
		n.require(n.Circuit.Any(n.skolem(skolem).Lits()...))
	}
}
