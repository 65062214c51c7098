package modelgen

import (
	"fmt"
	"slices"
	"strings"
)

func (g *generator) addMacros() {
	for range g.between(1, 3) {
		parameter := term{g.fresh("x"), g.anyFamily()}
		macro := function{name: g.fresh("m"), parameters: [][]*family{parameter.columns}}
		g.write("let %s[%s] = %s", macro.name, parameter.text, g.binding([]term{parameter}, func() string {
			if g.chance(50) {
				return parenthesized(g.formula(2))
			}
			macro.result = g.anyFamily()
			return parenthesized(g.expression(macro.result, 2))
		}))
		g.offerCalls(macro)
	}
	g.write("let nought = 0")
	g.offer(func() string {
		half := g.oneOf("2", "4", "4", "8")
		return parenthesized(parenthesized(g.oneOf("nought", "{0}", "0"), "-", parenthesized(half)), g.comparator(), g.oneOf("0", "(-"+half+")"))
	})
}

// offerCalls makes a function known, and offers formulas that turn on what it returns.
func (g *generator) offerCalls(f function) {
	g.functions = append(g.functions, f)
	call := func() string {
		arguments := make([]string, len(f.parameters))
		for i, columns := range f.parameters {
			arguments[i] = g.expression(columns, g.between(0, 1))
		}
		return parenthesized(f.name + "[" + strings.Join(arguments, ", ") + "]")
	}
	g.offer(func() string {
		switch {
		case f.result == nil:
			return parenthesized(call(), g.connective(), g.maybe(30, "not ")+call())
		case f.result[0] == g.integers:
			return parenthesized(call(), g.comparator(), g.number(0))
		case g.chance(50):
			return parenthesized(g.multiplicity(), call())
		}
		return parenthesized(call(), g.oneOf("in", "=", "!="), g.oneOf(call(), g.expression(f.result, 1)))
	})
}

// recursiveName starts the name of each function that calls itself.
const recursiveName = "again"

// Unroll is the depth of recursion with which to decide a generated model.
func Unroll(text string) int {
	if strings.Contains(text, recursiveName) {
		return 2
	}
	return 0
}

func (g *generator) addRecursion() {
	set := g.anyFamily()
	f, x := function{name: g.fresh(recursiveName), parameters: [][]*family{set}}, term{g.fresh("x"), set}
	callee, declared := f.name, ""
	// The paper's embedding refuses a recursive predicate with a letter, if its argument depends on the state.
	again := func() string {
		return callee + "[" + g.statically(func() string { return g.expression(set, 1) }) + "]"
	}
	mutual := g.chance(25)
	if mutual {
		callee = g.fresh(recursiveName)
	}
	timeless := g.timeless
	g.timeless = g.Style == Paper
	body := g.binding([]term{x}, func() string {
		switch g.IntN(3) {
		case 0:
			return parenthesized(g.formula(0), g.connective(), g.sometime(g.maybe(25, "not ")+again()))
		case 1:
			f.result, declared = set, ": set "+set[0].name
			return parenthesized(g.formula(0), "=>", g.expression(set, 1), "else", parenthesized(g.leaf(set), g.oneOf("+", "-", "&"), again()))
		}
		f.result, declared = []*family{g.integers}, ": Int"
		return g.oneOf(parenthesized(g.formula(0), "=>", g.number(0), "else", "integer/plus[1, "+again()+"]"),
			parenthesized(g.formula(0), "=>", again(), "else", g.number(1)))
	})
	g.timeless = timeless
	keyword := "fun"
	if f.result == nil {
		keyword = "pred"
	}
	g.write("%s %s[%s: set %s]%s { %s }", keyword, f.name, x.text, set[0].name, declared, body)
	if mutual {
		g.write("%s %s[%s: set %s]%s { %s[%[3]s] }", keyword, callee, x.text, set[0].name, declared, f.name)
	}
	g.offerCalls(f)
}

