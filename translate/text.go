package translate

import (
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/printer"
	"temper/internal/source"
)

const (
	lineWidth = 100
	maxText   = 1_000_000 // characters of one written formula
	indent    = "  "
)

// writer puts typed trees into the text of one module.
type writer struct {
	model     *model.Model
	module    *model.Module
	sig       *model.Sig
	around    map[string]bool                          // the names of the variables in scope
	contested map[string]bool                          // names to qualify, though they have no rival yet
	analyzer  bool                                     // the text is for the Analyzer
	rename    func(o model.Object, name string) string // may be nil
}

func (w writer) options(margin int) printer.Options {
	return printer.Options{Width: lineWidth - margin, Limit: maxText, Name: w.name, Module: w.module, Sig: w.sig, Around: w.around, Analyzer: w.analyzer}
}

// formula prints e with margin before each line but the first.
func (w writer) formula(e *model.Expr, margin string) string {
	text, complete := printer.Whole(w.withParameters(e), w.options(min(len(margin), lineWidth/2)))
	if !complete {
		failTooLong(e.Span)
	}
	return w.lines(strings.ReplaceAll(text, "\n", "\n"+margin))
}

func failTooLong(span source.Span) {
	fail(span, "too-large", "written out in plain Alloy, this has more than %d characters", maxText)
}

// block prints e in braces, to replace what is at old. The comments there come first.
func (w writer) block(e *model.Expr, old source.Span) string {
	outer := marginAt(old)
	inner := outer + indent
	return "{" + w.lines("\n"+inner) + w.comments(old, inner) + w.formula(e, inner) + w.lines("\n"+outer) + "}"
}

// comments repeats those within a span, each followed by a new line and the margin.
func (w writer) comments(within source.Span, margin string) string {
	var text strings.Builder
	for _, comment := range w.module.Syntax.Comments {
		if within.Covers(comment) {
			text.WriteString(strings.TrimRight(comment.Text(), "\r\n") + w.lines("\n") + margin)
		}
	}
	return text.String()
}

// lines gives new text the line ends of the file.
func (w writer) lines(text string) string {
	file := w.module.Syntax.Source.Text
	switch at := strings.IndexAny(file, "\r\n"); {
	case at < 0 || file[at] == '\n':
		return text
	case strings.HasPrefix(file[at:], "\r\n"):
		return strings.ReplaceAll(text, "\n", "\r\n")
	}
	return strings.ReplaceAll(text, "\n", "\r")
}

// marginAt is the indentation of the line on which a span starts.
func marginAt(span source.Span) string {
	before := span.File.Text[:span.Start]
	line := before[strings.LastIndexAny(before, "\r\n")+1:]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

func startOf(span source.Span) source.Span {
	return source.Span{File: span.File, Start: span.Start, End: span.Start}
}

func endOf(span source.Span) source.Span {
	return source.Span{File: span.File, Start: span.End, End: span.End}
}

func between(first, last source.Span) source.Span {
	return source.Span{File: first.File, Start: first.End, End: last.Start}
}

// bodySpan is where the braces of a paragraph and what they hold are.
func (p paragraph) bodySpan() source.Span {
	for _, written := range p.module().Syntax.Paragraphs {
		if !written.Range().Covers(p.span()) {
			continue
		}
		var body ast.Expr
		switch written := written.(type) {
		case *ast.Fact:
			body = written.Body
		case *ast.Assert:
			body = written.Body
		case *ast.Command:
			body = written.Body
		case *ast.Sig:
			body = written.Fact
		}
		if body != nil {
			return body.Range()
		}
	}
	return p.body.Span
}

// parentOf finds the expression written at a span, and the node around it.
func parentOf(file *ast.File, span source.Span) (written ast.Expr, parent ast.Node) {
	ast.Inspect(file, func(n ast.Node) bool {
		if written != nil || !n.Range().Covers(span) {
			return false
		}
		if e, ok := n.(ast.Expr); ok && n.Range() == span {
			written = e
			return false
		}
		parent = n
		return true
	})
	return written, parent
}

// standsAlone reports whether any formula can replace a child of parent without parentheses.
func standsAlone(parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.Paren, *ast.Quantified, *ast.Let:
		return true
	case *ast.Block:
		return len(parent.Items) == 1
	}
	return false
}

// plainBody is the embedding of a fact, an assertion or a command, as the body of one of its kind.
func (t *translator) plainBody(formula *model.Expr, negated bool) *model.Expr {
	if negated {
		return not(t.paragraph(formula, true))
	}
	return t.paragraph(formula, false)
}

// embedding is the edit that replaces the body of p by plain Alloy. An appended fact becomes a
// fact of its own, since whether the trace loops does not depend on the signature's atoms.
func (w writer) embedding(t *translator, p paragraph) source.Edit {
	old := p.bodySpan()
	if p.sig() == nil {
		return source.Edit{Span: old, Text: w.block(t.plainBody(p.body, p.negated), old)}
	}
	var facts []*model.Expr // `sig A, B {} {…}` has one for each signature
	for _, fact := range w.module.Facts {
		if fact.Span == p.span() {
			facts = append(facts, t.plainBody(closed(fact), false))
		}
	}
	text := w.lines("\n") + marginAt(old) + "fact " + w.block(model.Formula(model.And, old, facts...), old)
	old.Start = len(strings.TrimRight(old.File.Text[:old.Start], " \t"))
	return source.Edit{Span: old, Text: text}
}

// userFiles lists one module for each of the user's files.
func userFiles(m *model.Model) (modules []*model.Module) {
	for _, module := range m.Modules {
		if !module.Builtin && !slices.ContainsFunc(modules, func(other *model.Module) bool { return other.Syntax == module.Syntax }) {
			modules = append(modules, module)
		}
	}
	return modules
}
