package syntax

import (
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/source"
	"temper/syntax/internal/cst"
	"temper/syntax/internal/token"
)

// builder restates tree-sitter's trees as an AST, and rejects what the grammar is lenient about.
type builder struct {
	*token.Stream
	file        *ast.File
	diagnostics []source.Diagnostic
	errorsAt    []int // the sorted offsets of the errors found before building

	tokens  []token.Token // of the current paragraph
	mended  bool          // it has an error, so that its tree is partly a guess
	letBody cst.Node      // the latest, which unlike other expressions may be `f[x]'`
	depth   int
	tooDeep bool

	names    batch[ast.Name]
	binaries batch[ast.Binary]
}

// batch allocates the commonest nodes many at a time.
type batch[T any] []T

func (b *batch[T]) next() *T {
	if len(*b) == 0 {
		*b = make([]T, 32)
	}
	node := &(*b)[0]
	*b = (*b)[1:]
	return node
}

func newBuilder(stream *token.Stream) *builder {
	file := &ast.File{Source: stream.File, Classic: stream.Classic, OldDisj: stream.OldDisj}
	for _, c := range stream.Comments {
		file.Comments = append(file.Comments, stream.Span(c))
	}
	return &builder{Stream: stream, file: file, diagnostics: slices.Clone(stream.Diagnostics)}
}

// addErrors takes a paragraph's errors. One on the line of the error before is likely its echo.
func (b *builder) addErrors(errors []source.Diagnostic) {
	if len(errors) > 0 && len(b.diagnostics) > len(b.Diagnostics) {
		if last := b.diagnostics[len(b.diagnostics)-1]; b.File.Line(errors[0].Span.Start) == b.File.Line(last.Span.Start) {
			errors = errors[1:]
		}
	}
	b.diagnostics = append(b.diagnostics, errors...)
}

func (b *builder) noteErrors() {
	for _, d := range b.diagnostics {
		b.errorsAt = append(b.errorsAt, d.Span.Start)
	}
	slices.Sort(b.errorsAt)
}

// add appends the paragraphs of one tree to the file.
func (b *builder) add(tokens []token.Token, root cst.Node) {
	i, _ := slices.BinarySearch(b.errorsAt, int(tokens[0].Start))
	b.tokens, b.tooDeep = tokens, false
	b.mended = i < len(b.errorsAt) && b.errorsAt[i] < int(tokens[len(tokens)-1].End)
	for c := root.Children(); c.More(); {
		b.paragraph(c.Next())
	}
}

func (b *builder) errorf(span source.Span, format string, args ...any) {
	if !b.mended {
		b.diagnostics = append(b.diagnostics, *source.Errorf(span, "syntax", format, args...))
	}
}

// first is the token that n starts with.
func (b *builder) first(n cst.Node) token.Token {
	first, _ := n.Tokens()
	return b.tokens[first]
}

func (b *builder) at(n cst.Node) ast.At {
	first, end := n.Tokens()
	return ast.At{Span: source.Span{File: b.File, Start: int(b.tokens[first].Start), End: int(b.tokens[end-1].End)}}
}

// on reports whether the cursor's child starts with a token of the kind.
func (b *builder) on(c *cst.Cursor, kind token.Kind) bool {
	return c.More() && b.first(c.Node).Kind == kind
}

// skip passes a token of the kind, if the cursor is on one.
func (b *builder) skip(c *cst.Cursor, kind token.Kind) bool {
	found := b.on(c, kind)
	if found {
		c.Next()
	}
	return found
}

// name is nil for a name that is missing.
func (b *builder) name(n cst.Node) *ast.Name {
	t := b.first(n)
	if t.Missing {
		return nil
	}
	name := b.names.next()
	name.Span, name.Text = b.Span(t), b.Word(t)
	return name
}

// plainName reads a name in a place where meta names are not allowed.
func (b *builder) plainName(n cst.Node) *ast.Name {
	name := b.name(n)
	if name != nil && strings.Contains(name.Text, "$") {
		b.errorf(name.Span, "`$` is reserved for meta names such as `sig$`, so it cannot be part of this name")
	}
	return name
}

// signatureName reads a name that may be one of the built-in signatures.
func (b *builder) signatureName(n cst.Node) *ast.Name {
	name := b.name(n)
	if b.first(n).Kind == token.Constant && !slices.Contains([]string{"univ", "none", "Int", "seq/Int", "String", "steps"}, name.Text) {
		b.errorf(name.Span, "expected a signature, but found `%s`", name.Text)
		return nil
	}
	return name
}

// nameList reads names for as long as a separator follows.
func (b *builder) nameList(c *cst.Cursor, separator token.Kind, read func(cst.Node) *ast.Name) (names []*ast.Name) {
	for b.on(c, token.Name) || b.on(c, token.Constant) {
		if name := read(c.Next()); name != nil {
			names = append(names, name)
		}
		if !b.skip(c, separator) {
			break
		}
	}
	return names
}

func (b *builder) number(n cst.Node) *ast.Number {
	t := b.first(n)
	if t.Missing {
		return nil
	}
	return &ast.Number{At: b.at(n), Value: b.Value(t)}
}
