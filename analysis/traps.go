package analysis

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// warnOfLabels marks `run p { ... }` where p is a predicate or an assertion that the command leaves out.
func (c *checker) warnOfLabels() {
	for _, command := range c.model.Commands {
		syntax := command.Syntax
		if syntax == nil || syntax.Label == nil || syntax.Body == nil || syntax.Label.Span.Start < syntax.Keyword.Start || command.Formula == nil {
			continue
		}
		if namesakes := c.namesakes(command.Name); len(namesakes) > 0 && !c.callsAny(command, namesakes) {
			c.report(labelTrap(command, namesakes))
		}
	}
}

// namesakes are the user's predicates and assertions that the root module knows by a name.
func (c *checker) namesakes(name string) (found []model.Object) {
	for _, module := range c.model.Root.Nameable {
		found = append(found, filter(module.Names[name], func(o model.Object) bool {
			f, isFunc := o.(*model.Func)
			_, isAssert := o.(*model.Assert)
			return (isAssert || isFunc && f.Result == nil) && !module.Builtin && (module == c.model.Root || !o.Declaration().Private)
		})...)
	}
	return found
}

// callsAny counts the facts too: a run may be named after an event that they allow.
func (c *checker) callsAny(command *model.Command, objects []model.Object) (calls bool) {
	model.Reach(func(e *model.Expr) {
		calls = calls || e.Op == model.Call && slices.ContainsFunc(objects, func(o model.Object) bool { return o.Declaration().NameSpan == e.Func.NameSpan })
	}, append(c.commonFormulas(), command.Formula)...)
	return calls
}

func labelTrap(command *model.Command, namesakes []model.Object) *source.Diagnostic {
	targets := func(o model.Object) bool {
		_, isAssert := o.(*model.Assert)
		return isAssert == command.Check
	}
	namesake := preferring(namesakes, targets)[0]
	kind, verb := "predicate", "run"
	if _, isAssert := namesake.(*model.Assert); isAssert {
		kind = "assertion"
	}
	if command.Check {
		verb = "checked"
	}
	d := warning(command.NameSpan, "label-not-call", "`%s` is only a label here: the block is %s, and the %s `%[1]s` is not", command.Name, verb, kind)
	d.Related = []source.Note{{Span: namesake.Declaration().NameSpan, Message: "the " + kind + " is declared here"}}
	if block, ok := command.Syntax.Body.(*ast.Block); ok && len(block.Items) == 0 && len(filter(namesakes, targets)) == 1 {
		rest := source.Span{File: block.Span.File, Start: command.NameSpan.End, End: block.Span.End}
		if !slices.ContainsFunc(command.Module.Syntax.Comments, rest.Covers) {
			d.Fixes = []source.Fix{{Title: "Remove the empty block, to " + command.Kind() + " the " + kind, Edits: []source.Edit{{Span: rest}}}}
		}
	}
	return d
}