func (g *generator) addMeta() {
	atom := func() string { return pick(g.dice, pick(g.dice, g.families).members) + "$" }
	g.offer(func() string {
		v := g.fresh("x")
		over := g.oneOf("sig$", "field$", atom()+" + "+atom())
		return parenthesized(g.oneOf("all", "some"), v+":", over, "|", g.multiplicity(), v+".value")
	}, func() string {
		return parenthesized(atom()+".value", g.oneOf("in", "=", "!="), parenthesized(g.expression(g.anyFamily(), 1), "+ (univ - univ)"))
	}, func() string {
		return parenthesized(g.multiplicity(), g.oneOf(atom()+".fields", atom()+".subfields", atom()+".parent", "var$", "(static$ & "+atom()+")"))
	})
}

// addTotalOrder states an order over fields, in places where it must hold and where it need not.
func (g *generator) addTotalOrder() {
	f := pick(g.dice, g.families)
	if g.chance(30) {
		f = &family{name: "Rank", members: []string{"Rank", "Low", "Mid", "High"}, fixed: true}
		g.families = append(g.families, f)
		g.write("enum Rank { Low, Mid, High }")
	}
	f.ordered = true
	elements := g.oneOf(f.name, f.name, f.name, pick(g.dice, f.members))
	column := func() string { return g.oneOf(elements, elements, elements, elements, elements, f.name) }
	order := "pred/totalOrder[" + elements + ", Line.head, Line.tail]"
	holder := fmt.Sprintf("%s sig Line { %shead: %s %s, %stail: %s -> %s%s%s }", g.oneOf("one", "one", "one", "one", "lone"),
		g.mutable(15), g.oneOf("set", "set", "lone", "one"), column(), g.mutable(15), column(), g.maybe(25, "lone "), column(), g.maybe(20, ", spare: set "+f.name))
	switch g.IntN(6) {
	case 0:
		g.write("%s { pred/totalOrder[%s, head, tail] }", holder, elements)
	case 1, 2:
		g.write("%s\n%ssig Witness {} { %s }", holder, g.oneOf("", "", "lone ", "one "), order)
	case 3, 4:
		g.write("%s\nfact { %s }", holder, g.oneOf(order, order, order, parenthesized(order, "or", "no Line.tail")))
	default:
		g.write("%s", holder)
	}
	set := []*family{f}
	g.relations = append(g.relations, term{"(Line.head)", set}, term{"(Line.tail)", []*family{f, f}})
	g.offer(
		func() string { return parenthesized(g.maybe(40, "not ") + order) },
		func() string { return parenthesized(g.multiplicity(), g.oneOf("Line.head", "Line.tail")) },
		func() string {
			return parenthesized(g.oneOf("Line.head", "Line.head.(Line.tail)"), g.oneOf("in", "=", "!="), g.leaf(set))
		})
}

// addNestedOrderings orders a signature, its child, or both.
func (g *generator) addNestedOrderings() {
	f := &family{name: "Rung", members: []string{"Rung", "Upper", "Lower"}, children: []string{"Upper"}}
	g.families = append(g.families, f)
	g.write("%ssig Rung {}\nsig Upper extends Rung {}\n%ssig Lower extends Rung {}", g.maybe(40, "abstract "), g.oneOf("", "one ", "lone "))
	var ends []string
	for _, sig := range pick(g.dice, [][]string{{"Rung"}, {"Upper"}, {"Rung", "Upper"}}) {
		alias := strings.ToLower(sig)
		g.opens = append(g.opens, fmt.Sprintf("open util/ordering[%s] as %s", sig, alias))
		g.relations = append(g.relations, term{alias + "/next", []*family{f, f}})
		ends = append(ends, alias+"/first", alias+"/last", alias+"/first.("+alias+"/next)")
	}
	place := func() string {
		return parenthesized(pick(g.dice, ends), g.oneOf("in", "not in", "="), pick(g.dice, slices.Concat(ends, f.members)))
	}
	g.offer(place, func() string { return parenthesized(place(), g.connective(), place()) })
}

