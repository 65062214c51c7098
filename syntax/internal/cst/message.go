package cst

import (
	"fmt"
	"slices"
	"strings"

	"temper/internal/source"
	"temper/syntax/internal/token"
)

// report describes the error that m mends, unless it may follow from an earlier one.
func (r *repairer) report(m mend) {
	next := r.peek(0)
	if r.calm < quietTokens || len(r.diagnostics) > 0 && (next.Kind == token.End || next.Kind.Closes() || r.stack.accepts(token.End)) {
		return
	}
	if next.Kind == token.End && slices.ContainsFunc(r.done, func(t token.Token) bool { return t.Damaged }) {
		return
	}
	d := r.describe(m)
	if len(r.diagnostics) > 0 {
		line, _ := d.Span.Position()
		if lastLine, _ := r.diagnostics[len(r.diagnostics)-1].Span.Position(); line <= lastLine {
			return
		}
	}
	r.diagnostics = append(r.diagnostics, *d)
}

func (r *repairer) errorf(t token.Token, format string, args ...any) *source.Diagnostic {
	return source.Errorf(r.Span(t), "syntax", format, args...)
}

func (r *repairer) quote(t token.Token) string { return "`" + token.Shorten(r.Text(t)) + "`" }

func (r *repairer) describe(m mend) *source.Diagnostic {
	next := r.peek(0)
	if d := r.commonMistake(m); d != nil {
		return d
	}
	switch {
	case m.deleted == 0 && len(m.inserted) > 0 && len(r.done) > 0:
		return r.missing(m.inserted)
	case m.deleted == 1 && slices.Equal(m.inserted, []token.Kind{token.Name}) && r.isKeyword(next):
		return r.errorf(next, "%s is a reserved word, so it cannot be a name", r.quote(next))
	case next.Kind.Closes():
		if opener, found := r.opener(); found && opener.Kind+1 != next.Kind {
			return r.errorf(next, "%s does not match the %s before it", r.quote(next), r.quote(opener))
		} else if !found {
			return r.errorf(next, "this %s closes nothing", r.quote(next))
		}
	case r.stack.accepts(token.End):
		return r.errorf(next, "expected a paragraph such as `sig`, `fact`, `pred` or `run`, but found %s", r.quote(next))
	}
	if wanted := r.expectation(); wanted != "" {
		return r.errorf(next, "expected %s, but found %s", wanted, r.quote(next))
	}
	return r.errorf(next, "%s does not belong here", r.quote(next))
}

// commonMistake recognises the habits that people bring from other languages.
func (r *repairer) commonMistake(m mend) *source.Diagnostic {
	if len(r.done) == 0 {
		return nil
	}
	last, next := r.done[len(r.done)-1], r.peek(0)
	both := token.Token{Start: last.Start, End: next.End}
	switch {
	case last.Kind == token.Equal && next.Kind == token.Equal && last.End == next.Start:
		return withFix(r.errorf(both, "equality is written `=`"), "Replace it with `=`", r.Span(both), "=")
	case last.Kind == token.Sequence && !r.stack.accepts(token.End) && (next.Kind == token.RightBrace || next.Kind == token.End):
		return withFix(r.errorf(last, "`;` joins two formulas in time; it does not end one"), "Remove it", r.Span(last), "")
	case next.Kind == token.Else && r.stack.accepts(token.And):
		return r.errorf(next, "this `else` has no `implies`: write `condition implies a else b`")
	case next.Kind == token.Closure && r.Text(next) == "*" && last.Kind.EndsOperand():
		return r.errorf(next, "`*` is closure, and comes before a relation; to multiply, write `mul[a, b]`")
	case next.Kind == token.Slash && last.Kind.EndsOperand() && r.peek(1).Kind == token.Number:
		return r.errorf(next, "`/` only qualifies a name; to divide, write `div[a, b]`")
	case next.Kind == token.Comma && m.deleted > 0 && r.stack.accepts(token.Quantifier) && last.Kind.EndsOperand():
		return withFix(r.errorf(next, "the formulas of a block need no `,` between them"), "Remove it", r.Span(next), "")
	case next.Kind == token.Colon && r.done[0].Kind == token.Pred && r.stack.accepts(token.LeftBrace) && r.isOutermost():
		return r.errorf(next, "a predicate has no result type: only a `fun` has one")
	}
	return nil
}

func (r *repairer) missing(inserted []token.Kind) *source.Diagnostic {
	last, next, kind := r.done[len(r.done)-1], r.peek(0), inserted[0]
	here := r.Span(token.Token{Start: last.End, End: last.End})
	spelling := spellings[kind]
	if opener, found := r.opener(); found && kind.Closes() {
		d := r.errorf(opener, "this %s is never closed: a `%s` is missing", r.quote(opener), spelling)
		return withFix(d, fmt.Sprintf("Add `%s`", spelling), here, spelling)
	}
	if kind == token.Name || kind == token.Number || len(inserted) > 1 {
		wanted := r.expectation()
		if wanted == "" {
			wanted = "`" + spelling + "`"
		}
		if !next.StartsLine && !next.Kind.Closes() {
			return r.errorf(next, "expected %s, but found %s", wanted, r.quote(next))
		}
		return r.errorf(last, "expected %s after %s", wanted, r.quote(last))
	}
	d := r.errorf(last, "expected `%s` after %s", spelling, r.quote(last))
	if kind != token.Comma && kind != token.Colon {
		spelling = " " + spelling
	}
	return withFix(d, fmt.Sprintf("Add `%s`", spellings[kind]), here, spelling)
}

func withFix(d *source.Diagnostic, title string, span source.Span, text string) *source.Diagnostic {
	d.Fixes = []source.Fix{{Title: title, Edits: []source.Edit{{Span: span, Text: text}}}}
	return d
}

func (r *repairer) isOutermost() bool { return r.openerIndex() < 0 }

// opener is the innermost bracket that is open.
func (r *repairer) opener() (token.Token, bool) {
	if i := r.openerIndex(); i >= 0 {
		return r.done[i], !r.done[i].Missing
	}
	return token.Token{}, false
}

func (r *repairer) openerIndex() int {
	depth := 0
	for i, t := range slices.Backward(r.done) {
		if depth += t.Kind.Nesting(); depth > 0 {
			return i
		}
	}
	return -1
}

// expectation says in words what could come next, leaving out the operators.
func (r *repairer) expectation() string {
	switch {
	case r.stack.accepts(token.Count):
		return "an expression"
	case r.stack.accepts(token.Number):
		return "a number"
	case r.stack.accepts(token.Name):
		return "a name"
	}
	var options []string
	for _, kind := range []token.Kind{
		token.Colon, token.Comma, token.Bar, token.LeftBrace, token.RightBrace, token.RightParen, token.RightBracket, token.Sig,
	} {
		if r.stack.accepts(kind) {
			options = append(options, "`"+spellings[kind]+"`")
		}
	}
	if n := len(options) - 1; n > 0 {
		return strings.Join(options[:n], ", ") + " or " + options[n]
	}
	return strings.Join(options, "")
}
