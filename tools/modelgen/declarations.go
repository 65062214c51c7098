package modelgen

import (
	"fmt"
	"slices"
	"strings"
)

// signature is a declaration that waits for its fields.
type signature struct {
	name, head string
	family     *family
}

func (g *generator) declare() {
	g.integers = &family{name: "Int", members: []string{"Int"}}
	g.arithmetic = g.chance(35)
	g.timeless = true
	var signatures []signature
	for _, name := range []string{"A", "B", "C"}[:g.between(1, g.size(2, 3))] {
		signatures = append(signatures, g.hierarchy(name)...)
	}
	for range g.between(0, g.size(1, 2)) {
		signatures = append(signatures, g.subset())
	}
	g.extras()
	fields := make([][]string, len(signatures))
	for range g.between(1, g.size(2, 4)) {
		owner := g.IntN(len(signatures))
		fields[owner] = append(fields[owner], g.field(signatures[owner]))
	}
	for i, sig := range signatures {
		g.write("%s { %s }%s", sig.head, strings.Join(fields[i], ", "), g.appendedFact(sig))
	}
	if g.Style == Paper {
		g.declareState()
	}
	if g.Style == Temporal {
		over := pick(g.dice, g.families)
		g.write("var sig V in %s {}", over.name)
		over.members = append(over.members, "V", "V")
		g.changing = "V"
	}
	g.timeless = false
	for range g.between(0, 3) {
		g.function()
	}
	if g.chance(25) {
		g.write("fact { %s }", g.either(2))
	}
}

func (g *generator) size(tiny, usual int) int {
	if g.Tiny {
		return tiny
	}
	return usual
}

func (g *generator) mutable(percent int) string {
	if g.Style != Temporal {
		return ""
	}
	return g.maybe(percent, "var ")
}

func (g *generator) hierarchy(name string) []signature {
	f := &family{name: name}
	g.families = append(g.families, f)
	var signatures []signature
	var extend func(name, parent, mutable string, depth int)
	extend = func(name, parent, mutable string, depth int) {
		children := 0
		if depth > 0 && g.chance(g.size(30, 20*depth)) {
			children = g.between(1, g.size(2, 3))
		}
		mult := g.maybe(g.size(15, 25), g.oneOf("one ", "lone ", "some "))
		if children > 0 {
			mult = g.oneOf("", "", "abstract ", "abstract ", "some ")
		}
		switch single := mult == "one " || mult == "lone "; {
		case parent == "":
			f.fixed = single
		case single:
			f.ones++
		case mutable == "":
			f.children = append(f.children, name)
		}
		f.varies = f.varies || mutable != ""
		f.members = append(f.members, name)
		signatures = append(signatures, signature{name, mutable + mult + "sig " + name + parent, f})
		for i := range children {
			inner := g.mutable(10)
			// The Analyzer lets a static abstract signature change along with its only child.
			if mutable != "" && g.chance(85) || mult == "abstract " && children == 1 {
				inner = mutable
			}
			extend(fmt.Sprint(name, i), " extends "+name, inner, depth-1)
		}
	}
	extend(name, "", g.mutable(25), g.size(1, 2))
	return signatures
}

func (g *generator) subset() signature {
	f, name := pick(g.dice, g.families), g.fresh("S")
	parents := pick(g.dice, f.members)
	if other := pick(g.dice, pick(g.dice, g.families).members); other != parents && g.chance(25) {
		parents += " + " + other
	}
	head := g.mutable(50) + g.maybe(25, g.oneOf("one ", "lone ", "some ")) + "sig " + name + " in " + parents
	if strings.Contains(parents, "+") && g.chance(40) { // the Analyzer cannot solve `=` with one parent
		head = "sig " + name + " = " + parents
	}
	f.members = append(f.members, name)
	return signature{name, head, f}
}

// extras adds orderings, enumerations and strings.
func (g *generator) extras() {
	if f := g.families[0]; g.Style != Paper && !f.varies && !f.fixed && g.chance(25) {
		g.ordered = f
		g.opens = append(g.opens, fmt.Sprintf("open util/ordering[%s] as ord", f.name))
		g.relations = append(g.relations, term{"ord/next", []*family{f, f}}, term{"ord/prev", []*family{f, f}},
			term{"ord/first", []*family{f}}, term{"ord/last", []*family{f}})
	}
	if g.Tiny {
		return
	}
	if g.chance(12) {
		f := &family{name: "Hue", members: []string{"Hue", "Red", "Green", "Blue"}, fixed: true}
		g.families = append(g.families, f)
		g.write("enum Hue { Red, Green, Blue }")
		if g.ordered == nil && g.Style != Paper {
			g.relations = append(g.relations, term{"(Hue <: ordering/next)", []*family{f, f}})
		}
	}
	if g.chance(6) {
		g.strings = &family{name: "String", members: []string{"String", `"a"`, `"b"`, `"c"`}}
	}
}

// column picks the type of a column.
func (g *generator) column() *family {
	switch {
	case g.arithmetic && g.chance(g.size(20, 30)):
		return g.integers
	case g.strings != nil && g.chance(20):
		return g.strings
	}
	return pick(g.dice, g.families)
}

func (g *generator) columns(arity int) []*family {
	columns := make([]*family, arity)
	for i := range columns {
		columns[i] = g.column()
	}
	return columns
}

