package ast

import "temper/internal/source"

// Range is the whole file.
func (f *File) Range() source.Span {
	return source.Span{File: f.Source, End: len(f.Source.Text)}
}

// Inspect calls visit on n and, if that returns true, inspects each of its parts in turn.
// It never passes nil.
func Inspect(n Node, visit func(Node) bool) {
	if n == nil || !visit(n) {
		return
	}
	switch n := n.(type) {
	case *File:
		optional(visit, n.Header)
		each(visit, n.Opens...)
		each(visit, n.Paragraphs...)
	case *Header:
		optional(visit, n.Name)
		for _, p := range n.Params {
			optional(visit, p.Name)
		}
	case *Open:
		optional(visit, n.Path)
		each(visit, n.Args...)
		optional(visit, n.Alias)
	case *Decl:
		each(visit, n.Names...)
		Inspect(n.Bound, visit)
	case *Scope:
		optional(visit, n.From, n.To, n.Step)
		optional(visit, n.Name)
	case Paragraph:
		inspectParagraph(n, visit)
	case Expr:
		inspectExpr(n, visit)
	}
}

func inspectParagraph(p Paragraph, visit func(Node) bool) {
	switch p := p.(type) {
	case *Sig:
		each(visit, p.Names...)
		each(visit, p.Parents...)
		each(visit, p.Fields...)
		Inspect(p.Fact, visit)
	case *Enum:
		optional(visit, p.Name)
		each(visit, p.Members...)
	case *Fact:
		optional(visit, p.Name)
		Inspect(p.Body, visit)
	case *Assert:
		optional(visit, p.Name)
		Inspect(p.Body, visit)
	case *Func:
		optional(visit, p.Receiver, p.Name)
		each(visit, p.Params...)
		each(visit, p.Result, p.Body)
	case *Macro:
		optional(visit, p.Name)
		each(visit, p.Params...)
		Inspect(p.Body, visit)
	case *Command:
		optional(visit, p.Label, p.Target)
		Inspect(p.Body, visit)
		optional(visit, p.Overall)
		each(visit, p.Scopes...)
		optional(visit, p.Expect)
	}
}

func inspectExpr(e Expr, visit func(Node) bool) {
	switch e := e.(type) {
	case *Paren:
		Inspect(e.X, visit)
	case *Block:
		each(visit, e.Items...)
	case *Unary:
		Inspect(e.X, visit)
	case *Binary:
		each(visit, e.X, e.Y)
	case *IfElse:
		each(visit, e.Cond, e.Then, e.Else)
	case *Box:
		Inspect(e.Target, visit)
		each(visit, e.Args...)
	case *Quantified:
		each(visit, e.Decls...)
		Inspect(e.Body, visit)
	case *Let:
		for _, b := range e.Bindings {
			optional(visit, b.Name)
			Inspect(b.Value, visit)
		}
		Inspect(e.Body, visit)
	}
}

func each[N Node](visit func(Node) bool, nodes ...N) {
	for _, n := range nodes {
		Inspect(n, visit)
	}
}

// optional skips nil pointers, which would not be nil as Nodes.
func optional[T any, N interface {
	*T
	Node
}](visit func(Node) bool, nodes ...N) {
	for _, n := range nodes {
		if n != nil {
			Inspect(n, visit)
		}
	}
}
