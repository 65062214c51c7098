package reference

import (
	"slices"

	"temper/internal/model"
)

// value is that of a formula, of a number if there is one, or else of a relation.
type value struct {
	rows     matrix
	number   integer
	truth    lit
	overflow lit // in computing it; always no without NoOverflow
	origin   origin
}

// origin matters to an if-else, which takes its second branch as a number if the first is not an atom.
type origin uint8

const (
	atom     origin = iota // a relation, a literal, a cast, an argument, or a computed number that a function returned
	computed               // by arithmetic or counting
	lasting                // as computed, even once a function returns it: an if-else of numbers, a call that is cut off, and `0-8`
)

func (e *encoder) set(n *node, env *binding, at moment) value {
	return e.asSet(e.evaluate(n, env, at, use{}))
}

func (e *encoder) number(n *node, env *binding, at moment) value {
	return e.asNumber(e.evaluate(n, env, at, use{}))
}

func (e *encoder) valueOfAtom(atom int) int { return atom - (e.firstInt+e.firstString)/2 }

func (e *encoder) asSet(v value) value {
	if v.number == nil {
		return v
	}
	isIt := func(atom int) lit { return e.same(v.number, integerOf(e.valueOfAtom(atom))) }
	return value{rows: e.where(e.numerals, isIt), overflow: v.overflow}
}

// asNumber sums the integers of a set. As in the Analyzer, those of either sign may overflow by themselves.
func (e *encoder) asNumber(v value) value {
	if v.number != nil {
		return v
	}
	var negatives, others []integer
	for _, c := range e.intersection(v.rows, e.numerals).cells {
		if n := e.valueOfAtom(c.tuple); n < 0 {
			negatives = append(negatives, e.orZero(c.lit, integerOf(n)))
		} else {
			others = append(others, e.orZero(c.lit, integerOf(n)))
		}
	}
	below, above := e.wrapped(e.total(negatives), atom, v.overflow), e.wrapped(e.total(others), atom, no)
	return e.wrapped(e.plus(below.number, above.number, no), atom, e.or(below.overflow, above.overflow))
}

func (e *encoder) wrapped(exact integer, origin origin, overflow lit) value {
	v := value{number: fromBits(e.width, exact.bit), origin: origin, overflow: no}
	if e.options.NoOverflow {
		v.overflow = e.or(overflow, -e.same(exact, v.number))
	}
	return v
}

func (e *encoder) expression(n *node, env *binding, at moment) value {
	half := 1 << e.bitWidth / 2
	isLiteral := func(i, literal int) bool { return n.Args[i].Op == model.Number && n.Args[i].Int == literal }
	switch op := n.Op; {
	case op == model.Number:
		return e.wrapped(integerOf(n.Int), atom, no)
	case op == model.Difference && isLiteral(0, 0) && isLiteral(1, half): // the Analyzer reads `0-8` so
		return e.wrapped(integerOf(-half), lasting, no)
	case op == model.IntMin:
		return e.wrapped(integerOf(-half), computed, no)
	case op == model.IntMax:
		return e.wrapped(integerOf(half-1), computed, no)
	case op == model.SumAtoms || op == model.IntAtom:
		operand := e.number(n.args[0], env, at)
		return e.wrapped(operand.number, atom, operand.overflow)
	case op == model.Cardinality:
		operand := e.set(n.args[0], env, at)
		var ones []integer
		for _, l := range operand.rows.lits() {
			ones = append(ones, e.orZero(l, integerOf(1)))
		}
		return e.wrapped(e.total(ones), computed, operand.overflow)
	case op == model.Sum:
		return e.sum(n, env, at)
	case model.Add <= op && op <= model.ShiftRightUnsigned:
		a, b := e.number(n.args[0], env, at), e.number(n.args[1], env, at)
		exact, undefined := e.arithmetic(op, a.number, b.number, e.width)
		return e.wrapped(exact, computed, e.any(undefined, a.overflow, b.overflow))
	case op == model.IfElse:
		return e.conditional(n, env, at)
	case op == model.Prime:
		return e.primed(n.args[0], env, at)
	case op == model.Comprehension:
		return value{rows: e.comprehension(n, env, at), overflow: no}
	}
	operands, overflow := make([]matrix, len(n.args)), no
	for i, arg := range n.args {
		operand := e.set(arg, env, at)
		operands[i], overflow = operand.rows, e.or(overflow, operand.overflow)
	}
	return value{rows: e.relational(n, operands, at), overflow: overflow}
}

// conditional overflows if the branch taken does, or if an overflow decides the condition.
func (e *encoder) conditional(n *node, env *binding, at moment) value {
	condition := e.holds(n.args[0], env, at, use{exact: true})
	then, otherwise := e.evaluate(n.args[1], env, at, use{}), e.evaluate(n.args[2], env, at, use{})
	var result value
	if then.origin != atom {
		otherwise, result.origin = e.asNumber(otherwise), lasting
	}
	if then.origin != atom || then.number != nil && otherwise.number != nil && e.bitWidth > 0 {
		result.number = e.chooseInteger(condition, then.number, otherwise.number)
	} else {
		result.rows = e.union(e.when(condition, e.asSet(then).rows), e.when(-condition, e.asSet(otherwise).rows))
	}
	if result.overflow = no; e.options.NoOverflow {
		denied := e.holds(n.args[0], env, at, use{exact: true, denied: true})
		result.overflow = e.or(-e.iff(condition, denied), e.choose(condition, then.overflow, otherwise.overflow))
	}
	return result
}

func (e *encoder) relational(n *node, operands []matrix, at moment) matrix {
	switch n.Op {
	case model.SigRef:
		return e.sig(n.Sig, at.state)
	case model.FieldRef:
		return e.read(n, at)
	case model.Iden:
		return e.identity(e.sig(model.Univ, at.state))
	case model.Text:
		return single(1, e.firstString+slices.Index(e.strings, n.Text))
	case model.IntNext:
		successors := matrix{arity: 2}
		for i, c := range e.possible[model.Int].cells {
			if i > 0 {
				successors.cells = append(successors.cells, cell{(c.tuple-1)*e.base + c.tuple, yes})
			}
		}
		return successors
	case model.Transpose:
		return e.rotated(operands[0], 1)
	case model.Closure:
		return e.closure(operands[0])
	case model.ReflexiveClosure:
		return e.union(e.closure(operands[0]), e.identity(e.sig(model.Univ, at.state)))
	}
	operation := binaryOperations[n.Op]
	if operation == nil {
		refuse("unsupported: the expression `%s`", n.Span.Text())
	}
	return operation(e, operands[0], operands[1])
}

var binaryOperations = map[model.Op]func(*encoder, matrix, matrix) matrix{
	model.Union: (*encoder).union, model.Difference: (*encoder).difference, model.Intersection: (*encoder).intersection,
	model.Override: (*encoder).override, model.Product: (*encoder).product, model.Join: (*encoder).join,
	model.Domain: (*encoder).restrictDomain, model.Range: (*encoder).restrictRange,
}

// read is a field's value, with the current state joined to it if that was left out.
func (e *encoder) read(n *node, at moment) matrix {
	whole := e.fields[n.Field][at.state]
	switch {
	case !n.IsStatelessRead():
		return whole
	case n.Field.Idiom == model.GlobalState:
		return e.join(single(1, at.atom), whole)
	}
	return e.join(whole, single(1, at.atom))
}
