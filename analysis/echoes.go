package analysis

import (
	"regexp"
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/source"
)

// codeCallParentheses marks `p(x)`, which parses, but as two formulas.
const codeCallParentheses = "call-parentheses"

var (
	binderPattern = regexp.MustCompile(`[\pL\d_'"’, \t]+:|\blet\s+[\pL\d_'"’]+`)
	wordPattern   = regexp.MustCompile(`[\pL\d_'"’]+`)
)

// misreading is the part of a paragraph that a slip in its syntax may have given another shape.
type misreading struct {
	paragraph source.Span
	lines     []source.Span
	binders   []string // the names that it seems to declare
}

func isSlip(d source.Diagnostic) bool {
	return d.Severity == source.Error && (d.Code == "syntax" || d.Code == codeCallParentheses)
}

// dropEchoes leaves out what is said of a line with a slip, and the variables that the slip cut off
// from their declarations.
func (c *checker) dropEchoes() {
	found := map[source.Span]*misreading{}
	for _, d := range c.diagnostics {
		if !isSlip(d) {
			continue
		}
		paragraph, ok := c.paragraphAround(d.Span)
		if !ok {
			continue
		}
		if found[paragraph] == nil {
			declarations := strings.Join(binderPattern.FindAllString(paragraph.Text(), -1), " ")
			found[paragraph] = &misreading{paragraph: paragraph, binders: wordPattern.FindAllString(declarations, -1)}
		}
		found[paragraph].lines = append(found[paragraph].lines, lineAround(d.Span))
	}
	for _, m := range found {
		c.diagnostics = slices.DeleteFunc(c.diagnostics, m.explains)
	}
}

func (m *misreading) explains(d source.Diagnostic) bool {
	if isSlip(d) || d.Code == "limit" || d.Code == "mixed-dialects" || !m.paragraph.Covers(d.Span) {
		return false
	}
	return slices.ContainsFunc(m.lines, func(line source.Span) bool { return line.Touches(d.Span.File, d.Span.Start) }) ||
		d.Code == "unknown-name" && slices.Contains(m.binders, d.Span.Text())
}

func (c *checker) paragraphAround(span source.Span) (source.Span, bool) {
	for _, module := range c.model.Modules {
		if module.Syntax.Source != span.File {
			continue
		}
		paragraphs := module.Syntax.Paragraphs
		if i := slices.IndexFunc(paragraphs, func(p ast.Paragraph) bool { return p.Range().Covers(span) }); i >= 0 {
			return paragraphs[i].Range(), true
		}
	}
	return source.Span{}, false
}

func lineAround(span source.Span) source.Span {
	text := span.File.Text
	line := source.Span{File: span.File, Start: strings.LastIndexAny(text[:span.Start], "\r\n") + 1, End: len(text)}
	if n := strings.IndexAny(text[span.Start:], "\r\n"); n >= 0 {
		line.End = span.Start + n
	}
	return line
}
