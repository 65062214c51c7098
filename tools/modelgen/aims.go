package modelgen

import (
	"fmt"
	"strings"
)

// addLoneHomes declares hierarchies in which an atom has one signature to be in, which may be too small for it.
func (g *generator) addLoneHomes() {
	varies := g.mutable(75)
	g.write("%s%ssig Outer {}", varies, g.oneOf("abstract ", "abstract ", "abstract ", "", "lone "))
	inner := varies
	if g.chance(20) {
		inner = ""
	}
	g.write("%s%ssig Inner extends Outer {}", inner, g.oneOf("", "", "lone ", "one ", "abstract "))
	names := []string{"Outer", "Inner", "(Outer - Inner)"}
	if g.chance(35) {
		g.write("%ssig Other extends %s {}", g.oneOf("one ", "lone ", varies), g.oneOf("Outer", "Inner"))
		names = append(names, "Other")
	}
	g.scopes = append(g.scopes, func() string {
		if inner == "" {
			return g.maybe(50, "1 Inner")
		}
		return g.maybe(50, fmt.Sprint(g.between(1, 3), " Outer"))
	})
	g.offer(func() string {
		name := pick(g.dice, names)
		if g.Style == Temporal && g.chance(50) {
			return parenthesized(g.multiplicity(), parenthesized(name, g.oneOf("+", "-", "&"), name+"'"))
		}
		return parenthesized(g.multiplicity(), name)
	})
}

// addKnownTuples states tuples outright, for good or in some states only.
func (g *generator) addKnownTuples() {
	f := pick(g.dice, g.families)
	g.write("one sig Pin { %spinned: set %s, %slinks: %[2]s -> %[2]s }", g.mutable(70), f.name, g.mutable(50))
	known := func() string {
		return g.oneOf("(no pinned)", "("+g.member(f)+" in Pin.pinned)", "(no iden & Pin.links)", "(Pin.links = "+g.member(f)+" -> "+g.member(f)+")", "(no "+pick(g.dice, f.members)+" & Pin.pinned)")
	}
	g.relations = append(g.relations, term{"(Pin.pinned)", []*family{f}}, term{"(Pin.links)", []*family{f, f}})
	g.write("fact { %s }", g.sometime(known()))
	g.offer(known, func() string { return parenthesized(g.multiplicity(), g.oneOf("pinned", "links")) })
}

// addSteps says under an outermost `always` what looks ahead, and sometimes what looks back or for ever.
func (g *generator) addSteps() {
	step := func() string {
		set := []*family{pick(g.dice, g.families)}
		move := parenthesized(g.changing+g.oneOf("'", "'", "''"), g.oneOf("=", "!=", "in"), parenthesized(g.changing, g.oneOf("+", "-"), parenthesized(g.expression(set, 1), "+ (univ - univ)")))
		return parenthesized("always", g.oneOf(move, parenthesized(move, g.connective(), g.oneOf("after", "after after", "before", "eventually", "once"), g.formula(0))))
	}
	if g.chance(50) {
		g.write("fact { %s }", step())
	}
	g.offer(step)
}

// addLongTraces has a counter, so that the short lassos are refuted before one is found.
func (g *generator) addLongTraces() {
	g.write("one sig Clock { var tick: one Int }")
	g.write("fact { Clock.tick = 0 and always Clock.tick' in (Clock.tick = %d => %d else Clock.tick.(integer/next)%s) }", g.between(1, 3), g.between(0, 1), g.maybe(40, " + Clock.tick"))
	g.widths, g.longer = append(g.widths, "3"), 2
	at := func() string { return fmt.Sprintf("(Clock.tick = %d)", g.between(0, 3)) }
	g.offer(func() string {
		back := parenthesized(at(), "and", g.oneOf("before", "once", "before before", "not once", "historically not"), at())
		return parenthesized(g.oneOf("eventually", "always eventually", "eventually always not", at()+" until"), g.oneOf(at(), back, parenthesized(at(), "and once", back)))
	})
}

// addRepeatedFormulas uses one text in both polarities, at several times, and for several values of a variable.
func (g *generator) addRepeatedFormulas() {
	g.offer(func() string {
		declared, variables := g.declarations(g.anyFamily())
		same := g.binding(variables, func() string { return g.formula(1) })
		use := func() string { return g.sometime(g.maybe(40, "not ") + same) }
		quantified := func() string {
			return parenthesized(g.oneOf("all", "some", "one"), declared, "|", parenthesized(use(), g.connective(), use()))
		}
		return parenthesized(quantified(), g.connective(), quantified())
	})
}

// addNumericBranches has if-else choose among numbers, sets and what functions make of either.
func (g *generator) addNumericBranches() {
	count, pass := g.fresh("count"), g.fresh("pass")
	counted := g.expression(g.anyFamily(), 0)
	if g.Style != Static {
		counted = g.changing
	}
	g.write("fun %s: Int { %s }", count, g.oneOf("#"+counted, "#"+counted, parenthesized("some", counted, "=> #"+counted, "else 1")))
	g.write("fun %s[n: Int]: Int { %s }", pass, g.oneOf("n", parenthesized("some", counted, "=> n else none")))
	g.widths = append(g.widths, "0", "2", "3", "3")
	branch := func() string {
		return g.oneOf(count, count, pass+"["+g.number(0)+"]", g.number(1), g.literal(), "(let n = "+count+" | n)", "(let n = #"+counted+" | n)")
	}
	g.offer(func() string {
		choice := parenthesized(g.formula(0), "=>", branch(), "else", g.oneOf(branch(), "(Int - Int)", "(Int - Int)", "(0 + 1)"))
		return g.oneOf(parenthesized(g.multiplicity(), choice), parenthesized(choice, g.comparator(), g.number(0)))
	})
}

