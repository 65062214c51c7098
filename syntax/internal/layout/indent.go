package layout

import (
	"sort"

	"temper/internal/ast"
	"temper/syntax/internal/token"
)

// indents holds the depth of each line that starts with a token.
type indents struct {
	firsts []token.Token
	depths []int
	owners map[*ast.Block]ast.Node // what each block is a direct part of
}

// findIndents hangs each line from the innermost node that it continues.
func findIndents(s *token.Stream, file *ast.File) *indents {
	in := &indents{owners: map[*ast.Block]ast.Node{}}
	for _, t := range s.Tokens {
		if t.StartsLine {
			in.firsts = append(in.firsts, t)
		}
	}
	continued := make([]ast.Node, len(in.firsts))
	var path []ast.Node
	ast.Inspect(file, func(n ast.Node) bool {
		if n == file {
			return true
		}
		span := n.Range()
		for len(path) > 0 && !path[len(path)-1].Range().Covers(span) {
			path = path[:len(path)-1]
		}
		if block, ok := n.(*ast.Block); ok && len(path) > 0 {
			in.owners[block] = path[len(path)-1]
		}
		path = append(path, n)
		for i := in.line(span.Start) + 1; i < len(in.firsts) && int(in.firsts[i].Start) < span.End; i++ {
			continued[i] = n
		}
		return true
	})
	in.depths = make([]int, len(in.firsts))
	for i, n := range continued {
		if n != nil {
			in.depths[i] = in.base(n) + in.step(n, in.firsts[i])
		}
	}
	return in
}

// line is the index of the line that offset is on.
func (in *indents) line(offset int) int {
	return sort.Search(len(in.firsts), func(i int) bool { return int(in.firsts[i].Start) > offset }) - 1
}

func (in *indents) startsLine(n ast.Node) bool {
	return int(in.firsts[in.line(n.Range().Start)].Start) == n.Range().Start
}

// base is the depth of the line that n hangs from. For a body, that is where its heading starts.
func (in *indents) base(n ast.Node) int {
	if block, ok := n.(*ast.Block); ok && !in.startsLine(n) {
		switch owner := in.owners[block].(type) {
		case ast.Paragraph, *ast.Quantified, *ast.Let:
			n = owner
		}
	}
	return in.depths[in.line(n.Range().Start)]
}

// step is how much deeper than its base a line of n goes that starts with t.
func (in *indents) step(n ast.Node, t token.Token) int {
	if t.Kind.Closes() || t.Kind == token.Else {
		return 0
	}
	switch n := n.(type) {
	case *ast.Binary:
		if isList(n.Op) && in.startsLine(n) {
			return 0
		}
	case *ast.Let:
		if t.Kind == token.Let || t.Kind == token.LeftBrace {
			return 0
		}
	case *ast.Quantified, *ast.IfElse, ast.Paragraph:
		if t.Kind == token.LeftBrace || t.Kind == token.Command || t.Kind == token.Sig {
			return 0
		}
	}
	return 1
}

// isList reports whether the operands of op read as peers, one under another.
func isList(op ast.Op) bool { return op == ast.And || op == ast.Or || op == ast.Sequence }

// of is the depth of a token or comment that starts a line. A comment goes with what follows it.
func (in *indents) of(t token.Token) int {
	i := in.line(int(t.Start))
	if t.Kind != token.Comment {
		return in.depths[i]
	}
	if i++; i == len(in.firsts) {
		return 0
	}
	if in.firsts[i].Kind.Closes() {
		return in.depths[i] + 1
	}
	return in.depths[i]
}
