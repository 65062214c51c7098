package ast

// Mult is a multiplicity keyword.
type Mult uint8

// The multiplicities.
const (
	MultNone Mult = iota
	MultSet
	MultLone
	MultOne
	MultSome
)

func (m Mult) String() string { return [...]string{"", "set", "lone", "one", "some"}[m] }

// Op is an operator, whichever way it is spelt.
type Op uint8

// The operators. No, Some, Lone and One serve as tests, multiplicities and quantifiers.
const (
	Not Op = iota + 1
	And
	Or
	Implies
	Iff

	All
	No
	Some
	Lone
	One
	Set
	Seq
	Sum // a quantifier, or the prefix `sum` or `int`
	Comprehension

	In
	Equal
	Less
	LessEqual
	Greater
	GreaterEqual

	Union
	Difference
	Intersection
	Override
	Arrow
	Domain
	Range
	Join
	Transpose
	Closure
	ReflexiveClosure
	Cardinality

	Add
	Subtract
	Multiply
	Divide
	Remainder
	ShiftLeft
	ShiftRight
	ShiftRightUnsigned

	Prime
	Sequence
	After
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

var spellings = [...]string{
	Not: "not", And: "and", Or: "or", Implies: "implies", Iff: "iff",
	All: "all", No: "no", Some: "some", Lone: "lone", One: "one", Set: "set", Seq: "seq", Sum: "sum", Comprehension: "{}",
	In: "in", Equal: "=", Less: "<", LessEqual: "<=", Greater: ">", GreaterEqual: ">=",
	Union: "+", Difference: "-", Intersection: "&", Override: "++", Arrow: "->", Domain: "<:", Range: ":>", Join: ".",
	Transpose: "~", Closure: "^", ReflexiveClosure: "*", Cardinality: "#",
	Add: "fun/add", Subtract: "fun/sub", Multiply: "fun/mul", Divide: "fun/div", Remainder: "fun/rem",
	ShiftLeft: "<<", ShiftRight: ">>", ShiftRightUnsigned: ">>>",
	Prime: "'", Sequence: ";", After: "after", Always: "always", Eventually: "eventually", Until: "until", Releases: "releases",
	Before: "before", Historically: "historically", Once: "once", Since: "since", Triggered: "triggered",
	LetterX: "X", LetterG: "G", LetterF: "F", LetterU: "U", LetterR: "R",
}

func (op Op) String() string { return spellings[op] }
