package feature

import (
	"context"
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/source"
)

// Symbol is a declaration in an outline.
type Symbol struct {
	Name, Detail   string
	Container      string // the signature of a field, or the enumeration of a member
	Kind           Kind
	Span, NameSpan source.Span
	Children       []Symbol
}

// Outline lists the declarations of a file in their order.
func Outline(file *ast.File) []Symbol {
	var symbols []Symbol
	for _, p := range file.Paragraphs {
		symbols = append(symbols, symbolsOf(p)...)
	}
	return symbols
}

func symbolsOf(p ast.Paragraph) []Symbol {
	switch p := p.(type) {
	case *ast.Sig:
		return sigSymbols(p)
	case *ast.Enum:
		enum := newSymbol(p, p.Name, KindEnum, "enum")
		for _, name := range p.Members {
			enum.adopt(newSymbol(name, name, KindMember, ""))
		}
		return []Symbol{enum}
	case *ast.Fact:
		return []Symbol{newSymbol(p, p.Name, KindFact, "fact")}
	case *ast.Assert:
		return []Symbol{newSymbol(p, p.Name, KindAssert, "assert")}
	case *ast.Macro:
		return []Symbol{newSymbol(p, p.Name, KindMacro, "let")}
	case *ast.Func:
		if p.Result == nil {
			return []Symbol{newSymbol(p, p.Name, KindPred, "pred")}
		}
		return []Symbol{newSymbol(p, p.Name, KindFun, "fun")}
	case *ast.Command:
		return []Symbol{commandSymbol(p)}
	}
	return nil
}

// newSymbol names a declaration that has no name after its keyword.
func newSymbol(node ast.Node, name *ast.Name, kind Kind, keyword string) Symbol {
	span := node.Range()
	if name == nil || strings.TrimSpace(name.Text) == "" || !span.Covers(name.Span) {
		return Symbol{Name: keyword, Kind: kind, Span: span, NameSpan: point(span.File, span.Start)}
	}
	return Symbol{Name: name.Text, Detail: keyword, Kind: kind, Span: span, NameSpan: name.Span}
}

func (s *Symbol) adopt(child Symbol) {
	if child.Name != "" {
		child.Container = s.Name
		s.Children = append(s.Children, child)
	}
}

func sigSymbols(sig *ast.Sig) []Symbol {
	var symbols []Symbol
	for _, name := range sig.Names {
		symbol := newSymbol(sig, name, KindSig, "sig")
		for _, decl := range sig.Fields {
			for _, name := range decl.Names {
				field := newSymbol(decl, name, KindField, "")
				if decl.Bound != nil {
					field.Detail = excerpt(decl.Bound.Range())
				}
				symbol.adopt(field)
			}
		}
		symbols = append(symbols, symbol)
	}
	return symbols
}

func commandSymbol(c *ast.Command) Symbol {
	name, keyword := c.Label, c.Keyword.Text()
	if name == nil {
		name = c.Target
	}
	symbol := newSymbol(c, name, KindCommand, keyword)
	if symbol.Detail != "" {
		symbol.Name = keyword + " " + symbol.Name
	}
	symbol.Detail = scopeText(c)
	return symbol
}

// Flatten lists symbols with their children after them.
func Flatten(symbols []Symbol) []Symbol {
	var all []Symbol
	for _, symbol := range symbols {
		all = append(append(all, symbol), symbol.Children...)
	}
	return all
}

// mostSymbols keeps a short query in a large project from flooding the client.
const mostSymbols = 200

// Search lists the project's named declarations that match a query, the best first.
func Search(ctx context.Context, project Project, query string) ([]Symbol, error) {
	var ranked [noMatch][]Symbol
	for _, path := range project.Paths {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		parsed, err := project.Files(path)
		if err != nil {
			continue
		}
		for _, symbol := range Flatten(Outline(parsed.File)) {
			if rank := match(symbol.Name, query); rank != noMatch && size(symbol.NameSpan) > 0 {
				ranked[rank] = append(ranked[rank], symbol)
			}
		}
	}
	found := slices.Concat(ranked[:]...)
	return found[:min(len(found), mostSymbols)], nil
}

// How well a name matches what was typed, the best first.
const (
	sameName = iota
	samePrefix
	sameSubstring
	sameLettersInOrder
	noMatch
)

func match(name, query string) int {
	name, query = strings.ToLower(name), strings.ToLower(query)
	switch {
	case name == query:
		return sameName
	case strings.HasPrefix(name, query):
		return samePrefix
	case strings.Contains(name, query):
		return sameSubstring
	}
	for _, letter := range query {
		var found bool
		if _, name, found = strings.Cut(name, string(letter)); !found {
			return noMatch
		}
	}
	return sameLettersInOrder
}
