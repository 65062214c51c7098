package modelgen

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// expression has the arity of columns, and nearly always their types.
func (g *generator) expression(columns []*family, depth int) string {
	if depth <= 0 || g.chance(15) {
		return g.leaf(columns)
	}
	same := func() string { return g.expression(columns, depth-1) }
	set := func(f *family) string { return g.expression([]*family{f}, depth-1) }
	last := len(columns) - 1
	switch roll := g.IntN(100); {
	case roll < 28:
		left, operator, right := same(), g.oneOf("+", "+", "-", "-", "&", "++"), same()
		if operator == "-" && unicode.IsDigit(rune(right[0])) { // after a prime, `- 1` would be one number
			right = parenthesized(right)
		}
		return parenthesized(left, operator, right)
	case roll < 31:
		return parenthesized(same(), g.oneOf("+", "-", "&"), g.universal(len(columns)))
	case roll < 35:
		return parenthesized(set(columns[0]), "<:", same())
	case roll < 39:
		return parenthesized(same(), ":>", set(columns[last]))
	case roll < 43:
		return parenthesized(g.formula(depth-1), "=>", same(), "else", same())
	case roll < 48 && len(columns) < 3:
		declared, variables := g.declarations(columns)
		return "{ " + declared + " | " + g.binding(variables, func() string { return g.formula(depth - 1) }) + " }"
	case roll < 50:
		return g.let(same)
	case roll < 60:
		if call, ok := g.call(columns, depth-1); ok {
			return call
		}
	case roll < 68 && g.Style == Temporal && !g.timeless:
		return "(" + same() + ")'"
	case roll < 85:
		if special, ok := g.special(columns, depth); ok {
			return special
		}
	}
	return g.join(columns, depth)
}

// typed is an expression whose type is sure not to be empty, so that a variable bound to it can be a number.
func (g *generator) typed(columns []*family, depth int) string {
	if len(columns) == 1 && columns[0] == g.integers {
		return g.number(depth)
	}
	return g.expression(columns, depth)
}

// special uses the operators that apply to one shape only.
func (g *generator) special(columns []*family, depth int) (string, bool) {
	f := columns[0]
	switch {
	case len(g.sequences) > 0 && f == g.integers && len(columns) <= 2:
		return g.sequence(columns, depth)
	case len(columns) == 1 && f == g.integers:
		return g.number(depth), true
	case len(columns) == 1 && f == g.ordered:
		return parenthesized("ord/" + g.oneOf("nexts", "prevs", "max", "min") + "[" + g.expression(columns, depth-1) + "]"), true
	case len(columns) == 2 && columns[1] == f && g.chance(70):
		return parenthesized(g.oneOf("^", "^", "*") + g.expression(columns, depth-1)), true
	case len(columns) == 2 && g.chance(50):
		return parenthesized("~" + g.expression([]*family{columns[1], f}, depth-1)), true
	case len(columns) > 1:
		split := g.between(1, len(columns)-1)
		return parenthesized(g.expression(columns[:split], depth-1), "->", g.expression(columns[split:], depth-1)), true
	}
	return "", false
}

func (g *generator) sequence(columns []*family, depth int) (string, bool) {
	field := pick(g.dice, g.sequences)
	list := parenthesized(g.leaf(field.columns[:1]), ".", field.text)
	item, index := g.expression(field.columns[1:], depth-1), g.number(0)
	if len(columns) == 1 {
		return parenthesized("seq/" + g.oneOf("inds["+list, "lastIdx["+list, "afterLastIdx["+list, "idxOf["+list+", "+item) + "]"), true
	}
	call := g.oneOf("rest["+list, "butlast["+list, "add["+list+", "+item, "delete["+list+", "+index,
		"insert["+list+", "+index+", "+item, "append["+list+", "+list, "subseq["+list+", "+index+", "+g.number(0))
	return parenthesized("seq/" + call + "]"), columns[1] == field.columns[1]
}

