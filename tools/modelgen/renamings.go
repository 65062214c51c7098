package modelgen

import (
	"fmt"
	"slices"
	"strings"
)

// These features ask for instances in which few atoms are alike, in scopes with none to spare.
// A shortcut that keeps too few of an instance's renamings then loses it.

// eitherWay often denies a goal, so that a `check` too has to meet it.
func (g *generator) eitherWay(goal string) string {
	return parenthesized(g.maybe(40, "not ") + goal)
}

// several joins from low to high parts with an operator.
func (g *generator) several(low, high int, operator string, part func() string) string {
	parts := make([]string, g.between(low, high))
	for i := range parts {
		parts[i] = part()
	}
	return parenthesized(strings.Join(parts, " "+operator+" "))
}

// scopeBetween gives a signature from low to high atoms in each command.
func (g *generator) scopeBetween(low, high int, name string) {
	g.scopes = append(g.scopes, func() string { return fmt.Sprint(g.maybe(50, "exactly "), g.between(low, high), " ", name) })
}

// addCulprits conjoins demands that each hold by a witness or by a tuple or two, which compete for the same atoms.
func (g *generator) addCulprits() {
	g.write("sig Node { %sarc: %s Node }", g.mutable(30), g.oneOf("set", "set", "lone"))
	g.write("%ssig Lit in Node {}", g.mutable(40))
	g.write("sig Dark %s Node {}", g.oneOf("in", "extends"))
	g.scopeBetween(2, 4, "Node")
	demands := demands{generator: g}
	g.offer(func() string { return g.eitherWay(g.several(2, 4, "and", func() string { return demands.any(2) })) })
}

// demands writes formulas about the signatures of addCulprits.
type demands struct {
	*generator
	witnesses []string
}

func (d demands) set() string {
	if len(d.witnesses) > 0 && d.chance(50) {
		return fmt.Sprintf(d.oneOf("%s", "%s", "%s.arc", "arc.%s", "(Node - %s)"), pick(d.dice, d.witnesses))
	}
	return d.oneOf("Lit", "Dark", "(Node - Lit)", "(Node - Dark)", "(Lit - Dark)", "(Dark - Lit)", "Node.arc", "arc.Node", "Node")
}

func (d demands) relation() string {
	return d.oneOf("arc", "arc", "~arc", "(arc - iden)", "(Node <: iden)", "arc.arc", parenthesized(d.set(), "->", d.set()))
}

func (d demands) any(depth int) string {
	part := func() string { return d.any(depth - 1) }
	switch roll := d.IntN(100); {
	case depth == 0 || roll < 45:
		return d.ofTuples()
	case roll < 52:
		return parenthesized(d.oneOf("lone", "one"), d.oneOf(d.set(), "arc"))
	case roll < 70:
		return parenthesized(d.oneOf(part()+" or", part()+" or", "(not "+part()+") implies", part()+" iff"), d.several(1, 2, "and", part))
	case roll < 76:
		return d.sometime(part())
	}
	bound, names := d.set(), []string{d.fresh("x"), d.fresh("x"), d.fresh("x")}[:1+d.IntN(7)/3]
	d.witnesses = slices.Concat(d.witnesses, names)
	if len(names) == 1 && d.chance(25) {
		return parenthesized("some", names[0]+":", d.oneOf("some", "set", "set", "lone"), bound, "|", d.oneOf("some", "not lone"), names[0], "and", part())
	}
	declared := d.maybe(60*(len(names)-1), "disj ") + strings.Join(names, ", ") + ": " + bound
	return parenthesized(d.oneOf("some", "some", "some", "all"), declared, "|", d.several(1, 2, "and", part))
}

func (d demands) ofTuples() string {
	operand := d.set
	if d.chance(35) {
		operand = d.relation
	}
	a, b := operand(), operand()
	for a == b {
		b = operand()
	}
	return parenthesized(d.oneOf(a+" not in "+b, a+" not in "+b, a+" != "+b, "some "+a+" & "+b, "not lone "+a))
}

// addChains tells apart the atoms that joins reach from witnesses, which may be needed in one case or one state only.
func (g *generator) addChains() {
	g.write("sig Link { %sleft: %s Link, right: %s Link }", g.mutable(50), g.oneOf("one", "lone"), g.oneOf("one", "lone", "set"))
	g.write("sig Worn %s Link {}", g.oneOf("in", "extends"))
	g.scopeBetween(3, 5, "Link")
	chain := func() string {
		start := g.fresh("x")
		reached := []string{start}
		step := func() string {
			from, field := pick(g.dice, reached[len(reached)/2:]), g.oneOf("left", "right")
			if g.Style == Temporal && g.chance(15) {
				field = parenthesized(field + "'")
			}
			to := g.oneOf(from+"."+field, from+"."+field, parenthesized(field+"."+from))
			fresh := parenthesized("some", to, "-", parenthesized(strings.Join(reached, " + ")))
			claim := g.oneOf(fresh, fresh, fresh, parenthesized(to, "=", pick(g.dice, reached)))
			reached = append(reached, to)
			return claim + g.maybe(50, " and "+parenthesized(to, g.oneOf("in", "not in"), "Worn"))
		}
		return parenthesized("some", start+":", g.oneOf("Link", "Link", "Worn", "Link - Worn"), "|", g.several(2, 4, "and", step))
	}
	g.offer(func() string { return g.eitherWay(g.several(1, 2, g.oneOf("and", "and", "or"), chain)) })
}