// addLooseTypes declares signatures and fields over the built-in ones.
func (g *generator) addLooseTypes() {
	name := pick(g.dice, g.families).name
	g.write("%ssig Small in Int {}\n%ssig Any in univ { %sother: %s %s }", g.mutable(40), g.mutable(40), g.mutable(40),
		g.oneOf("set", "lone", "one"), g.oneOf("univ", "(univ - Int)", "(Small + "+name+")", "(Any - this)"))
	g.widths = append(g.widths, "1", "2", "2")
	g.offer(func() string {
		return parenthesized(g.multiplicity(), g.oneOf("(Any - Int)", "(Any.other - Any)", "(Any.other - univ)", "(other & iden)", "(univ - Any.*other)"))
	}, func() string {
		i := g.fresh("x")
		return parenthesized(g.oneOf("all", "some", "no"), i+":", g.oneOf("Small", "Int", "(let n = Int | n)"), "|",
			"integer/plus["+i+", "+g.oneOf("1", "Small", "(Any.other & Int)")+"]", g.comparator(), i)
	})
}

// addNestedArrows declares integers under multiplicities that may or may not leave one for each key.
func (g *generator) addNestedArrows() {
	a, b := pick(g.dice, g.families), pick(g.dice, g.families)
	mult := func() string { return g.oneOf("", "", "one ", "lone ", "some ") }
	single := g.oneOf("lone ", "lone ", "one ", "")
	shape, read := fmt.Sprintf("(%s %s-> %s%s) -> %sInt", a.name, mult(), mult(), b.name, single), "%[2]s.(%[1]s.(Table.cell))"
	columns := []*family{a, b, g.integers}
	switch g.IntN(5) {
	case 0:
		shape = fmt.Sprintf("%s %s-> %s(%s %s-> %sInt)", a.name, mult(), mult(), b.name, mult(), single)
	case 1:
		shape, read = fmt.Sprintf("Int %s-> (%s %s-> %s%s)", single, a.name, mult(), mult(), b.name), "Table.cell.%[2]s.%[1]s"
		columns = []*family{g.integers, a, b}
	}
	g.write("one sig Table { %scell: %s }", g.mutable(30), shape)
	g.relations, g.widths = append(g.relations, term{"(Table.cell)", columns}), append(g.widths, "2", "3", "3")
	g.offer(func() string {
		x, y := g.fresh("x"), g.fresh("x")
		cell := parenthesized(fmt.Sprintf(read, x, y))
		return parenthesized("some", x+":", a.name+",", y+":", b.name, "|", cell, "=", parenthesized(g.literal(), "+", g.literal()),
			"and", "integer/plus["+cell+", 0]", g.comparator(), g.literal())
	})
}

// addDefinedFields declares fields whose bounds read an earlier field, count, look ahead, or call a function.
func (g *generator) addDefinedFields() {
	set := g.anyFamily()
	name, varies := set[0].name, g.mutable(70)
	base := term{"base", set}
	bound := func(write func() string) string {
		return g.statically(func() string {
			g.relations, g.sequences = []term{base}, nil
			return write()
		})
	}
	ahead := ""
	if varies != "" {
		ahead = g.maybe(60, "'")
	}
	// A defined field cannot be `var`, so it would hold what it reads still.
	defined := func(field string) string {
		if varies != "" && g.chance(80) {
			return "var " + field + ": set "
		}
		return field + " = "
	}
	sequences := g.sequences
	copied := defined("copy") + "base" + ahead
	if g.chance(40) { // only a definition may call a function
		copied = "copy = " + g.oneOf("widen[base]", bound(func() string { return parenthesized(g.expression(set, 2), "+ base") }))
	}
	fields := []string{
		varies + "base: set " + name,
		varies + "part: " + g.oneOf("set ", "set ", "lone ") + parenthesized(g.oneOf("", "", name+" - ")+"base"+ahead),
		copied,
		defined("size") + g.oneOf("#base", "#(base -> "+name+")", "(#base fun/add 1)"),
	}
	g.sequences = sequences
	g.write("fun widen[x: set %s]: set %[1]s { x + %s }", name, pick(g.dice, g.families).name)
	g.write("%ssig Own { %s }", g.mutable(50)+g.oneOf("", "one ", "one ", "lone "), strings.Join(fields, ", "))
	for _, field := range []string{"base", "part", "copy"} {
		g.relations = append(g.relations, term{"(Own." + field + ")", set})
	}
	g.widths = append(g.widths, "2", "2", "3")
	g.offer(func() string {
		return parenthesized("all x: Own | x.size", g.comparator(), g.oneOf("0", "#x.base"))
	}, func() string {
		return parenthesized(g.multiplicity(), g.oneOf("Own.part", "Own.copy", "(Own.part - Own.base)", "(Own.copy - "+name+")"))
	})
}