// join prefers to go through a relation that the model declares.
func (g *generator) join(columns []*family, depth int) string {
	through := g.column()
	for _, i := range g.Perm(len(g.relations)) {
		if r := g.relations[i]; slices.Equal(r.columns[1:], columns) {
			return parenthesized(g.expression(r.columns[:1], depth-1), ".", g.expression(r.columns, depth-1))
		}
	}
	if len(columns) > 2 {
		return g.leaf(columns)
	}
	split := g.between(0, len(columns))
	left := g.expression(slices.Concat(columns[:split], []*family{through}), depth-1)
	right := g.expression(slices.Concat([]*family{through}, columns[split:]), depth-1)
	if g.chance(20) {
		return parenthesized(parenthesized(right, "+", g.empty(len(columns)-split+1)) + "[" + left + "]")
	}
	return parenthesized(left, ".", right)
}

func (g *generator) leaf(columns []*family) string {
	for _, terms := range [][]term{g.variables, g.relations} {
		fitting := slices.DeleteFunc(slices.Clone(terms), func(t term) bool { return !slices.Equal(t.columns, columns) })
		if len(fitting) > 0 && g.chance(75) {
			return pick(g.dice, fitting).text
		}
	}
	switch {
	case len(columns) > 1:
		return parenthesized(g.leaf(columns[:1]), "->", g.leaf(columns[1:]))
	case columns[0] == g.integers && g.chance(75):
		return g.literal()
	}
	return pick(g.dice, columns[0].members)
}

func (g *generator) empty(arity int) string {
	if arity == 1 {
		return "none"
	}
	return parenthesized("none ->", g.empty(arity-1))
}

func (g *generator) universal(arity int) string {
	switch {
	case arity == 1:
		return g.oneOf("univ", "(univ - Int)", "none", pick(g.dice, g.column().members))
	case arity == 2 && g.chance(70):
		return "iden"
	}
	return parenthesized(g.universal(1), "->", g.universal(arity-1))
}

func (g *generator) literal() string {
	if g.chance(85) {
		return fmt.Sprint(g.between(0, g.size(1, 3)))
	}
	return g.oneOf("(-1)", "(-1)", "(-2)", "(-4)", "(-8)", "4", "7", "8", "(0-8)", "(0-4)", "(fun/min)", "(fun/max)")
}

// cardinality never counts a bare number, where the Analyzer errs: it takes `#3 > 2` for `3 > 2`.
func (g *generator) cardinality(depth int) string {
	columns := g.shape()
	operand := g.expression(columns, depth)
	if len(columns) == 1 && columns[0] == g.integers {
		operand = parenthesized(operand, "+ none")
	}
	return parenthesized("#" + operand)
}

// number is an expression whose type includes Int.
func (g *generator) number(depth int) string {
	integer := []*family{g.integers}
	if depth <= 0 {
		if g.chance(35) {
			return g.cardinality(0)
		}
		return g.literal()
	}
	part := func() string { return g.number(depth - 1) }
	switch roll := g.IntN(100); {
	case roll < 25:
		return g.cardinality(depth - 1)
	case roll < 48:
		return parenthesized("integer/" + g.oneOf("plus", "plus", "minus", "minus", "mul", "div", "rem") + "[" + part() + ", " + part() + "]")
	case roll < 53:
		return parenthesized(part(), g.oneOf("<<", ">>", ">>>"), part())
	case roll < 59:
		declared, variables := g.declarations(g.columns(1))
		return parenthesized("sum", declared, "|", g.binding(variables, part))
	case roll < 64:
		return parenthesized(g.formula(0), "=>", part(), "else", part())
	case roll < 68:
		return parenthesized(g.oneOf("int", "sum", "Int") + "[" + part() + "]")
	}
	integers := g.expression(integer, depth-1)
	if !strings.Contains(integers, " ") {
		return integers
	}
	return parenthesized(parenthesized(integers, "& Int"), "+ (Int - Int)") // of type Int, even if it was univ or empty
}
