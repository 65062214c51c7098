package modelgen

import (
	"slices"
	"strings"
)

func parenthesized(parts ...string) string { return "(" + strings.Join(parts, " ") + ")" }

func (g *generator) formula(depth int) string {
	if len(g.propositions) > 0 && g.chance(50) {
		return pick(g.dice, g.propositions)
	}
	if len(g.formulas) > 0 && depth > 0 && g.chance(15) {
		return g.featured()
	}
	if depth <= 0 {
		return g.comparison(g.between(0, 2))
	}
	if g.Style != Static && !g.timeless && g.chance(30) {
		return g.temporal(depth)
	}
	part := func() string { return g.formula(depth - 1) }
	switch roll := g.IntN(100); {
	case roll < 20:
		return g.comparison(2)
	case roll < 28:
		return parenthesized(g.oneOf("not", "!"), part())
	case roll < 52:
		return parenthesized(part(), g.oneOf("and", "and", "or", "or", "implies", "iff"), part())
	case roll < 56:
		return parenthesized(part(), "implies", part(), "else", part())
	case roll < 62:
		return g.let(part)
	case roll < 72:
		if call, ok := g.call(nil, 1); ok {
			return call
		}
	}
	declared, variables := g.declarations(g.columns(1 + g.IntN(10)/6 + g.IntN(10)/9))
	return parenthesized(g.oneOf("all", "all", "all", "some", "some", "some", "no", "one", "lone"), declared, "|", g.binding(variables, part))
}

func (g *generator) temporal(depth int) string {
	part := func() string { return g.formula(depth - 1) }
	switch unary := g.chance(72); {
	case g.Style == Paper && unary:
		return parenthesized(g.oneOf("X", "G", "F"), part())
	case g.Style == Paper:
		return parenthesized(part(), g.oneOf("U", "R"), part())
	case unary:
		return parenthesized(g.oneOf("after", "after", "always", "always", "eventually", "eventually", "before", "historically", "once"), part())
	}
	return parenthesized(part(), g.oneOf("until", "releases", "since", "triggered", ";"), part())
}

// declarations declares one variable for each column. A bound may mention the earlier ones.
func (g *generator) declarations(columns []*family) (string, []term) {
	var declared []string
	var variables []term
	for len(columns) > 0 {
		f := columns[0]
		bound := g.member(f)
		if g.chance(35) {
			bound = g.binding(variables, func() string { return g.typed([]*family{f}, 1) })
		}
		count := 1
		if len(columns) > 1 && columns[1] == f && g.chance(70) {
			count = 2
		}
		var names []string
		for range count {
			names = append(names, g.fresh("x"))
			variables = append(variables, term{names[len(names)-1], []*family{f}})
		}
		declared = append(declared, g.maybe(50*(count-1), "disj ")+strings.Join(names, ", ")+": "+bound)
		columns = columns[count:]
	}
	return strings.Join(declared, ", "), variables
}

func (g *generator) let(body func() string) string {
	variable := term{g.fresh("v"), g.shape()}
	value := g.typed(variable.columns, 2)
	return parenthesized("let", variable.text, "=", value, "|", g.binding([]term{variable}, body))
}

// call calls a function with that result, or a predicate for nil.
func (g *generator) call(result []*family, depth int) (string, bool) {
	fitting := slices.DeleteFunc(slices.Clone(g.functions), func(f function) bool { return !slices.Equal(f.result, result) })
	if len(fitting) == 0 {
		return "", false
	}
	f := pick(g.dice, fitting)
	if len(f.parameters) == 0 {
		return f.name, true
	}
	arguments := make([]string, len(f.parameters))
	for i, columns := range f.parameters {
		arguments[i] = g.expression(columns, depth)
	}
	return parenthesized(f.name + "[" + strings.Join(arguments, ", ") + "]"), true
}

// shape picks the columns of an expression, mostly those of something in scope.
func (g *generator) shape() []*family {
	switch {
	case len(g.variables) > 0 && g.chance(50):
		return pick(g.dice, g.variables).columns
	case len(g.relations) > 0 && g.chance(70):
		columns := pick(g.dice, g.relations).columns
		return columns[g.IntN(len(columns)):]
	}
	return g.columns(g.between(1, 2))
}

func (g *generator) comparison(depth int) string {
	columns := g.shape()
	operand := func() string { return g.expression(columns, depth) }
	switch roll := g.IntN(100); {
	case roll < 8 || g.arithmetic && roll < 40:
		return parenthesized(g.number(depth), g.oneOf("=", "=", "!=", "<", ">", "=<", ">=", "!<", "not >="), g.number(depth))
	case roll < 55:
		return parenthesized(g.oneOf("no", "some", "some", "lone", "one"), operand())
	case roll < 88:
		return parenthesized(operand(), g.oneOf("in", "in", "=", "=", "!=", "not in"), operand())
	case roll < 91:
		return "disj[" + operand() + ", " + operand() + g.maybe(40, ", "+operand()) + "]"
	case roll < 94 && g.ordered != nil:
		atom := func() string { return g.expression([]*family{g.ordered}, 0) }
		return "ord/" + g.oneOf("lt", "gt", "lte", "gte") + "[" + atom() + ", " + atom() + "]"
	}
	bound := g.arrows(columns, func(f *family) string { return g.expression([]*family{f}, 0) })
	if len(columns) == 1 {
		bound = parenthesized(g.oneOf("lone", "one", "some", "set"), bound)
	}
	return parenthesized(operand(), "in", bound)
}
