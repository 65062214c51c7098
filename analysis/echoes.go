package analysis

import (
	"regexp"
	"slices"
	"sort"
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
	lines   map[int]bool
	binders map[string]bool // the names that it seems to declare
}

func isSlip(d source.Diagnostic) bool {
	return d.Severity == source.Error && (d.Code == "syntax" || d.Code == codeCallParentheses)
}

// dropEchoes leaves out what is said of a line with a slip, and the variables that the slip cut off
// from their declarations.
func (c *checker) dropEchoes() {
	if !slices.ContainsFunc(c.diagnostics, isSlip) {
		return
	}
	files := map[*source.File]*ast.File{}
	for _, module := range c.model.Modules {
		files[module.Syntax.Source] = module.Syntax
	}
	found := map[ast.Paragraph]*misreading{}
	for _, d := range filter(c.diagnostics, isSlip) {
		paragraph := paragraphAround(files[d.Span.File], d.Span)
		if paragraph == nil {
			continue
		}
		if found[paragraph] == nil {
			found[paragraph] = newMisreading(paragraph.Range().Text())
		}
		found[paragraph].lines[d.Span.File.Line(d.Span.Start)] = true
	}
	c.diagnostics = slices.DeleteFunc(c.diagnostics, func(d source.Diagnostic) bool {
		m := found[paragraphAround(files[d.Span.File], d.Span)]
		return m != nil && m.explains(d)
	})
}

func newMisreading(paragraph string) *misreading {
	m := &misreading{lines: map[int]bool{}, binders: map[string]bool{}}
	for _, name := range wordPattern.FindAllString(strings.Join(binderPattern.FindAllString(paragraph, -1), " "), -1) {
		m.binders[name] = true
	}
	return m
}

func (m *misreading) explains(d source.Diagnostic) bool {
	if isSlip(d) || d.Code == "limit" || d.Code == "mixed-dialects" {
		return false
	}
	return m.lines[d.Span.File.Line(d.Span.Start)] || d.Code == "unknown-name" && m.binders[d.Span.Text()]
}

// paragraphAround is nil if there is none.
func paragraphAround(file *ast.File, span source.Span) ast.Paragraph {
	if file == nil {
		return nil
	}
	i := sort.Search(len(file.Paragraphs), func(i int) bool { return file.Paragraphs[i].Range().End >= span.End })
	if i < len(file.Paragraphs) && file.Paragraphs[i].Range().Covers(span) {
		return file.Paragraphs[i]
	}
	return nil
}
