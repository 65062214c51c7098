package translate

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"temper/analysis"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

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
		x.commands = nil
		for _, c := range x.model.Commands {
			x.rewriteCommand(c)
		}
	}
}

func (x *moduleExporter) rewriteCommand(c *model.Command) {
	bounds := byBound(x.model, c)
	f, runsFunc := c.Target.(*model.Func)
	replaced := runsFunc && f.Implicit
	if len(bounds) == 0 {
		own := *c
		if own.Name, bounds = "", append(bounds, &own); !replaced {
			x.commands = append(x.commands, c)
			return
		}
	}
	formula := c.Formula
	if replaced {
		formula = x.translator.plainBody(c.Formula, false)
	}
	for _, bound := range bounds {
		bound.Formula, x.commands = formula, append(x.commands, bound)
	}
	if c.Syntax == nil {
		x.appendParagraph(x.commandsByBound(c, "{}", bounds))
		return
	}
	margin := marginAt(c.Span)
	commands := func(target string) string {
		return x.writer.lines(strings.ReplaceAll(x.commandsByBound(c, target, bounds), "\n", "\n"+margin))
	}
	if c.Syntax.Body == nil && !replaced {
		x.edit(source.Edit{Span: c.Span, Text: x.writer.comments(c.Span, margin) + commands(x.targetName(c))})
		return
	}
	// The body is given a name, so that it is written once for all bounds.
	name, keyword := x.bodyName(c), "pred "
	if x.added[name] = true; c.Check {
		keyword = "assert "
	}
	after := x.writer.lines("\n") + margin
	if replaced {
		body := x.writer.block(formula, c.Span)
		x.edit(source.Edit{Span: c.Span, Text: keyword + name + " " + body + after + commands(name)})
		return
	}
	head, tail := between(startOf(c.Span), c.Syntax.Body.Range()), between(c.Syntax.Body.Range(), endOf(c.Span))
	x.edit(
		source.Edit{Span: head, Text: x.writer.comments(head, margin) + keyword + name + " "},
		source.Edit{Span: tail, Text: after + x.writer.comments(tail, margin) + commands(name)})
}

func (x *moduleExporter) targetName(c *model.Command) string {
	if x.contested[c.Syntax.Target.Text] {
		return x.writer.name(c.Target)
	}
	return x.renamer.modern(c.Syntax.Target.Text)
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

// commandsByBound writes c once for each of its bounds.
func (x *moduleExporter) commandsByBound(c *model.Command, target string, bounds []*model.Command) string {
	var lines []string
	expect := ""
	switch {
	case c.Expect == 1 && len(bounds) > 1:
		lines = append(lines, "// `expect 1` is about these commands together: at least one has an answer.")
	case c.Expect != model.Unset:
		expect = fmt.Sprintf(" expect %d", c.Expect)
	}
	for _, bound := range bounds {
		lines = append(lines, fmt.Sprintf("%s%s: %s %s%s%s", x.label(c), bound.Name, c.Kind(), target, x.scopeText(bound), expect))
	}
	return strings.Join(lines, "\n")
}

func (x *moduleExporter) scopeText(c *model.Command) string {
	scopes := mapped(c.Scopes, func(given model.Scope) string { return sizeText(given) + " " + x.writer.name(given.Sig) })
	if c.BitWidth != model.Unset {
		scopes = append(scopes, fmt.Sprint(c.BitWidth, " Int"))
	}
	if c.MaxSeq != model.Unset {
		scopes = append(scopes, fmt.Sprint(c.MaxSeq, " seq"))
	}
	if c.MinSteps != model.Unset {
		scopes = append(scopes, sizeText(model.Scope{Size: c.MinSteps, UpTo: c.MaxSteps, Exactly: c.MinSteps == c.MaxSteps})+" steps")
	} else if c.MaxSteps != model.Unset {
		scopes = append(scopes, fmt.Sprint(c.MaxSteps, " steps"))
	}
	switch list := strings.Join(scopes, ", "); {
	case c.Overall != model.Unset && list != "":
		return fmt.Sprintf(" for %d but %s", c.Overall, list)
	case c.Overall != model.Unset:
		return fmt.Sprintf(" for %d", c.Overall)
	case list != "":
		return " for " + list
	}
	return ""
}

func sizeText(given model.Scope) string {
	text := fmt.Sprint(given.Size)
	if given.Exactly {
		text = "exactly " + text
	}
	switch {
	case given.UpTo == model.Unbounded && given.Step <= 1:
		text += ".."
	case given.UpTo != model.Unbounded && given.UpTo > given.Size:
		text += fmt.Sprint("..", given.UpTo)
	}
	if given.Step > 1 {
		text += fmt.Sprint(":", given.Step)
	}
	return text
}
