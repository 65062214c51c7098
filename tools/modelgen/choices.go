package modelgen

import "strings"

// addManyBindings has existentials with several variables where no one witness serves: for each atom, in each state, and in both polarities.
func (g *generator) addManyBindings() {
	g.write("sig Spot { %shop: %s Spot }", g.mutable(60), g.oneOf("set", "set", "lone"))
	g.scopeBetween(3, 4, "Spot")
	g.widths = append(g.widths, "2", "3")
	g.offer(func() string {
		from := g.fresh("x")
		route := func() string {
			return g.sometime(g.oneOf(g.route(from), g.route(from), g.route(from), g.addends(from)))
		}
		plain := parenthesized(g.multiplicity(), g.oneOf(from+".hop", "hop."+from, from+".hop - "+from))
		body := g.oneOf(route(), parenthesized(route(), g.connective(), plain), parenthesized(route(), g.oneOf("iff", "and not", "implies"), route()),
			parenthesized(route(), "=>", plain, "else not", plain))
		return g.eitherWay(parenthesized(g.oneOf("some Spot and", "not lone Spot and", "some hop and"), parenthesized(g.oneOf("all", "all", "all", "no", "one"), from+": Spot |", body)))
	})
}

// route quantifies over the stops of a path from a spot.
func (g *generator) route(from string) string {
	stops := []string{g.fresh("x"), g.fresh("x"), g.fresh("x")}[:g.between(2, 3)]
	declared := g.maybe(50, "disj ") + strings.Join(stops, ", ") + ": " + g.oneOf("Spot", "Spot", "Spot - "+from, "Spot.hop")
	if g.chance(25) {
		declared = strings.Join(stops[1:], ", ") + ": Spot, " + stops[0] + ": " + g.oneOf(stops[1]+".hop", "Spot - "+stops[1])
	}
	legs, last := make([]string, len(stops)), from
	for i, stop := range stops {
		legs[i], last = parenthesized(stop, g.oneOf("in", "in", "in", "=", "not in"), last+".hop"), stop
	}
	path := parenthesized(strings.Join(legs, " and "), "and", g.sometime(parenthesized(last, g.oneOf("=", "!="), g.oneOf(from, from+".hop"))))
	return parenthesized(g.oneOf("some "+declared+" |", "some "+declared+" |", "no "+declared+" |", "not all "+declared+" | not"), path)
}

// addends quantifies over integers whose sum may overflow.
func (g *generator) addends(from string) string {
	a, b := g.fresh("x"), g.fresh("x")
	total := parenthesized("integer/plus["+a+", "+b+"]", g.comparator(), "#"+from+".hop")
	return parenthesized(g.oneOf("some", "some", "no"), a+",", b+": Int |", total, "and", a, g.comparator(), b, "and", b, ">", g.literal())
}
