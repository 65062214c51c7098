package cst

import (
	"slices"

	"temper/internal/source"
	"temper/syntax/internal/token"
)

// mendCall reads `f(a, b)` as `f[a, b]`, if that is the error. It shows either at the parenthesis
// or, where `f (a` can be two formulas, only at a comma or an empty `)`.
func (r *repairer) mendCall() bool {
	open := len(r.done)
	if kind := r.peek(0).Kind; kind == token.Comma || kind == token.RightParen && r.openerIndex() == open-1 {
		open = r.openerIndex()
	} else if kind != token.LeftParen {
		return false
	}
	tokens := slices.Concat(r.done, r.rest)
	if open < 1 || tokens[open].Kind != token.LeftParen || tokens[open-1].Kind != token.Name || tokens[open-1].End != tokens[open].Start {
		return false
	}
	closing := open
	for depth := 1; depth > 0; depth += tokens[closing].Kind.Nesting() {
		if closing++; closing == len(tokens) {
			return false
		}
	}
	s := initial
	for _, t := range tokens[:open] {
		s = s.push(t.Kind)
	}
	if tokens[closing].Kind != token.RightParen || !s.accepts(token.Dot) || !s.accepts(token.And) {
		return false
	}
	left, right := r.Span(tokens[open]), r.Span(tokens[closing])
	d := source.Errorf(left.To(right), "syntax", "the arguments of %s go in square brackets", r.quote(tokens[open-1]))
	d.Fixes = []source.Fix{{Title: "Use square brackets", Edits: []source.Edit{{Span: left, Text: "["}, {Span: right, Text: "]"}}}}
	r.diagnostics = append(r.diagnostics, *d)
	tokens[open].Kind, tokens[closing].Kind = token.LeftBracket, token.RightBracket
	r.done, r.rest, r.stack = r.done[:open], tokens[open:], s
	return true
}
