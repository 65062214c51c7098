// Package width works out how many bits a problem's integers need (width.go, guess.go), and where an instance
// depends on their wrapping (wrap.go).
package width

import (
	"slices"

	"temper/explain/internal/tree"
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
	literals, counts int // the bits for them
	results          int // and for its arithmetic, on integers that fit the scope

	pinned bool // another width would change what it says
}

// Holding is a width for the literals of a problem and, as far as is cheap, for the counts that a scope allows.
func Holding(p *model.Problem, bounds *scope.Scope) int {
	if n := survey(p, bounds); !n.pinned {
		return n.holding(bounds)
	}
	return rescope.Width(p.Command)
}

func (n needs) holding(bounds *scope.Scope) int {
	return max(bounds.BitWidth, min(n.literals, rescope.MaxWidth), min(n.counts, cheap))
}

// Wider lists the widths that are worth a try, the narrowest first. There is none if nothing can overflow.
func Wider(p *model.Problem, bounds *scope.Scope) []int {
	if bounds.BitWidth == 0 {
		return nil
	}
	n := survey(p, bounds)
	if n.pinned {
		return nil
	}
	holding := n.holding(bounds)
	widths := []int{holding, min(n.counts, widest)}
	if n.results > holding {
		widths = append(widths, min(holding+1, widest), min(n.results, widest))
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
	c := counter{p.Command, bounds, map[*model.Var]bool{}, map[*model.Expr]int{}, map[*model.Expr]int{}}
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
		n.pinned = n.pinned || rescope.IsLeast(e, rescope.Width(p.Command))
		switch e.Op {
		case model.Number:
			n.literals = max(n.literals, rescope.WidthOf(e.Int))
		case model.Cardinality:
			n.counts = max(n.counts, rescope.WidthOf(c.most(e.Args[0])))
		case model.Less, model.LessEqual, model.Greater, model.GreaterEqual:
			n.results = max(n.results, c.bits(e.Args[0]), c.bits(e.Args[1]))
		default:
			if Computes(e) || e.Op == model.Call && Computes(e.Func.Body) && !e.Type.Formula {
				n.results = max(n.results, c.bits(e))
			}
		}
	}
	return n
}
