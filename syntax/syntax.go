// Package syntax reads Alloy text into a syntax tree, and formats it.
//
// A file is scanned into tokens and cut into paragraphs (internal/token). Each paragraph is mended
// if it has errors and parsed by tree-sitter (grammar, internal/cst), and its tree is restated as
// AST nodes (paragraph.go, expression.go). A Document keeps the trees from one edit to the next.
package syntax

import (
	"cmp"
	"slices"

	"temper/internal/ast"
	"temper/internal/source"
	"temper/syntax/internal/cst"
	"temper/syntax/internal/token"
)

const (
	maxNesting = 10000 // operators and brackets around one operand
	maxErrors  = 200
)

// Parsed is a file's syntax tree and its syntax errors, in order. It is immutable.
type Parsed struct {
	File        *ast.File
	Diagnostics []source.Diagnostic

	stream *token.Stream
}

// Parse reads a file. Of a Markdown file it reads only the `alloy` blocks.
func Parse(f *source.File) *Parsed {
	d := Open(f)
	defer d.Close()
	return d.Parsed()
}

// Importing is the file as it reads beside the classic names, such as `f'` or `after`, that the
// modules it opens declare. That is p itself unless it uses one.
func (p *Parsed) Importing(names []string) *Parsed {
	if p.File.Classic || p.stream == nil || !p.stream.Mentions(names) {
		return p
	}
	d := Open(p.File.Source)
	defer d.Close()
	return d.parse(names...)
}

// HeapBlocks counts the blocks of C memory held by all open Documents, for tests of leaks.
func HeapBlocks() int { return cst.HeapBlocks() }

// Document is a file that is being edited. It is not for concurrent use.
type Document struct {
	file   *source.File
	parsed *Parsed // nil after an edit
	parser cst.Parser
	trees  map[cst.Shape]*cst.Tree // of the paragraphs when last parsed
}

// Open starts a Document, which must be closed.
func Open(f *source.File) *Document {
	return &Document{file: f, parser: cst.NewParser()}
}

// Edit replaces the bytes from start to end. Offsets outside the text are moved to its ends.
func (d *Document) Edit(start, end int, text string) {
	old := d.file.Text
	start = min(max(start, 0), len(old))
	end = min(max(end, start), len(old))
	d.file, d.parsed = source.NewFile(d.file.Path, old[:start]+text+old[end:]), nil
}

// Source is the current text.
func (d *Document) Source() *source.File { return d.file }

// Parsed is what Parse would give for the current text.
func (d *Document) Parsed() *Parsed {
	if d.parsed == nil {
		d.parsed = d.parse()
	}
	return d.parsed
}

// Close frees the trees. Every Parsed stays valid.
func (d *Document) Close() {
	for _, tree := range d.trees {
		tree.Close()
	}
	d.trees = nil
	d.parser.Close()
}

func (d *Document) parse(imported ...string) *Parsed {
	if len(d.file.Text) > source.MaxSize {
		tooLarge := source.Errorf(source.Span{File: d.file}, "limit", "%v", source.ErrTooLarge)
		return &Parsed{File: &ast.File{Source: d.file}, Diagnostics: []source.Diagnostic{*tooLarge}, stream: &token.Stream{}}
	}
	stream := token.Scan(d.file, imported...)
	b := newBuilder(stream)
	paragraphs := stream.Paragraphs()
	shapes := make([]cst.Shape, len(paragraphs))
	for i, tokens := range paragraphs {
		if len(b.diagnostics)-len(stream.Diagnostics) > maxErrors {
			paragraphs, shapes = paragraphs[:i], shapes[:i]
			break
		}
		if shapes[i] = cst.ShapeOf(tokens); d.trees[shapes[i]] != nil {
			continue
		}
		end := int32(len(stream.Code))
		if i+1 < len(paragraphs) {
			end = paragraphs[i+1][0].Start
		}
		mended, errors := cst.Repair(stream, tokens, end)
		paragraphs[i], shapes[i] = mended, cst.ShapeOf(mended)
		b.addErrors(errors)
	}
	d.updateTrees(shapes)
	b.noteErrors()
	for i, tokens := range paragraphs {
		if len(tokens) > 0 {
			b.add(tokens, d.trees[shapes[i]].Root())
		}
	}
	return &Parsed{File: b.file, Diagnostics: inOrder(b.diagnostics), stream: stream}
}

// updateTrees keeps the trees of unchanged paragraphs, and edits those of the others into the new shapes.
func (d *Document) updateTrees(shapes []cst.Shape) {
	trees := make(map[cst.Shape]*cst.Tree, len(shapes))
	for _, shape := range shapes {
		if tree := d.trees[shape]; tree != nil {
			trees[shape] = tree
			delete(d.trees, shape)
		}
	}
	for _, shape := range shapes {
		if trees[shape] == nil {
			trees[shape] = d.parser.Parse(shape, d.takeOutdated())
		}
	}
	for _, tree := range d.trees {
		tree.Close()
	}
	d.trees = trees
}

// takeOutdated removes any one of the old trees. After a keystroke, only the edited paragraph's is left.
func (d *Document) takeOutdated() *cst.Tree {
	for shape, tree := range d.trees {
		delete(d.trees, shape)
		return tree
	}
	return nil
}

func inOrder(diagnostics []source.Diagnostic) []source.Diagnostic {
	slices.SortStableFunc(diagnostics, func(a, b source.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	if len(diagnostics) > maxErrors {
		last := source.Errorf(diagnostics[maxErrors].Span, "limit", "too many syntax errors: those from here on are not shown")
		return append(diagnostics[:maxErrors:maxErrors], *last)
	}
	return diagnostics
}
