package instance

import (
	"context"

	"temper/internal/model"
)

// A Judge decides, with a solver, a quantifier over more sets or relations than can be tried.
type Judge interface {
	// Find gives different bindings that refute the claim's quantifier if that is an `all`, and otherwise
	// satisfy its body: so many, or all that there are. A binding has a value for each variable, in order.
	Find(ctx context.Context, claim Claim, wanted int) ([][]Relation, error)
}

// Claim is a quantifier at a position of an instance's infinite trace.
type Claim struct {
	Model      *model.Model
	Instance   *Instance
	Quantifier *Closure
	Position   int

	Width      int // of arithmetic. Atoms for numbers that do not fit in the instance's BitWidth are not in `Int`.
	Unroll     int
	NoOverflow bool
	// These matter only with NoOverflow.
	Denied    bool // the body is under an odd number of negations
	Universal bool // the variables are bound by `all` once negations are pushed inwards
}

// Closure is an expression with the meaning of its free variables.
type Closure struct {
	Expr  *model.Expr
	Calls []*model.Func // the recursive ones that it is inside, the outermost first
	Names []Name
}

// Name is a variable that stands for an expression or, if there is none, has a value.
type Name struct {
	Var        *model.Var
	Expression *Closure
	Value      Relation

	Parameter        bool
	UniversalInteger bool // it ranges over all of Int, and is universal in effect
}
