package modelgen

import (
	"fmt"
	"strings"
)

// addLettersElsewhere puts the paper's letters in facts, in recursion, and where they have no polarity.
func (g *generator) addLettersElsewhere() {
	f := pick(g.dice, g.families)
	has := func(atom string) string {
		return parenthesized(g.oneOf("X", "G", "F", "not X", "not G", "not F"), parenthesized(atom, g.oneOf("in", "not in"), g.changing, "+ (univ - univ)"))
	}
	if g.chance(50) {
		g.write("%ssig Watched in %s {} { %s }", g.oneOf("", "lone ", "one "), f.name, has("this"))
	}
	if g.chance(50) {
		deep := function{name: g.fresh(recursiveName)}
		g.write("pred %s { %s %s %s%s %s%[1]s }", deep.name, g.statically(func() string { return parenthesized(g.multiplicity(), g.changing) }),
			g.connective(), g.maybe(25, "not "), g.oneOf("X", "X", "G", "F"), g.maybe(25, "not "))
		g.offer(func() string { return parenthesized(g.maybe(40, "not ") + deep.name) })
	}
	g.offer(func() string {
		x := g.fresh("x")
		binder := x + ": " + f.name + " | " + has(x)
		return parenthesized(g.oneOf("one "+binder, "lone "+binder, "no "+binder, g.multiplicity()+" { "+binder+" }", "let unused = "+has(f.name)+" | "+has(f.name),
			g.multiplicity()+" "+parenthesized(has(f.name), "=>", f.name, "else none")))
	})
}

// addStateParent gives the states a parent and a sibling, whose scopes follow from theirs.
func (g *generator) addStateParent() {
	g.paragraphs[g.stateParagraph] = strings.Replace(g.paragraphs[g.stateParagraph], "sig State", "sig State extends Thing", 1)
	g.write("%ssig Thing {}\n%ssig Prop extends Thing {}", g.maybe(70, "abstract "), g.maybe(20, "one "))
	if g.chance(25) {
		g.opens = append(g.opens, "open util/ordering["+g.oneOf("Thing", "Thing", "Prop")+"] as things")
	}
	g.scopes = append(g.scopes, func() string { return g.maybe(60, fmt.Sprint(g.maybe(25, "exactly "), g.between(2, 5), " Thing")) })
	g.offer(func() string {
		return parenthesized(g.multiplicity(), g.oneOf("Prop", "(Thing - State)"), g.connective(), g.multiplicity(), "State")
	})
}

// addStateSubsignatures comes last: a predicate that names a state could not be read in its caller's.
func (g *generator) addStateSubsignatures() {
	g.paragraphs[g.stateParagraph] = g.maybe(70, "abstract ") + g.paragraphs[g.stateParagraph]
	g.write("sig Good, Bad extends State {}")
	for _, kind := range []string{"Good", "Bad"} {
		if g.chance(15) {
			g.opens = append(g.opens, "open util/ordering["+kind+"] as "+strings.ToLower(kind))
		}
	}
	kinds := []string{"Good", "Bad"}
	if g.chance(30) {
		g.write("%s sig Start extends %s {}", g.oneOf("one", "one", "lone"), g.oneOf("State", "Good"))
		kinds = append(kinds, "Start")
	}
	g.scopes = append(g.scopes, func() string {
		return g.maybe(70, fmt.Sprint(g.maybe(20, "exactly "), g.between(0, 2), " ", g.oneOf("Good", "Bad")))
	})
	one := func() string {
		kind := pick(g.dice, kinds)
		return g.oneOf(parenthesized(g.multiplicity(), kind), parenthesized("no", kind), parenthesized(g.oneOf("trace/first", "trace/last"), "in", kind))
	}
	g.offer(one, func() string { return parenthesized(one(), g.connective(), one()) })
}