// about is a formula that surely reads a variable.
func (g *generator) about(v term) string {
	return parenthesized(v.text, g.oneOf("in", "not in", "="), g.expression(v.columns, 1))
}

// addWitnesses puts an existential where one binding is enough, and where each atom or state needs its own.
func (g *generator) addWitnesses() {
	exists := func() string {
		declared, variables := g.declarations(g.anyFamily())
		return parenthesized(g.oneOf("some", "some", "all", "no"), declared, "|", g.binding(variables, func() string { return g.sometime(g.about(variables[0])) }))
	}
	g.offer(exists, func() string { return parenthesized(g.sometime(exists()), g.connective(), g.sometime(exists())) }, func() string {
		if g.Style == Static {
			declared, variables := g.declarations(g.anyFamily())
			return parenthesized(g.oneOf("all", "one"), declared, "|", g.binding(variables, exists))
		}
		if g.Style == Paper {
			return parenthesized(exists(), g.oneOf("U", "R"), exists())
		}
		return parenthesized(exists(), g.oneOf("until", "releases", "since", "triggered"), exists())
	})
}

// addWideQuantifiers binds variables that only some parts of the body read.
func (g *generator) addWideQuantifiers() {
	g.offer(func() string {
		closed := g.formula(0)
		declared, variables := g.declarations(append(g.anyFamily(), g.anyFamily()...))
		parts := []string{closed, g.sometime(g.about(variables[0])), g.sometime(g.about(variables[1]))}
		g.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
		body := parenthesized(parts[0], g.oneOf("and", "or"), g.sometime(parenthesized(parts[1], g.oneOf("and", "or"), parts[2])))
		return parenthesized(g.oneOf("all", "some", "no"), declared, "|", body)
	})
}

// addIdleOperators stacks operators over time, on operands that change and that do not.
func (g *generator) addIdleOperators() {
	operand := func() string {
		atom := g.oneOf(parenthesized(g.multiplicity(), g.changing), parenthesized(g.multiplicity(), g.member(pick(g.dice, g.families))+g.maybe(40, "'")))
		for range g.between(0, 2) {
			atom = parenthesized(g.oneOf("after", "before", "eventually", "once", "always", "historically", "not"), atom)
		}
		return atom
	}
	g.offer(operand, func() string {
		return parenthesized(operand(), g.oneOf("until", "releases", "since", "triggered"), operand())
	})
}

// addSizes compares sizes at widths where they wrap.
func (g *generator) addSizes() {
	g.widths = append(g.widths, "1", "2", "2", "3", "4")
	g.offer(func() string {
		sides := []string{g.cardinality(1), g.oneOf(g.literal(), g.cardinality(1))}
		first := g.IntN(2)
		return parenthesized(sides[first], g.comparator(), sides[1-first])
	})
}

// addWideIntegers compares arithmetic with sets that may be empty, hold two integers, or hold another atom.
func (g *generator) addWideIntegers() {
	other := pick(g.dice, g.families).name
	g.write("one sig Gauge { level, rise: one Int, %smark: %s %s }", g.mutable(40), g.oneOf("lone", "lone", "one", "set"), g.oneOf("Int", "(Int + "+other+")"))
	g.widths = []string{"6"}
	g.offer(func() string {
		operand := g.oneOf("Gauge.rise", "Gauge.rise", g.literal()) // only with a field is the result kept in bits
		equation := parenthesized("Gauge.mark", g.oneOf("=", "=", "!="), "integer/"+g.oneOf("plus", "minus")+"[Gauge.level, "+operand+"]")
		return parenthesized(equation, g.connective(), g.oneOf("(no Gauge.mark & Int)", "(not lone Gauge.mark)", "(Gauge.level = Gauge.mark)", "(Gauge.mark < Gauge.level)"))
	})
}

// addLopsidedGraphs asks for graphs in which no two atoms are alike, so that a wrong choice of renaming loses them.
func (g *generator) addLopsidedGraphs() {
	f := pick(g.dice, g.families)
	g.write("one sig Graph { %sedges: %s -> %[2]s, marked: set %[2]s }", g.mutable(40), f.name)
	g.relations = append(g.relations, term{"(Graph.edges)", []*family{f, f}}, term{"(Graph.marked)", []*family{f}})
	g.offer(func() string {
		atoms := []string{g.fresh("x"), g.fresh("x"), g.fresh("x")}[:g.between(2, 3)]
		edge := func() string { return pick(g.dice, atoms) + " -> " + pick(g.dice, atoms) }
		return parenthesized("some disj", strings.Join(atoms, ", ")+":", f.name, "|", g.sometime(parenthesized("Graph.edges =", edge(), "+", edge())),
			"and", "Graph.marked =", pick(g.dice, atoms), "and", g.about(term{pick(g.dice, atoms), []*family{f}}))
	})
}

// addPigeons asks what takes the solver long enough to simplify its clauses.
func (g *generator) addPigeons() {
	g.write("sig Hole {}\nsig Pigeon { %shole: one Hole }", g.mutable(50))
	g.scopes = append(g.scopes, func() string { return fmt.Sprint("exactly 7 Pigeon, ", g.oneOf("6", "6", "7"), " Hole") })
	g.offer(func() string {
		alone := "(all disj a, b: Pigeon | a.hole != b.hole)"
		return g.oneOf(alone, parenthesized(alone, "or", g.formula(0)))
	})
}
