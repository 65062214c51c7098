package model

import (
	"temper/internal/ast"
	"temper/internal/source"
)

// Unset stands for a number that a command does not give.
const Unset = -1

// Unbounded is the end of an open range, as in `1.. steps`.
const Unbounded = 1<<31 - 1

// Command is a `run` or a `check`.
type Command struct {
	Declared
	Index   int          // in Model.Commands; Unset for one that DefaultCheck made
	Syntax  *ast.Command // nil for a command that nobody wrote
	Check   bool
	Target  Object // the Func or Assert that it names, if any
	Formula *Expr  // closed, and not negated for a check; the parameters of a Target are quantified with `some`
	Expect  int    // 0, 1 or Unset

	Embedded bool // as in Fact

	Overall, BitWidth, MaxSeq int // each may be Unset
	MinSteps, MaxSteps        int // `N steps` leaves MinSteps Unset; `exactly N steps` sets both
	Scopes                    []Scope
}

// Scope is the size that a command gives one signature, which may be String.
type Scope struct {
	Span    source.Span
	Sig     *Sig
	Size    int
	Exactly bool
	UpTo    int // `Size..UpTo:Step`; equal to Size without a range
	Step    int
}

// NewCommand makes a command with every scope left to its default.
func NewCommand(declared Declared, check bool, formula *Expr) *Command {
	return &Command{
		Declared: declared, Index: Unset, Check: check, Formula: formula, Expect: Unset,
		Overall: Unset, BitWidth: Unset, MaxSeq: Unset, MinSteps: Unset, MaxSteps: Unset,
	}
}

// DefaultCheck is the command that checks an assertion at the default scope.
func DefaultCheck(assertion *Assert) *Command {
	command := NewCommand(assertion.Declared, true, assertion.Body)
	command.Target = assertion
	command.Embedded = assertion.Embedded
	return command
}

// Kind is the command's keyword.
func (c *Command) Kind() string {
	if c.Check {
		return "check"
	}
	return "run"
}

// Problem is what a command asks of the checker: an instance of the model's declarations in which
// the facts and the goal hold. Its formulas are closed and have no LTL letters.
type Problem struct {
	Model   *Model
	Command *Command
	Facts   []Constraint
	Goal    *Expr // negated for a check
}

// Constraint is a fact as the checker is given it.
type Constraint struct {
	Fact    *Fact
	Formula *Expr
}
