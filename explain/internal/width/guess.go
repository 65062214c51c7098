package width

import (
	"math/bits"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/rescope"
	"temper/internal/scope"
)

func isSingle(mult ast.Mult) bool { return mult == ast.MultOne || mult == ast.MultLone }

// counter guesses how many tuples an expression can have, and how many bits a number. It takes declarations at their word, so a
// guess may be too low, which costs a question and never makes a claim.
type counter struct {
	command *model.Command
	bounds  *scope.Scope
	single  map[*model.Var]bool
	known   map[*model.Expr]int
	widths  map[*model.Expr]int
}

func (c counter) most(e *model.Expr) int {
	count, known := c.known[e]
	if !known {
		count = min(c.ofType(e.Type), c.ofOperator(e))
		c.known[e] = count
	}
	return count
}

func (c counter) ofOperator(e *model.Expr) int {
	switch e.Op {
	case model.VarRef:
		if c.single[e.Var] {
			return 1
		}
	case model.Call:
		if isSingle(e.Func.Result.Mult) {
			return 1
		}
	case model.FieldRef:
		if isSingle(e.Field.Mult) {
			return c.ofType(e.Field.Owner.Type)
		}
	case model.Join:
		if image := e.Args[1]; image.Op == model.FieldRef && isSingle(image.Field.Mult) {
			return c.most(e.Args[0])
		}
	case model.Union:
		return c.most(e.Args[0]) + c.most(e.Args[1])
	case model.Intersection:
		return min(c.most(e.Args[0]), c.most(e.Args[1]))
	case model.Difference, model.Range, model.Transpose, model.Prime:
		return c.most(e.Args[0])
	case model.Number, model.IntMin, model.IntMax:
		return 1
	}
	if model.Cardinality <= e.Op && e.Op <= model.ShiftRightUnsigned {
		return 1
	}
	return plenty
}

func (c counter) ofType(t model.Type) (count int) {
	for _, columns := range t.Products {
		product := 1
		for _, sig := range columns {
			product = min(product*c.ofSig(sig), plenty)
		}
		count += product
	}
	return count
}

func (c counter) ofSig(sig *model.Sig) (count int) {
	switch sig {
	case model.Int:
		return 1 << c.bounds.BitWidth
	case model.SeqInt:
		return c.bounds.MaxSeq
	case model.String:
		return len(c.bounds.Strings)
	case model.Univ:
		for top := range c.bounds.Sizes {
			if top.Parent == model.Univ {
				count += c.ofSig(top)
			}
		}
		return count + c.ofSig(model.Int) + c.ofSig(model.String)
	}
	for _, given := range c.command.Scopes {
		if sig.Within(given.Sig) && given.UpTo > given.Size {
			count = min(given.UpTo, 1<<(cheap-1)-1)
		}
	}
	return max(count, c.bounds.Sizes[sig].Size)
}

// bits takes each variable and each field to hold integers of the scope's width.
func (c counter) bits(e *model.Expr) int {
	width, known := c.widths[e]
	if !known {
		width = min(c.bitsOfOperator(e), rescope.MaxWidth)
		c.widths[e] = width
	}
	return width
}

func (c counter) bitsOfOperator(e *model.Expr) int {
	op := e.Op
	if op == model.Call && len(e.Args) == 2 && len(e.Func.Body.Args) == 2 && Computes(e.Func.Body) { // such as `plus`
		op = e.Func.Body.Op
	}
	switch op {
	case model.Number:
		return rescope.WidthOf(e.Int)
	case model.Cardinality:
		return rescope.WidthOf(c.most(e.Args[0]))
	case model.Add, model.Subtract, model.Divide:
		return max(c.bits(e.Args[0]), c.bits(e.Args[1])) + 1
	case model.Multiply:
		return c.bits(e.Args[0]) + c.bits(e.Args[1])
	case model.ShiftLeft:
		return c.bits(e.Args[0]) + c.bounds.BitWidth
	case model.SumAtoms, model.IntAtom:
		return c.bits(e.Args[0])
	case model.Sum:
		width := c.bits(e.Args[0])
		for _, decl := range e.Decls {
			width += len(decl.Vars) * bitsToAdd(c.most(decl.Bound))
		}
		return width
	}
	return c.bounds.BitWidth + min(bitsToAdd(c.most(e)), 2) // a set stands for its sum, and few have many integers
}

// bitsToAdd is how much wider a sum of so many numbers is than they are.
func bitsToAdd(count int) int { return bits.Len(uint(max(count, 1) - 1)) }
