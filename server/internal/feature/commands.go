package feature

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"temper/analysis"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// defaultScope and defaultSteps are what a command gets when it names no bound.
const (
	defaultScope = 3
	defaultSteps = 10
)

// Verdicts tells whether a command is known to have an instance or counterexample.
type Verdicts func(*model.Command) (found, known bool)

func insertion(file *source.File, offset int, text string) source.Edit {
	return source.Edit{Span: point(file, offset), Text: text}
}

func newAction(kind ActionKind, title string, edits ...source.Edit) Action {
	return Action{Kind: kind, Fix: source.Fix{Title: title, Edits: edits}}
}

// addCheck offers a command for an assertion that has none, with the scope of the file's last check.
func addCheck(m *model.Model, offset int) []Action {
	file := rootFile(m)
	at := slices.IndexFunc(m.Root.Asserts, func(a *model.Assert) bool { return a.Span.Touches(file, offset) })
	if at < 0 {
		return nil
	}
	assertion := m.Root.Asserts[at]
	if !slices.Contains(m.Root.Names[assertion.Name], model.Object(assertion)) || !syntax.IsName(assertion.NameSpan.Text(), true) {
		return nil
	}
	scope := fmt.Sprint("for ", defaultScope)
	for _, c := range m.Commands {
		if c.Target == model.Object(assertion) {
			return nil
		}
		if c.Check && c.Syntax != nil && size(scopeSpan(c.Syntax)) > 0 && !hasErrorIn(m, c.Span) {
			scope = "for " + scopeSpan(c.Syntax).Text()
		}
	}
	command := "check " + assertion.NameSpan.Text() + " " + scope
	return []Action{newAction(QuickFix, "Add `"+words(command)+"`", insertion(file, afterComment(m.Root.Syntax, assertion.Span.End), lineEnd(file)+command))}
}

func hasErrorIn(m *model.Model, span source.Span) bool {
	return slices.ContainsFunc(m.Diagnostics, func(d source.Diagnostic) bool { return d.Severity == source.Error && overlaps(d.Span, span) })
}

// afterComment skips a comment that follows offset on its line.
func afterComment(file *ast.File, offset int) int {
	for _, comment := range file.Comments {
		if comment.Start >= offset && strings.Trim(file.Source.Text[offset:comment.Start], " \t") == "" {
			return comment.Start + len(strings.TrimRight(comment.Text(), "\r\n"))
		}
	}
	return offset
}

// lineEnd is the way the file ends its first line.
func lineEnd(file *source.File) string {
	if end := lineBreak.FindString(file.Text); end != "" {
		return end
	}
	return "\n"
}

func commandActions(m *model.Model, offset int, verdicts Verdicts) []Action {
	for _, c := range m.Commands {
		if c.Syntax != nil && c.Syntax.Span.Touches(rootFile(m), offset) && !hasErrorIn(m, c.Syntax.Span) {
			return slices.Concat(addExpect(c, verdicts), raiseTime(m, c), raiseSizes(m, c))
		}
	}
	return nil
}

func addExpect(c *model.Command, verdicts Verdicts) []Action {
	found, known := verdicts(c)
	outcome := 0
	if found {
		outcome = 1
	}
	written, clause := c.Syntax, fmt.Sprint("expect ", outcome)
	switch {
	case !known || c.Expect == outcome:
		return nil
	case written.Expect != nil:
		return []Action{newAction(QuickFix, "Change to `"+clause+"`", setNumber(written.Expect, outcome))}
	}
	return []Action{newAction(QuickFix, "Add `"+clause+"`", insertion(written.Span.File, written.Span.End, " "+clause))}
}

func setNumber(number *ast.Number, value int) source.Edit {
	return source.Edit{Span: number.Span, Text: strconv.Itoa(value)}
}

func upperEnd(scope *ast.Scope) *ast.Number {
	if scope.Ranged {
		return scope.To
	}
	return scope.From
}

// raiseTime offers traces half as long again.
func raiseTime(m *model.Model, c *model.Command) []Action {
	name, length := "steps", defaultSteps
	isTime := func(scope *ast.Scope) bool { return scope.Name.Text == "steps" }
	if m.Trace != nil {
		if !isFree(m.Trace.State) {
			return nil
		}
		name, length = analysis.NameOf(m, m.Root, m.Trace.State), defaultScope
		if c.Overall != model.Unset {
			length = c.Overall
		}
		isTime = func(scope *ast.Scope) bool { return scopedSig(c, scope) == m.Trace.State }
	} else if !hasVar(m) {
		return nil
	}
	longer := func(n int) int { return n + max(1, n/2) }
	title := func(n int) string { return fmt.Sprintf("Raise the bound to %d %s", longer(n), name) }
	if at := slices.IndexFunc(c.Syntax.Scopes, isTime); at >= 0 {
		end := upperEnd(c.Syntax.Scopes[at])
		if end == nil {
			return nil
		}
		return []Action{newAction(Refactor, title(end.Value), setNumber(end, longer(end.Value)))}
	}
	lead := ", "
	if len(c.Syntax.Scopes) == 0 {
		lead = when(c.Syntax.Overall == nil, fmt.Sprint(" for ", defaultScope)) + " but "
	}
	scope := scopeSpan(c.Syntax)
	return []Action{newAction(Refactor, title(length), insertion(scope.File, scope.End, fmt.Sprint(lead, longer(length), " ", name)))}
}

// raiseSizes offers one more atom: of the overall scope if there is one, or else of each signature.
func raiseSizes(m *model.Model, c *model.Command) []Action {
	written := c.Syntax
	if overall := written.Overall; overall != nil {
		return []Action{newAction(Refactor, fmt.Sprint("Raise the scope to ", overall.Value+1), setNumber(overall, overall.Value+1))}
	}
	scope := scopeSpan(written)
	if len(written.Scopes) == 0 {
		raised := insertion(scope.File, scope.End, fmt.Sprint(" for ", defaultScope+1))
		return []Action{newAction(Refactor, fmt.Sprint("Raise the scope to ", defaultScope+1), raised)}
	}
	if len(c.Scopes) == 0 {
		raised := insertion(scope.File, scope.Start, fmt.Sprint(defaultScope+1, " but "))
		return []Action{newAction(Refactor, fmt.Sprint("Raise the scope to ", defaultScope+1), raised)}
	}
	var actions []Action
	for _, scope := range written.Scopes {
		sig, end := scopedSig(c, scope), upperEnd(scope)
		// A child's scope has to fit within its parent's.
		if sig != nil && end != nil && sig.Parent == model.Univ && isFree(sig) && (m.Trace == nil || sig != m.Trace.State) {
			title := fmt.Sprintf("Raise the scope to %d %s", end.Value+1, scope.Name.Text)
			actions = append(actions, newAction(Refactor, title, setNumber(end, end.Value+1)))
		}
	}
	return actions
}

func scopedSig(c *model.Command, written *ast.Scope) *model.Sig {
	for _, scope := range c.Scopes {
		if written.Span.Covers(scope.Span) {
			return scope.Sig
		}
	}
	return nil
}

// isFree reports whether the declarations leave the size of a signature to the scope.
func isFree(sig *model.Sig) bool {
	if sig.Builtin || sig.Mult == ast.MultOne || sig.Mult == ast.MultLone {
		return false
	}
	return !sig.Abstract || len(sig.Children) == 0 || slices.ContainsFunc(sig.Children, isFree)
}
