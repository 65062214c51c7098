package modelgen

import (
	"fmt"
	"strings"
)

// addTwins declares sibling `one` signatures, and treats them alike, almost alike, or not by name at all.
func (g *generator) addTwins() {
	twins := []string{"Cyan", "Pink", "Gold"}[:g.between(2, 3)]
	g.write("%ssig Tint { %sfades: %s Tint }", g.maybe(70, "abstract "), g.mutable(40), g.oneOf("lone", "set"))
	for _, twin := range twins {
		mult := "one"
		if g.chance(5) {
			mult = "lone"
		}
		g.write("%s sig %s extends Tint {}", mult, twin)
	}
	g.write("sig Canvas { %scoat: %s Tint, mix: Tint -> lone Tint }", g.mutable(40), g.oneOf("one", "lone", "set"))
	if g.chance(10) {
		g.write("%ssig Tinge in %s {}\nfact { Canvas.coat in Tinge }", g.mutable(30), pick(g.dice, twins))
	}
	if g.chance(20) { // a swap leaves each of these as it is
		for _, i := range g.Perm(len(twins)) {
			g.write("sig Like%s = %s {}", twins[i], twins[i])
		}
	}
	g.scopeBetween(1, 2, "Canvas")
	g.scopes = append(g.scopes, func() string { return fmt.Sprint(len(twins)+g.IntN(4)/3, " Tint") })

	// In these, $c is a canvas, and $a and $b are different tints.
	claims := []string{
		"$c.mix[$a] = $b", "$c.mix[$a] != $a", "$c.mix[$a] not in $a", "$c.coat = $a", "$a not in $c.coat", "$a.fades = $b",
		"fades = $a -> $b", "$a.fades not in $b.fades", "$c.mix[$a] != $c.mix[$b]", "some $c.mix.$a - $a", "$a.fades not in $a", "$c.coat.fades = $a",
	}
	if g.Style != Paper && g.chance(30) {
		g.opens = append(g.opens, "open util/ordering[Tint] as tints")
		claims = append(claims, "tints/first = $a", "tints/last = $a", "$a.(tints/next) = $b", "tints/lt[$a, $b]", "$c.coat = tints/last", "fades = tints/prev")
	}
	// Each twin needs another atom for these, so no renaming has the first atom serve for all.
	elsewhere := []string{"$c.mix.$a not in $a", "some $c.mix[$a] - $a", "one $c.mix.$a and $c.mix.$a not in $a", "fades.$a not in $a"}
	// A witness $t takes the first twin, which these forbid unless they are said of all alike.
	ofWitness := []string{"$t = $a", "$t in $a - $b", "$t != $a", "$t -> $t.fades = $a -> $b", "$t in $a - $b and $c.coat = $b"}
	statement := func() string {
		canvas, tint := g.fresh("x"), g.fresh("x")
		declared, kinds := canvas+": Canvas", [][]string{claims, elsewhere}
		if g.chance(45) {
			declared, kinds = declared+", "+tint+": Tint", [][]string{claims, ofWitness, ofWitness, ofWitness}
		}
		body := g.several(1, 2, "and", func() string { return g.ofTwins(pick(g.dice, pick(g.dice, kinds)), twins) })
		return parenthesized(g.oneOf("some", "some", "some", "some", "all"), declared, "|", strings.NewReplacer("$c", canvas, "$t", tint).Replace(body))
	}
	if g.chance(10) {
		g.write("fact { %s }", statement())
	}
	g.offer(func() string { return g.eitherWay(statement()) })
}

// ofTwins states a claim of witnesses, of every pair of twins, or of some pairs only.
func (g *generator) ofTwins(claim string, twins []string) string {
	of := func(a, b string) string {
		return parenthesized(strings.NewReplacer("$a", a, "$b", b).Replace(claim))
	}
	var cases []string
	for shift := 1; shift < len(twins); shift++ {
		for i, twin := range twins {
			cases = append(cases, of(twin, twins[(i+shift)%len(twins)]))
		}
	}
	switch roll, odd := g.IntN(100), g.IntN(len(cases)); {
	case roll < 10:
		a, b := g.fresh("x"), g.fresh("x")
		return parenthesized("some disj", a+",", b+": Tint |", of(a, b))
	case roll < 35:
		return cases[odd]
	case roll < 41: // a rotation keeps these, but of three twins no swap does
		cases = cases[:len(twins)]
	case roll < 48:
		cases[odd] = parenthesized("not", cases[odd])
	case roll < 54:
		cases[odd] = g.sometime(cases[odd])
	}
	g.Shuffle(len(cases), func(i, j int) { cases[i], cases[j] = cases[j], cases[i] })
	return parenthesized(strings.Join(cases, g.oneOf(" and ", " and ", " or ")))
}
