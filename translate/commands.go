package translate

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"temper/analysis"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/internal/source"
)

// maxBounds limits the commands that one command is written as.
const maxBounds = 1000

// rewriteCommands makes the commands of a model with a trace mean to the Analyzer what they mean to Temper.
func (x *moduleExporter) rewriteCommands() {
	module := x.writer.module
	var written []*ast.Command
	for _, p := range module.Syntax.Paragraphs {
		if c, ok := p.(*ast.Command); ok {
			written = append(written, c)
		}
	}
	for i, c := range written {
		if module != x.model.Root {
			x.remove(c.Span, "A command is left out: only those of the root module are run.")
		} else if i+1 < len(written) && written[i+1].FollowUp {
			x.edit(source.Edit{Span: startOf(c.Span).To(startOf(written[i+1].Span))}) // `a => b` is the one command b
		}
	}
	if module == x.model.Root {
		for _, c := range x.model.Commands {
			x.rewriteCommand(c)
		}
	}
}

func (x *moduleExporter) rewriteCommand(c *model.Command) {
	bounds := stateBounds(x.model, c)
	if c.Syntax == nil {
		x.appendParagraph(x.commandsByBound(c, "{}", bounds))
		return
	}
	f, runsFunc := c.Target.(*model.Func)
	replaced := runsFunc && f.Implicit
	if len(bounds) == 0 && !replaced {
		return
	}
	margin := marginAt(c.Span)
	commands := func(target string) string {
		return x.writer.lines(strings.ReplaceAll(x.commandsByBound(c, target, bounds), "\n", "\n"+margin))
	}
	if c.Syntax.Body == nil && !replaced {
		x.edit(source.Edit{Span: c.Span, Text: x.writer.comments(c.Span, margin) + commands(x.renamer.modern(c.Syntax.Target.Text))})
		return
	}
	// The body is given a name, so that it is written once for all bounds.
	name, keyword := x.bodyName(c), "pred "
	if c.Check {
		keyword = "assert "
	}
	after := x.writer.lines("\n") + margin
	if replaced {
		body := x.writer.block(x.translator.plainBody(c.Formula, false), c.Span)
		x.edit(source.Edit{Span: c.Span, Text: keyword + name + " " + body + after + commands(name)})
		return
	}
	head, tail := between(startOf(c.Span), c.Syntax.Body.Range()), between(c.Syntax.Body.Range(), endOf(c.Span))
	x.edit(
		source.Edit{Span: head, Text: x.writer.comments(head, margin) + keyword + name + " "},
		source.Edit{Span: tail, Text: after + x.writer.comments(tail, margin) + commands(name)})
}

// stateBounds lists the numbers of states that the checker tries for a command. It is empty if the
// command's own scope says it all, or is wrong.
func stateBounds(m *model.Model, c *model.Command) (bounds []int) {
	state := m.Trace.State
	whole, err := scope.Resolve(m, c, nil)
	if err != nil || slices.ContainsFunc(c.Scopes, func(given model.Scope) bool { return given.Sig == state && given.Exactly }) {
		return nil
	}
	most := whole.Sizes[state].Size
	if most > maxBounds {
		fail(c.Span, "too-large", "this would be written as one command for each of %d bounds, and the limit is %d", most, maxBounds)
	}
	for states := 1; states <= most; states++ {
		// A scope that had to be raised was too small for the model's own declarations.
		if tried, err := scope.Resolve(m, c, map[*model.Sig]int{state: states}); err == nil && tried.Sizes[state].Size == states {
			bounds = append(bounds, states)
		}
	}
	return bounds
}

// label is the command's name, as a name that can be declared.
func (x *moduleExporter) label(c *model.Command) string {
	return x.renamer.modern(strings.ReplaceAll(path.Base(c.Name), "$", ""))
}

func (x *moduleExporter) bodyName(c *model.Command) string {
	label := x.label(c)
	inUse := slices.ContainsFunc(analysis.Visible(x.model, nil), func(o model.Object) bool { return x.renamer.modern(o.Declaration().Name) == label }) ||
		slices.ContainsFunc(x.model.Commands[:c.Index], func(other *model.Command) bool { return x.label(other) == label })
	if inUse || c.Syntax.Label == nil {
		return x.renamer.fresh(label)
	}
	return label
}

// commandsByBound writes c once for each bound, or once with its own scope if there are none.
func (x *moduleExporter) commandsByBound(c *model.Command, target string, bounds []int) string {
	var lines []string
	expect := ""
	switch {
	case c.Expect == 1 && len(bounds) > 1:
		lines = append(lines, "// `expect 1` is about these commands together: at least one has an answer.")
	case c.Expect != model.Unset:
		expect = fmt.Sprintf(" expect %d", c.Expect)
	}
	for _, states := range bounds {
		lines = append(lines, fmt.Sprintf("%s_%d: %s %s%s%s", x.label(c), states, c.Kind(), target, x.scopeText(c, states), expect))
	}
	if len(bounds) == 0 {
		lines = append(lines, fmt.Sprintf("%s: %s %s%s%s", x.label(c), c.Kind(), target, x.scopeText(c, 0), expect))
	}
	return strings.Join(lines, "\n")
}

// scopeText writes the scope of c with so many states, or as it is if that is 0.
func (x *moduleExporter) scopeText(c *model.Command, states int) string {
	var scopes []string
	state, overall := x.model.Trace.State, c.Overall
	if states > 0 {
		scopes = append(scopes, fmt.Sprintf("%d %s", states, x.writer.name(state)))
	}
	if c.Syntax != nil {
		for _, written := range c.Syntax.Scopes {
			ofState := slices.ContainsFunc(c.Scopes, func(s model.Scope) bool { return s.Span == written.Span && s.Sig == state })
			if !ofState || states == 0 {
				scopes = append(scopes, between(startOf(written.Span), written.Name.Span).Text()+x.scopeName(written.Name))
			}
		}
	}
	if states > 0 && overall == model.Unset && len(c.Scopes) == 0 {
		// Naming one signature ends the default scope, and an overall scope also bounds sequences.
		overall = scope.DefaultSize
		if c.MaxSeq == model.Unset && (c.BitWidth == model.Unset || c.BitWidth > 3) && x.hasSequences() {
			scopes = append(scopes, "4 seq")
		}
	}
	switch list := strings.Join(scopes, ", "); {
	case overall != model.Unset && list != "":
		return fmt.Sprintf(" for %d but %s", overall, list)
	case overall != model.Unset:
		return fmt.Sprintf(" for %d", overall)
	case list != "":
		return " for " + list
	}
	return ""
}

func (x *moduleExporter) scopeName(name *ast.Name) string {
	if x.model.Root.Syntax.Classic {
		return x.renamer.modern(name.Text)
	}
	return name.Text
}

func (x *moduleExporter) hasSequences() bool {
	return slices.ContainsFunc(userFiles(x.model), func(module *model.Module) bool { return strings.Contains(module.Syntax.Source.Text, "seq") })
}
