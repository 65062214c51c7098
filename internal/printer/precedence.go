package printer

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// level is how tightly an operator binds.
type level uint8

const (
	lowest level = iota
	disjunction
	equivalence
	implication
	conjunction
	temporalInfix
	negation
	comparison
	shift
	sum
	product
	count
	override
	intersection
	arrow
	domain
	codomain
	join
	closure
	prime
	primary
)

type operator struct {
	ast.Op
	level level
}

var infixes = map[model.Op]operator{
	model.Or: {ast.Or, disjunction}, model.Iff: {ast.Iff, equivalence}, model.And: {ast.And, conjunction},
	model.Until: {ast.Until, temporalInfix}, model.Releases: {ast.Releases, temporalInfix},
	model.Since: {ast.Since, temporalInfix}, model.Triggered: {ast.Triggered, temporalInfix},
	model.LetterU: {ast.LetterU, temporalInfix}, model.LetterR: {ast.LetterR, temporalInfix},
	model.In: {ast.In, comparison}, model.Equal: {ast.Equal, comparison},
	model.Less: {ast.Less, comparison}, model.LessEqual: {ast.LessEqual, comparison},
	model.Greater: {ast.Greater, comparison}, model.GreaterEqual: {ast.GreaterEqual, comparison},
	model.ShiftLeft: {ast.ShiftLeft, shift}, model.ShiftRight: {ast.ShiftRight, shift},
	model.ShiftRightUnsigned: {ast.ShiftRightUnsigned, shift},
	model.Union:              {ast.Union, sum}, model.Difference: {ast.Difference, sum},
	model.Add: {ast.Add, sum}, model.Subtract: {ast.Subtract, sum},
	model.Multiply: {ast.Multiply, product}, model.Divide: {ast.Divide, product}, model.Remainder: {ast.Remainder, product},
	model.Override: {ast.Override, override}, model.Intersection: {ast.Intersection, intersection},
	model.Domain: {ast.Domain, domain}, model.Range: {ast.Range, codomain},
}

var prefixes = map[model.Op]operator{
	model.Not: {ast.Not, negation}, model.After: {ast.After, negation}, model.Before: {ast.Before, negation},
	model.Always: {ast.Always, negation}, model.Eventually: {ast.Eventually, negation},
	model.Historically: {ast.Historically, negation}, model.Once: {ast.Once, negation},
	model.LetterX: {ast.LetterX, negation}, model.LetterG: {ast.LetterG, negation}, model.LetterF: {ast.LetterF, negation},
	model.IsEmpty: {ast.No, comparison}, model.IsSome: {ast.Some, comparison},
	model.IsLone: {ast.Lone, comparison}, model.IsOne: {ast.One, comparison},
	model.Cardinality: {ast.Cardinality, count}, model.Transpose: {ast.Transpose, closure},
	model.Closure: {ast.Closure, closure}, model.ReflexiveClosure: {ast.ReflexiveClosure, closure},
}

var quantifiers = map[model.Op]ast.Op{
	model.ForAll: ast.All, model.ForNo: ast.No, model.ForSome: ast.Some, model.ForLone: ast.Lone, model.ForOne: ast.One,
	model.Sum: ast.Sum,
}

// builtins are constants, and what is written like a call.
var builtins = map[model.Op]string{
	model.Iden: "iden", model.IntMin: "fun/min", model.IntMax: "fun/max", model.IntNext: "fun/next",
	model.SumAtoms: "int", model.IntAtom: "Int", model.Disjoint: "disj", model.TotalOrder: "pred/totalOrder",
}

func isJunction(e *model.Expr) bool { return e.Op == model.And || e.Op == model.Or }

func isBinder(e *model.Expr) bool { return e.Op == model.Let || quantifiers[e.Op] != 0 }

// isNegatedInfix reports whether e is to be written `a != b` or `a not in b`.
func isNegatedInfix(e *model.Expr) bool {
	if e.Op != model.Not || e.Span != e.Args[0].Span {
		return false
	}
	test := e.Args[0]
	return test.Op == model.Equal || test.Op == model.In && test.Right == ast.MultNone && !hasMultiplicity(test.Args[1])
}

// hasMultiplicity reports whether e is an arrow with a multiplicity, which cannot follow `not in`.
func hasMultiplicity(e *model.Expr) bool {
	return e.Op == model.Product && (e.Left != ast.MultNone || e.Right != ast.MultNone || slices.ContainsFunc(e.Args, hasMultiplicity))
}

func (p *printer) levelOf(e *model.Expr) level {
	switch {
	case isBinder(e):
		return lowest
	case e.Op == model.Implies || e.Op == model.IfElse:
		return implication
	case e.Op == model.And && len(e.Args) == 0:
		return primary
	case e.Op == model.Or && len(e.Args) == 0:
		return negation
	case e.Seq || isNegatedInfix(e):
		return comparison
	case e.Op == model.Product:
		return arrow
	case e.Op == model.Join && p.isImplicitThis(e):
		return primary
	case e.Op == model.Join || len(e.Args) > 0 && (e.Op == model.Call || builtins[e.Op] != ""):
		return join
	case e.Op == model.Prime:
		return prime
	case e.Op == model.FieldRef && p.isAmbiguous(e, nil):
		return domain
	case infixes[e.Op].Op != 0:
		return infixes[e.Op].level
	case prefixes[e.Op].Op != 0:
		return prefixes[e.Op].level
	}
	return primary
}