// addMovingOwners reads `this` under a prime, in a signature that may be another atom in the next state.
func (g *generator) addMovingOwners() {
	name := pick(g.dice, g.families).name
	ahead := g.oneOf("load'", "load'", "(load' - load)", "(this'.@load)", "("+name+" - load')")
	head := "var " + g.oneOf("one ", "one ", "lone ", "") + "sig Mover { var load: set " + name
	if g.chance(70) {
		g.write("%s, var plan: %s %s }", head, g.oneOf("set", "set", "lone", "some"), ahead)
	} else {
		g.write("%s, var plan: set %s } { plan %s %s }", head, name, g.oneOf("in", "="), ahead)
	}
	g.offer(func() string {
		return parenthesized("Mover", g.oneOf("!=", "not in", "="), "Mover' and", g.multiplicity(), g.oneOf("plan", "plan", "(Mover.plan - (Mover.load)')"))
	})
}

// addNamedFormulas binds formulas with `let`, in predicates that are called with different arguments.
func (g *generator) addNamedFormulas() {
	named := func(value string) string {
		name, outer := g.fresh("ok"), g.propositions
		defer func() { g.propositions = outer }()
		g.propositions = append(slices.Clip(outer), name)
		return parenthesized("let", name, "=", value, "|", parenthesized(g.sometime(g.maybe(20, "not ")+name), g.oneOf("and", g.connective()), g.formula(g.between(0, 1))))
	}
	x := term{g.fresh("x"), g.anyFamily()}
	p := function{name: g.fresh("p"), parameters: [][]*family{x.columns}}
	g.write("pred %s[%s: set %s] { %s }", p.name, x.text, x.columns[0].name, g.binding([]term{x}, func() string {
		if g.chance(50) {
			return named(parenthesized(g.oneOf("all", "some"), "s: set", x.text, "|", g.multiplicity(), "s"))
		}
		return named(g.formula(1))
	}))
	g.offerCalls(p)
	g.offer(func() string { return named(g.formula(1)) })
}

func (g *generator) addHigherOrder() {
	var quantified func(depth int) string
	quantified = func(depth int) string {
		columns := g.anyFamily()
		declared := g.oneOf("set ", "set ", "lone ", "some ") + g.expression(columns, g.between(0, 1))
		if depth > 0 && g.chance(20) {
			columns = append(columns, g.anyFamily()...)
			declared = g.arrows(columns, g.member)
		}
		v := term{g.fresh("r"), columns}
		variables, names := []term{v}, v.text
		if len(columns) == 1 && g.chance(15) {
			other := term{g.fresh("r"), columns}
			variables, names = append(variables, other), g.oneOf("", "disj ")+v.text+", "+other.text
		}
		return parenthesized(g.oneOf("all", "all", "some", "some", "no", "lone", "one"), names+":", declared, "|", g.binding(variables, func() string {
			own := g.oneOf(parenthesized(g.multiplicity(), v.text), parenthesized(v.text, g.oneOf("in", "=", "!="), g.expression(columns, 1)))
			if depth > 0 && len(columns) == 1 && g.chance(30) {
				return parenthesized(own, g.connective(), quantified(depth-1))
			}
			return parenthesized(own, g.connective(), g.formula(1))
		}))
	}
	g.offer(func() string { return quantified(1) }, func() string {
		declared, variables := g.declarations(g.anyFamily())
		return parenthesized(g.oneOf("all", "some"), declared, "|", g.binding(variables, func() string { return quantified(0) }))
	})
}