func (g *generator) field(owner signature) string {
	names, columns := []string{g.fresh("f")}, g.columns(1+g.IntN(g.size(11, 14))/10)
	var declaration string
	switch roll := g.IntN(100); {
	case roll < 8 && !g.Tiny && len(columns) == 1:
		declaration = g.mutable(40) + names[0] + ": seq " + g.member(columns[0])
		g.sequences = append(g.sequences, term{names[0], []*family{owner.family, columns[0]}})
		columns = []*family{g.integers, columns[0]}
	case roll < 14:
		declaration = names[0] + " = " + g.dependentBound(owner, columns)
	case roll < 24:
		declaration = g.mutable(50) + names[0] + ": " + g.setMultiplicity(columns) + g.dependentBound(owner, columns)
	case roll < 30:
		names = append(names, g.fresh("f"))
		declaration = g.mutable(50) + g.maybe(70, "disj ") + strings.Join(names, ", ") + ": " + g.setMultiplicity(columns) + g.arrows(columns, g.member)
	default:
		declaration = g.mutable(65) + names[0] + ": " + g.maybe(8, "disj ") + g.setMultiplicity(columns) + g.arrows(columns, g.member)
	}
	for _, name := range names {
		g.relations = append(g.relations, term{name, slices.Concat([]*family{owner.family}, columns)})
	}
	return declaration
}

func (g *generator) member(f *family) string {
	if g.chance(50) || f == g.strings {
		return f.name
	}
	return pick(g.dice, f.members)
}

// dependentBound mentions `this`, but no field, since only some fields are in scope there.
func (g *generator) dependentBound(owner signature, columns []*family) string {
	return g.arrowsWith(columns, func() string { return " -> " }, func(f *family) string {
		if f == owner.family {
			return "(" + f.name + g.oneOf(" - ", " - ", " & ") + "this)"
		}
		return g.member(f)
	})
}

func (g *generator) setMultiplicity(columns []*family) string {
	if len(columns) > 1 {
		return ""
	}
	return g.oneOf("", "one ", "lone ", "lone ", "some ", "set ", "set ", "set ")
}

// arrows writes a product with multiplicities.
func (g *generator) arrows(columns []*family, side func(*family) string) string {
	mult := func() string { return g.maybe(35, g.oneOf("one ", "lone ", "lone ", "some ", "set ")) }
	return g.arrowsWith(columns, func() string { return " " + mult() + "-> " + mult() }, side)
}

func (g *generator) arrowsWith(columns []*family, arrow func() string, side func(*family) string) string {
	if len(columns) == 1 {
		return side(columns[0])
	}
	split := g.between(1, len(columns)-1)
	return "(" + g.arrowsWith(columns[:split], arrow, side) + arrow() + g.arrowsWith(columns[split:], arrow, side) + ")"
}

func (g *generator) appendedFact(sig signature) string {
	if !g.chance(10) {
		return ""
	}
	relations, sequences := g.relations, g.sequences
	defer func() { g.relations, g.sequences, g.timeless = relations, sequences, true }()
	g.relations, g.sequences, g.timeless = nil, nil, g.Style != Temporal
	for _, r := range relations {
		if strings.HasPrefix(r.text, "f") {
			r.text = "@" + r.text
		}
		g.relations = append(g.relations, r)
	}
	return g.binding([]term{{"this", []*family{sig.family}}}, func() string { return " { " + g.either(1) + " }" })
}

// declareState adds the paper's mutable fields, in the global idiom or the local one.
func (g *generator) declareState() {
	g.opens = append(g.opens, "open trace[State]")
	var global []string
	for range g.between(1, g.size(1, 2)) {
		name, f := g.fresh("m"), pick(g.dice, g.families)
		mult := g.oneOf("set", "set", "set", "lone", "lone", "one")
		switch {
		case g.chance(50):
			global = append(global, fmt.Sprintf("%s: %s %s", name, mult, f.name))
			g.relations = append(g.relations, term{name, []*family{f}}, term{name, []*family{f}})
		default:
			holder := g.fresh("H")
			g.write("one sig %s { %s: %s %s -> State }", holder, name, f.name, mult)
			g.relations = append(g.relations, term{"(" + holder + "." + name + ")", []*family{f}})
		}
	}
	g.changing = g.relations[len(g.relations)-1].text
	g.stateParagraph = len(g.paragraphs)
	g.write("sig State { %s }", strings.Join(global, ", "))
}

func (g *generator) function() {
	f := function{name: g.fresh("p")}
	var parameters []term
	var declared []string
	for range g.between(0, 2) {
		parameter := term{g.fresh("x"), g.columns(1 + g.IntN(5)/4)}
		parameters, f.parameters = append(parameters, parameter), append(f.parameters, parameter.columns)
		declared = append(declared, parameter.text+": "+g.setMultiplicity(parameter.columns)+g.arrows(parameter.columns, topLevel))
	}
	head := f.name + "[" + strings.Join(declared, ", ") + "]"
	g.paragraphs = append(g.paragraphs, g.binding(parameters, func() string {
		if g.chance(50) {
			return "pred " + head + " { " + g.formula(2) + " }"
		}
		f.result = g.columns(1 + g.IntN(4)/3)
		return "fun " + head + ": " + g.setMultiplicity(f.result) + g.arrows(f.result, topLevel) + " { " + g.expression(f.result, 2) + " }"
	}))
	g.functions = append(g.functions, f)
}

func topLevel(f *family) string { return f.name }
