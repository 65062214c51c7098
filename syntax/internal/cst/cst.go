// Package cst parses one paragraph's tokens with tree-sitter.
//
// Tree-sitter is given each token in the one spelling of its kind, so it needs to know nothing of
// dialects, and an edit to a comment or a name costs no parsing. It only ever sees valid text:
// repair.go mends the tokens first, guided by the grammar's own parse table (table.go). So an
// incremental parse cannot differ from a fresh one.
package cst

// #include "cst.h"
import "C"

import (
	"context"
	"runtime"
	"unsafe"

	sitter "github.com/smacker/go-tree-sitter"

	"temper/syntax/grammar"
	"temper/syntax/internal/token"
)

var language = sitter.NewLanguage(grammar.Language())

func init() { C.cst_count_blocks() }

// HeapBlocks counts the blocks of C memory that tree-sitter holds.
func HeapBlocks() int { return int(C.cst_blocks()) }

// Shape is a sequence of token kinds, a byte each.
type Shape string

// ShapeOf is the shape of the tokens.
func ShapeOf(tokens []token.Token) Shape {
	kinds := make([]byte, len(tokens))
	for i, t := range tokens {
		kinds[i] = byte(t.Kind)
	}
	return Shape(kinds)
}

func (s Shape) text() []byte {
	text := make([]byte, 0, 3*len(s))
	for i := range len(s) {
		text = append(append(text, spellings[s[i]]...), ' ')
	}
	return text
}

// Tree is the parse of a shape. Its nodes stay readable after Close.
type Tree struct {
	shape Shape
	tree  *sitter.Tree
	nodes []C.FlatNode
}

// Parser makes trees. It is not for concurrent use.
type Parser struct{ parser *sitter.Parser }

// NewParser makes a parser, which must be closed.
func NewParser() Parser {
	p := sitter.NewParser()
	p.SetLanguage(language)
	return Parser{p}
}

// Close frees the parser.
func (p Parser) Close() { p.parser.Close() }

// Parse parses a valid shape. Given an old tree, it edits that, reuses what it can, and closes it.
func (p Parser) Parse(shape Shape, old *Tree) *Tree {
	text := shape.text()
	var base *sitter.Tree
	if old != nil {
		defer old.Close()
		base = old.tree
		start, oldEnd, newEnd := difference(old.shape.text(), text)
		root := rootNode(base)
		C.cst_edit(unsafe.Pointer(&root), start, oldEnd, newEnd)
	}
	tree, err := p.parser.ParseCtx(context.Background(), base, text)
	if err != nil {
		panic(err) // only a deadline or a missing language makes it fail
	}
	// A call from Go for each node would cost more than the parse.
	root := rootNode(tree)
	nodes := make([]C.FlatNode, C.cst_size(unsafe.Pointer(&root)))
	C.cst_flatten(unsafe.Pointer(&root), &nodes[0])
	runtime.KeepAlive(tree)
	return &Tree{shape: shape, tree: tree, nodes: nodes}
}

// rootNode copies the TSNode that a sitter.Node starts with.
func rootNode(tree *sitter.Tree) [4]uint64 { return *(*[4]uint64)(unsafe.Pointer(tree.RootNode())) }

// difference is the one edit that turns a line into another.
func difference(old, text []byte) (start, oldEnd, newEnd C.uint32_t) {
	oldEnd, newEnd = C.uint32_t(len(old)), C.uint32_t(len(text))
	for start < min(oldEnd, newEnd) && old[start] == text[start] {
		start++
	}
	for start < min(oldEnd, newEnd) && old[oldEnd-1] == text[newEnd-1] {
		oldEnd, newEnd = oldEnd-1, newEnd-1
	}
	return start, oldEnd, newEnd
}

// Close frees the tree's C memory.
func (t *Tree) Close() { t.tree.Close() }

// Root is the node whose children are the paragraphs.
func (t *Tree) Root() Node { return Node{t, 0} }

// Node is a place in a tree. Its leaves are the tokens, one for one.
type Node struct {
	tree  *Tree
	index C.uint32_t
}

// Rule is the name that the grammar gives the node, or the spelling of an unnamed token.
func (n Node) Rule() string { return ruleNames[n.tree.nodes[n.index].symbol] }

// Tokens is the half-open range of tokens that the node covers.
func (n Node) Tokens() (first, end int) {
	flat := &n.tree.nodes[n.index]
	return int(flat.first), int(flat.end)
}

// Children is a cursor on the node's first child.
func (n Node) Children() Cursor {
	return Cursor{Node{n.tree, n.index + 1}, n.tree.nodes[n.index].next}
}

// Cursor moves along the children of a node.
type Cursor struct {
	Node
	end C.uint32_t
}

// More reports whether the cursor is on a child.
func (c *Cursor) More() bool { return c.index < c.end }

// Next returns the current child and moves on.
func (c *Cursor) Next() Node {
	n := c.Node
	c.index = c.tree.nodes[c.index].next
	return n
}
