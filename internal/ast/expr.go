package ast

import "temper/internal/source"

// Expr is an expression or a formula; only types tell the two apart.
type Expr interface {
	Node
	expr()
}

// Bad stands for text that could not be read. Its syntax error has been reported.
type Bad struct{ At }

// Name is an identifier with any qualifiers (`ord/next`, `this/A`), or a reserved word that names a
// value: `this`, `univ`, `none`, `iden`, `Int`, `String`, `seq/Int`, `fun/min`, `fun/max`, `fun/next`,
// and, as the target of a Box, `disj`, `pred/totalOrder`, `int` and `sum`.
type Name struct {
	At
	Text string // with `’` written as `'`, and no `@`
	Raw  bool   // written `@name`
}

// Number is an integer literal, with its sign.
type Number struct {
	At
	Value int
}

// String is a string literal.
type String struct {
	At
	Value string // without quotes or escapes
}

// Paren is `(X)`.
type Paren struct {
	At
	X Expr
}

// Block is `{ Items }`.
type Block struct {
	At
	Items []Expr
}

// Unary is a prefix operator, or a prime.
type Unary struct {
	At
	Op     Op
	OpSpan source.Span
	X      Expr
}

// Binary is an infix operator.
type Binary struct {
	At
	Op          Op
	OpSpan      source.Span
	Negated     bool // a comparison written with `not` or `!`
	Left, Right Mult // around an arrow
	X, Y        Expr
}

// IfElse is `Cond implies Then else Else`.
type IfElse struct {
	At
	Cond, Then, Else Expr
}

// Box is `Target[Args]`: a call or a join.
type Box struct {
	At
	Target Expr
	Args   []Expr
}

// Quantified is `Op Decls | Body`, or `{ Decls | Body }` when Op is Comprehension.
type Quantified struct {
	At
	Op     Op // All, No, Some, Lone, One, Sum or Comprehension
	OpSpan source.Span
	Decls  []*Decl
	Body   Expr // nil in a comprehension that has none
}

// Let is `let Bindings | Body`.
type Let struct {
	At
	Bindings []Binding
	Body     Expr
}

// Binding is `Name = Value`.
type Binding struct {
	Name  *Name
	Value Expr
}

func (*Bad) expr()        {}
func (*Name) expr()       {}
func (*Number) expr()     {}
func (*String) expr()     {}
func (*Paren) expr()      {}
func (*Block) expr()      {}
func (*Unary) expr()      {}
func (*Binary) expr()     {}
func (*IfElse) expr()     {}
func (*Box) expr()        {}
func (*Quantified) expr() {}
func (*Let) expr()        {}
