package modelgen

import (
	"fmt"
	"strings"
)

func (g *generator) commands() {
	scope := g.scope()
	for range g.Commands {
		if !g.Tiny {
			scope = g.scope()
		}
		if len(g.formulas) > 0 && g.chance(65) {
			g.write("%s for %s", g.featuredCommand(), scope)
		} else if g.chance(60) {
			g.write("run { %s } for %s", g.goal(), scope)
		} else {
			g.write("check { %s } for %s", g.claim(), scope)
		}
	}
}

// goal conjoins enough formulas to be unsatisfiable about half of the time.
func (g *generator) goal() string {
	conjunction := func() string {
		parts := make([]string, g.between(1, 3))
		for i := range parts {
			parts[i] = g.opening(g.between(1, 3))
		}
		if g.Style != Static && g.chance(60) {
			parts[0] = g.change()
		}
		return strings.Join(parts, " and ")
	}
	if !g.chance(12) {
		return conjunction()
	}
	variable := term{g.fresh("r"), g.columns(g.between(1, 2))}
	for i, f := range variable.columns {
		if f == g.integers && (g.Tiny || i > 0) {
			variable.columns[i] = g.families[0]
		}
	}
	declared := g.setMultiplicity(variable.columns) + g.arrows(variable.columns, g.member)
	return "some " + variable.text + ": " + declared + " | " + g.binding([]term{variable}, conjunction)
}

// change needs a trace of several states, which random formulas seldom do.
func (g *generator) change() string {
	next, later := "after", "eventually"
	if g.Style == Paper {
		next, later = "X", "F"
	}
	flag := "some " + g.changing
	flips := fmt.Sprintf("((%s) iff %s (not %[1]s))", flag, g.oneOf(next, next, later))
	return g.oneOf(flips, flips, parenthesized(next, flips), parenthesized(flips, "and", next, flips))
}

func (g *generator) claim() string {
	if g.Style != Static && g.chance(40) {
		return g.change() + " implies " + g.opening(3)
	}
	if g.chance(30) {
		return g.opening(3)
	}
	return g.opening(2) + g.oneOf(" implies ", " or ") + g.either(2)
}

// either is a formula that is seldom false in every instance.
func (g *generator) either(depth int) string {
	return "(" + g.opening(depth) + " or " + g.formula(depth) + ")"
}

// opening is a formula for the top of a paragraph. In the paper's style it always has a letter,
// since only then may the paragraph leave out the states of mutable fields.
func (g *generator) opening(depth int) string {
	if g.Style == Static || g.timeless || g.Style == Temporal && g.chance(40) {
		return g.formula(depth)
	}
	return g.temporal(depth)
}

func (g *generator) scope() string {
	var parts []string
	for _, f := range g.families {
		if f.fixed || !g.Tiny && g.chance(55) {
			continue
		}
		size := max(g.between(1, g.size(2, 3)), f.ones)
		if !g.Tiny && g.chance(8) {
			size = g.between(0, 4)
		}
		parts = append(parts, fmt.Sprint(g.exactly(f), g.rangeFrom(size, 3), " ", f.name))
	}
	for _, f := range g.families {
		for _, child := range f.children {
			if !g.Tiny && g.chance(15) {
				parts = append(parts, fmt.Sprint(g.exactly(f), g.between(0, 2), " ", child))
			}
		}
	}
	for _, scope := range g.scopes {
		if part := scope(); part != "" {
			parts = append(parts, part)
		}
	}
	parts = append(parts, g.builtinScopes()...)
	if len(parts) == 0 {
		return fmt.Sprint(g.between(1, 3))
	}
	return fmt.Sprint(g.between(1, 3), " but ", strings.Join(parts, ", "))
}

// rangeFrom is a size, or with the feature for ranges often one that starts there.
func (g *generator) rangeFrom(size, largest int) string {
	if !g.ranges || size >= largest || g.chance(40) {
		return fmt.Sprint(size)
	}
	return fmt.Sprint(size, "..", g.between(size+1, largest), g.maybe(25, ":2"))
}

func (g *generator) exactly(f *family) string {
	if f.varies {
		return ""
	}
	if f.ordered {
		return g.maybe(80, "exactly ")
	}
	return g.maybe(g.size(50, 25), "exactly ")
}

func (g *generator) builtinScopes() (parts []string) {
	switch {
	case g.Tiny:
		parts = append(parts, "2 Int")
	case len(g.widths) > 0:
		parts = append(parts, pick(g.dice, g.widths)+" Int")
	case g.chance(80):
		parts = append(parts, g.oneOf("0", "1", "2", "2", "3", "3", "3", "3", "3", "3", "3", "3", "4", "5")+" Int")
	}
	if len(g.sequences) > 0 && g.chance(40) {
		parts = append(parts, fmt.Sprint(g.between(0, 3), " seq"))
	}
	if g.strings != nil && g.chance(40) {
		parts = append(parts, fmt.Sprint("exactly ", g.between(3, 4), " String"))
	}
	longest := g.between(g.size(2, 1), g.size(3, 4))
	longest += g.longer
	switch {
	case g.Style == Paper && g.ranges && !g.ExactStates && g.chance(70):
		parts = append(parts, g.rangeFrom(g.between(1, 3), 5)+" State")
	case g.Style == Paper && (g.ExactStates || g.chance(15)):
		parts = append(parts, fmt.Sprint("exactly ", longest, " State"))
	case g.Style == Paper:
		parts = append(parts, fmt.Sprint(longest, " State"))
	case g.Style == Temporal && g.chance(20):
		parts = append(parts, fmt.Sprint(g.between(1, longest), "..", longest, " steps"))
	case g.Style == Temporal:
		parts = append(parts, fmt.Sprint(longest, " steps"))
	}
	return parts
}
