package modelgen

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
	"temper/translate"
)

// Root is the name of a generated model's first file. Each other starts at a line of fileMark and its name.
const (
	Root     = "model.als"
	fileMark = "-- file "
)

// Files splits a generated text into its files, by name.
func Files(text string) map[string]string {
	files, name := map[string]string{}, Root
	for line := range strings.Lines(text) {
		if next, starts := strings.CutPrefix(line, fileMark); starts {
			name = strings.TrimSpace(next)
		} else {
			files[name] += line
		}
	}
	return files
}

// Load analyses a generated text with all its files.
func Load(text string) *model.Model {
	files := Files(text)
	return translate.Load(syntax.Parse(source.NewFile(Root, files[Root])), func(path string) (*syntax.Parsed, error) {
		if text, exists := files[filepath.Base(path)]; exists && filepath.Base(filepath.Dir(path)) != "util" {
			return syntax.Parse(source.NewFile(path, text)), nil
		}
		return nil, fs.ErrNotExist
	})
}

// Respell writes a generated text without the spellings that reading could get wrong, and with the
// same meaning. Two encoders of one typed tree agree on such a fault; two spellings do not.
var Respell = strings.NewReplacer("twin'", "twin2", "(nought - ", "((0 + none) - ", "({0} - ", "((0 + none) - ").Replace

func (g *generator) writeModule(name string, lines ...string) {
	g.modules = append(append(g.modules, fileMark+name+".als"), lines...)
}

// addModules opens a parametric module once or twice, and one that opens it in turn.
func (g *generator) addModules() {
	parameters := []*family{pick(g.dice, g.families), pick(g.dice, g.families)}
	exact := !parameters[0].varies && !parameters[1].varies && !parameters[0].fixed && !parameters[1].fixed && g.chance(35)
	lines := []string{"module box[E]"}
	if exact {
		lines = []string{"module box[exactly E]", g.maybe(50, "open util/ordering[E]")}
	}
	lines = append(lines,
		fmt.Sprintf("%ssig Box { %sheld: %s E }", g.oneOf("", "one ", "lone "), g.mutable(50), g.oneOf("set", "lone", "one")),
		"private sig Lid in Box {}",
		"fun contents: set E { "+g.oneOf("Box.held", "Lid.held", "E - Box.held")+" }",
		"pred has[e: set E] { "+g.oneOf("e in contents", "some b: Box | b.held = e", "all b: Box | some b.held & e")+" }",
		g.maybe(50, "fact { "+g.oneOf("some Box", "lone held", "all disj a, b: Box | a.held != b.held", "E in Box.held")+" }"))
	g.writeModule("box", lines...)
	g.writeModule("shelf", "module shelf[T]", "open box[T]", "pred has[t: set T] { box/has[t] "+g.connective()+" "+g.multiplicity()+" Box }")
	for i, f := range parameters {
		alias := fmt.Sprint("b", i)
		if i == 1 && g.chance(50) {
			g.opens = append(g.opens, fmt.Sprintf("open shelf[%s] as %s", f.name, alias))
		} else if i == 0 || f != parameters[0] {
			g.opens = append(g.opens, fmt.Sprintf("open box[%s] as %s", f.name, alias))
			g.relations = append(g.relations, term{"(" + alias + "/contents)", []*family{f}})
		} else {
			continue
		}
		g.offerCalls(function{name: alias + "/has", parameters: [][]*family{{f}}})
	}
}

// addClassicModule opens a module in which a prime is part of a name. A root without Alloy 6 may use that name.
func (g *generator) addClassicModule() {
	g.opens = append(g.opens, "open classic")
	g.writeModule("classic", "module classic", "sig Old { twin, twin': "+g.oneOf("set", "lone")+" Old }", "pred alike { twin "+g.oneOf("=", "in")+" twin' }")
	g.offer(func() string {
		if g.Style == Temporal || g.chance(30) {
			return parenthesized(g.maybe(50, "not ") + "alike")
		}
		return parenthesized("twin", g.oneOf("=", "!=", "in"), "twin'")
	})
}
