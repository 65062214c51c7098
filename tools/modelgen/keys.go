package modelgen

import (
	"fmt"
	"slices"
	"strings"
)

// These features use sets that the declarations keep to one atom, beside sets that only look so. They often compare
// a formula with the same one spelt out by quantifiers, which differs in some instance if a key is taken wrongly.

// addLookups asks whether products are in a relation, with factors that may be empty or hold several atoms.
func (g *generator) addLookups() {
	g.write("sig Row { sure: one Row, %sperhaps: lone Row, many: set Row, %sgrid: Row -> Row }", g.mutable(40), g.mutable(40))
	g.scopeBetween(2, 3, "Row")
	g.offer(func() string {
		x, y := g.fresh("x"), g.fresh("x")
		factors, atoms, declared := make([]string, g.between(2, 3)), []string{}, []string{}
		for i := range factors {
			factors[i] = fmt.Sprintf(g.oneOf("%s", "%s.sure", "%s.perhaps", "%s.perhaps", "%s.many", "%s.perhaps.sure", "%s.many.sure", "sure.%s",
				"%s.~perhaps", "%s.(sure ++ perhaps)", "%s.(sure ++ many)", "%s.(sure + perhaps)", "(%s.many & Row.sure)"), g.oneOf(x, y))
			atoms = append(atoms, g.fresh("x"))
			declared = append(declared, atoms[i]+": "+factors[i])
		}
		product, relation := strings.Join(factors, " -> "), g.oneOf("many", "perhaps", x+".grid", "(Row -> "+y+".many)")
		if len(factors) == 3 {
			product = fmt.Sprintf(g.oneOf("%s -> %s -> %s", "(%s -> %s) -> %s", "%s -> (%s -> %s)"), factors[0], factors[1], factors[2])
			relation = g.oneOf("grid", "grid", "(many -> Row - grid)")
		}
		spelt := parenthesized("all", strings.Join(declared, ", "), "|", strings.Join(atoms, " -> "), "in", relation)
		other := g.oneOf(spelt, spelt, spelt, parenthesized(g.multiplicity(), relation), parenthesized(g.multiplicity(), factors[0]))
		body := parenthesized(parenthesized(product, "in", relation), g.oneOf("iff", "iff not", "implies", "and not", "or not"), other)
		return parenthesized(g.oneOf("all", "some"), x+",", y+": Row |", body)
	})
}

// addDerivedKeys counts relations that are made from functions, injections and witnesses with multiplicities.
func (g *generator) addDerivedKeys() {
	g.write("sig Cell {}")
	g.write("one sig Sheet { %sonto, along: Cell -> lone Cell, %sfrom, back: Cell lone -> Cell, loose: Cell -> Cell }", g.mutable(40), g.mutable(40))
	g.scopeBetween(2, 3, "Cell")
	g.widths = append(g.widths, "3", "4", "4")
	g.offer(func() string {
		cell, witness := g.fresh("x"), g.fresh("r")
		leaves := []string{"(Sheet.onto)", "(Sheet.along)", "(Sheet.from)", "(Sheet.back)", "(" + cell + " -> Cell)", "(Cell -> " + cell + ")", "(Sheet.loose)"}
		declared := cell + ": Cell"
		if g.chance(30) {
			declared += ", " + witness + ": Cell " + g.oneOf("-> lone", "-> one", "lone ->", "one -> one", "-> some", "->") + " Cell"
			leaves = append(leaves, slices.Repeat([]string{witness}, 6)...)
		}
		relation := g.derived(leaves)
		if g.chance(10) {
			declared += ", " + witness + "s: seq Cell"
			relation = g.oneOf("(~"+witness+"s."+witness+"s)", "("+witness+"s.Cell <: "+witness+"s)", "(~"+witness+"s)", witness+"s")
		}
		a, b := g.fresh("x"), g.fresh("x")
		same := func(counted, spelt string) string {
			return parenthesized("#"+counted, g.oneOf("=", "!=", "<", ">="), g.oneOf(spelt, spelt, spelt, g.literal()))
		}
		sizes := func(r string) string {
			return same(r, fmt.Sprintf("#{ %s: (%[3]s).univ, %[2]s: univ.(%[3]s) | %[1]s -> %[2]s in %[3]s }", a, b, r))
		}
		if image := parenthesized(g.oneOf(cell+"."+relation, relation+"."+cell)); g.chance(25) {
			return parenthesized("some", declared, "|", same(image, fmt.Sprintf("#{ %s: Cell | %[1]s in %s }", a, image)))
		}
		return parenthesized("some", declared, "|", sizes(relation), g.oneOf("and", "or"), sizes("~"+relation))
	})
}

// derived is a binary relation whose keys follow, or do not, from those of two leaves.
func (g *generator) derived(leaves []string) string {
	first, second := g.IntN(len(leaves)), g.IntN(len(leaves))
	if g.chance(70) { // leaves with the same key stand in pairs
		second = min(first^1, len(leaves)-1)
	}
	turned := g.maybe(25, "~")
	return parenthesized(turned+leaves[first], g.oneOf("++", "++", "++", "++", ".", "&", "+", "-"), g.oneOf(turned, turned, turned, "~")+leaves[second])
}
