package encode

import (
	"fmt"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/internal/shortcut"
)

func (e *Encoder) formula(t *logic.Term, at moment) circuit.Lit {
	if t.Op == logic.Not {
		return e.formula(t.Args[0], at).Not()
	}
	return e.Circuit.Known(e.encode(t, at).lit)
}

func (e *Encoder) value(t *logic.Term, at moment) matrix.Matrix {
	if t.Op == logic.Variable {
		return e.slots[t.N].value
	}
	return e.encode(t, at).relation
}

func (e *Encoder) build(t *logic.Term, at moment) result {
	e.spend(0)
	switch {
	case t.Op == logic.Next:
		return e.next(t, at)
	case t.Arity == logic.Formula:
		return result{lit: e.buildFormula(t, at)}
	case t.Arity == logic.Number:
		return result{number: e.buildNumber(t, at)}
	}
	return result{relation: e.buildRelation(t, at)}
}

func (e *Encoder) buildFormula(t *logic.Term, at moment) circuit.Lit {
	switch t.Op {
	case logic.And:
		return e.conjunction(t.Args, at)
	case logic.Iff:
		return e.Circuit.Iff(e.formula(t.Args[0], at), e.formula(t.Args[1], at))
	case logic.Subset:
		return e.subset(t.Args[0], t.Args[1], at)
	case logic.Equal:
		return e.equal(t.Args[0], t.Args[1], at)
	case logic.Some:
		if graph := t.Cycles(); graph != nil && e.may(shortcut.Cycles) {
			return e.algebra.Cyclic(e.value(graph, at))
		}
		return e.Circuit.Any(e.value(t.Args[0], at).Lits()...)
	case logic.Lone:
		return e.Circuit.AtMostOne(e.value(t.Args[0], at).Lits())
	case logic.SameNumber, logic.Less:
		return e.compare(t, at)
	case logic.Wraps:
		return e.number(t.Args[0], at).wraps
	case logic.Exists:
		return e.exists(t, at)
	case logic.Choose:
		return e.choose(t, at)
	case logic.Search:
		return e.search(t, at)
	case logic.Before:
		return e.previously(t.Args[0], at)
	case logic.Since:
		return e.since(t, at)
	}
	return e.until(t, at)
}

// conjoin ends a gate whose operands have been pushed since base.
func (e *Encoder) conjoin(base int) circuit.Lit {
	l := e.Circuit.All(e.operand[base:]...)
	e.operand = e.operand[:base]
	return l
}

// push adds an operand, and reports whether the gate can still be true.
func (e *Encoder) push(l circuit.Lit) bool {
	e.operand = append(e.operand, l)
	return l != circuit.False
}

func (e *Encoder) conjunction(conjuncts []*logic.Term, at moment) circuit.Lit {
	base := len(e.operand)
	for _, conjunct := range conjuncts {
		if !e.push(e.formula(conjunct, at)) {
			break
		}
	}
	return e.conjoin(base)
}

func (e *Encoder) exists(t *logic.Term, at moment) circuit.Lit {
	base := len(e.operand)
	for tuple := range e.bindings(t.N, e.value(t.Args[0], at)) {
		if !e.push(e.Circuit.And(tuple.Lit, e.formula(t.Args[1], at)).Not()) {
			break
		}
	}
	return e.conjoin(base).Not()
}

func (e *Encoder) subset(part, whole *logic.Term, at moment) circuit.Lit {
	tuples := e.value(part, at)
	if len(tuples.Cells) == 0 {
		return circuit.True
	}
	return e.algebra.Subset(tuples, e.factors(nil, whole, at)...)
}

func (e *Encoder) factors(found []matrix.Matrix, t *logic.Term, at moment) []matrix.Matrix {
	if t.Op == logic.Product {
		return e.factors(e.factors(found, t.Args[0], at), t.Args[1], at)
	}
	return append(found, e.value(t, at))
}

func (e *Encoder) buildRelation(t *logic.Term, at moment) matrix.Matrix {
	switch t.Op {
	case logic.Sig:
		return e.sig(t.Sig, at.state)
	case logic.Possible:
		return atomSet(e.universe.Possible[t.Sig]...)
	case logic.Field:
		return e.fieldAt(t.Field, at.state)
	case logic.Variable:
		return e.slots[t.N].value
	case logic.Witness:
		return e.skolem(e.lowered.Skolems[t.N])
	case logic.Text:
		index := slices.Index(e.universe.Strings, t.Text)
		if index < 0 {
			panic(logic.Stop{Err: fmt.Errorf("internal error: the string %q has no atom", t.Text)})
		}
		return atomSet(e.universe.FirstString + index)
	case logic.IntNext:
		return e.successors()
	case logic.AtomOf:
		return e.atomOf(e.number(t.Args[0], at))
	case logic.Comprehension:
		return e.comprehension(t, at)
	case logic.IfElse:
		condition := e.formula(t.Args[0], at)
		if condition.IsConstant() {
			return e.value(t.Args[branch(condition)], at)
		}
		return e.algebra.IfElse(condition, e.value(t.Args[1], at), e.value(t.Args[2], at))
	case logic.Identity:
		return e.algebra.Identity(e.value(t.Args[0], at))
	case logic.Transpose:
		return e.algebra.Transpose(e.value(t.Args[0], at))
	case logic.Closure:
		return e.algebra.Closure(e.value(t.Args[0], at))
	}
	return e.combine(t, e.value(t.Args[0], at), e.value(t.Args[1], at))
}

// branch is the operand of an IfElse that a constant condition selects.
func branch(condition circuit.Lit) int {
	if condition == circuit.True {
		return 1
	}
	return 2
}

func (e *Encoder) combine(t *logic.Term, a, b matrix.Matrix) matrix.Matrix {
	switch t.Op {
	case logic.Union:
		return e.algebra.Union(a, b)
	case logic.Difference:
		return e.algebra.Difference(a, b)
	case logic.Intersection:
		return e.algebra.Intersection(a, b)
	case logic.Override:
		return e.algebra.Override(a, b)
	case logic.Product:
		return e.algebra.Product(a, b)
	case logic.Domain:
		return e.algebra.RestrictDomain(a, b)
	case logic.Range:
		return e.algebra.RestrictRange(a, b)
	}
	return e.algebra.Join(a, b, t.N)
}

// satisfying visits each binding of the first so many operands of t, with the literal which says
// that it is in their bounds and meets the condition that follows them.
func (e *Encoder) satisfying(t *logic.Term, variables int, at moment, visit func(matrix.Cell)) {
	var descend func(i int, tuple matrix.Cell)
	descend = func(i int, tuple matrix.Cell) {
		if i == variables {
			if tuple.Lit = e.Circuit.And(tuple.Lit, e.formula(t.Args[i], at)); tuple.Lit != circuit.False {
				e.kept++
				visit(tuple)
			}
			return
		}
		for atom := range e.bindings(t.Slot(i), e.value(t.Args[i], at)) {
			descend(i+1, matrix.Cell{Key: e.algebra.Concat(tuple.Key, atom.Key, 1), Lit: e.Circuit.And(tuple.Lit, atom.Lit)})
		}
	}
	descend(0, matrix.Cell{Lit: circuit.True})
}

func (e *Encoder) comprehension(t *logic.Term, at moment) matrix.Matrix {
	m := matrix.Matrix{Arity: t.Arity}
	e.satisfying(t, t.Arity, at, func(tuple matrix.Cell) { m.Put(tuple.Key, tuple.Lit) })
	return m
}
