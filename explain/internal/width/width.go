// Package width works out how many bits a problem's integers need (width.go), and where an instance
// depends on their wrapping (wrap.go).
package width

import (
	"slices"

	"temper/explain/internal/tree"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/rescope"
	"temper/internal/scope"
)

// Each bit doubles the number of atoms, so only a literal is given more than these.
const (
	cheap  = 8
	widest = 12
)

// plenty is more than any width holds. It keeps products of sizes from overflowing.
const plenty = 1 << 30

// needs is what a problem computes.
type needs struct {
	literals, counts int  // the bits for them
	adds, multiplies bool // no bound on the results is known
}

// Holding is a width for the literals of a problem and, as far as is cheap, for the counts that a scope allows.
func Holding(p *model.Problem, bounds *scope.Scope) int { return survey(p, bounds).holding(bounds) }

func (n needs) holding(bounds *scope.Scope) int {
	return max(bounds.BitWidth, min(n.literals, rescope.MaxWidth), min(n.counts, cheap))
}

// Wider lists the widths that are worth a try, the narrowest first. There is none if nothing can overflow.
func Wider(p *model.Problem, bounds *scope.Scope) []int {
	if bounds.BitWidth == 0 {
		return nil
	}
	n := survey(p, bounds)
	holding := n.holding(bounds)
	widths := []int{holding, min(n.counts, widest)}
	if n.adds || n.multiplies {
		widths = append(widths, min(holding+1, widest))
	}
	if n.multiplies {
		widths = append(widths, min(2*holding, widest))
	}
	slices.Sort(widths)
	return slices.DeleteFunc(slices.Compact(widths), func(width int) bool { return width < holding || width == bounds.BitWidth })
}

// Tuples is how many the types of a model's fields allow in a scope.
func Tuples(m *model.Model, command *model.Command, bounds *scope.Scope) (count int) {
	for _, sig := range m.Sigs {
		for _, field := range sig.Fields {
			count += counter{command: command, bounds: bounds}.ofType(field.Type)
		}
	}
	return count
}

func survey(p *model.Problem, bounds *scope.Scope) (n needs) {
	nodes := tree.Nodes(tree.Formulas(p)...)
	c := counter{p.Command, bounds, map[*model.Var]bool{}, map[*model.Expr]int{}}
	for _, sig := range p.Model.Sigs {
		c.single[sig.This] = true
	}
	for _, e := range nodes {
		decls := e.Decls
		if e.Op == model.Call {
			decls = e.Func.Params
		}
		for _, decl := range decls {
			for _, v := range decl.Vars {
				c.single[v] = isSingle(decl.Mult)
			}
		}
	}
	for _, e := range nodes {
		switch e.Op {
		case model.Number:
			n.literals = max(n.literals, rescope.WidthOf(e.Int))
		case model.Cardinality:
			n.counts = max(n.counts, rescope.WidthOf(c.most(e.Args[0])))
		case model.Add, model.Subtract, model.Divide:
			n.adds = true
		case model.Multiply, model.ShiftLeft, model.Sum:
			n.multiplies = true
		case model.SumAtoms, model.Less, model.LessEqual, model.Greater, model.GreaterEqual:
			n.adds = n.adds || slices.ContainsFunc(e.Args, func(set *model.Expr) bool { return c.most(set) > 1 })
		}
	}
	return n
}

func isSingle(mult ast.Mult) bool { return mult == ast.MultOne || mult == ast.MultLone }

// counter guesses how many tuples an expression can have. It takes declarations at their word, so a
// guess may be too low, which costs a question and never makes a claim.
type counter struct {
	command *model.Command
	bounds  *scope.Scope
	single  map[*model.Var]bool
	known   map[*model.Expr]int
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
