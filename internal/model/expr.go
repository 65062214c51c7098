package model

import (
	"temper/internal/ast"
	"temper/internal/source"
)

// Expr is a typed formula or expression. Op says which of the other fields are set.
//
// Integers need no casts: where a number is wanted a set stands for the sum of its Int atoms, and
// where a set is wanted a number stands for its atom.
type Expr struct {
	Op    Op
	Type  Type
	Span  source.Span // without enclosing parentheses; a rewritten node keeps the span of its origin
	Args  []*Expr
	Decls []*Decl // of a quantifier or comprehension, whose body is Args[0]

	Sig   *Sig
	Field *Field
	Var   *Var
	Func  *Func
	Int   int
	Text  string

	Left, Right ast.Mult // around a Product; Right also in `x in lone y`
	Seq         bool     // a Product written `seq y`: Args are seq/Int and y, and Right is MultLone
}

// Op is the kind of an Expr.
type Op uint8

// The kinds of expression.
const (
	Bad Op = iota // did not type-check; only in a model with errors

	SigRef   // Sig, which may be Univ, None, Int, SeqInt or String
	FieldRef // Field, whole: an implicit `this.f` is a Join
	VarRef   // Var
	Iden
	Number // Int
	Text   // Text, a string literal
	IntMin
	IntMax
	IntNext
	Call // Func, with Args for its parameters
	Let  // Var stands for Args[0] in Args[1]

	Union
	Difference
	Intersection
	Override
	Product
	Domain
	Range
	Join // a box join too
	Transpose
	Closure
	ReflexiveClosure
	Comprehension
	IfElse // of formulas or of expressions

	Cardinality
	SumAtoms // `sum x` or `int[x]`
	IntAtom  // `Int[x]`
	Sum      // the quantifier
	Add
	Subtract
	Multiply
	Divide
	Remainder
	ShiftLeft
	ShiftRight
	ShiftRightUnsigned

	In // a negated comparison is Not over the comparison
	Equal
	Less
	LessEqual
	Greater
	GreaterEqual
	IsEmpty // `no x`
	IsSome
	IsLone
	IsOne
	Disjoint
	TotalOrder

	Not
	And // of any number of Args: with none it is true
	Or  // with none it is false
	Implies
	Iff
	ForAll
	ForNo
	ForSome
	ForLone
	ForOne

	Prime
	After // `p ; q` is `p and after q`
	Always
	Eventually
	Until
	Releases
	Before
	Historically
	Once
	Since
	Triggered

	LetterX
	LetterG
	LetterF
	LetterU
	LetterR
)

// IsTemporal reports whether op is one of Alloy 6's operators over time.
func (op Op) IsTemporal() bool { return Prime <= op && op <= Triggered }

// IsPast reports whether op looks back in time.
func (op Op) IsPast() bool { return Before <= op && op <= Triggered }

// IsLetter reports whether op is one of the paper's LTL operators.
func (op Op) IsLetter() bool { return LetterX <= op && op <= LetterR }

// IsStatelessRead reports whether e is a mutable field written without its state column.
func (e *Expr) IsStatelessRead() bool {
	return e.Op == FieldRef && e.Type.Arity() == e.Field.Type.Arity()-1
}

// Formula makes a formula from its operands.
func Formula(op Op, span source.Span, args ...*Expr) *Expr {
	return &Expr{Op: op, Type: Boolean, Span: span, Args: args}
}

// Walk visits e and, while visit returns true, what is inside it. It does not follow calls.
func Walk(e *Expr, visit func(*Expr) bool) {
	if !visit(e) {
		return
	}
	for _, decl := range e.Decls {
		Walk(decl.Bound, visit)
	}
	for _, arg := range e.Args {
		Walk(arg, visit)
	}
}

// Reach visits every node of the roots and of the functions they call, each function once.
func Reach(visit func(*Expr), roots ...*Expr) {
	entered := map[*Func]bool{}
	var enter func(*Expr) bool
	enter = func(e *Expr) bool {
		visit(e)
		if e.Op == Call && !entered[e.Func] && e.Func.Body != nil {
			entered[e.Func] = true
			Walk(e.Func.Body, enter)
		}
		return true
	}
	for _, root := range roots {
		Walk(root, enter)
	}
}
