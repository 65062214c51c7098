package feature

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// Trait is a set of properties that colour a token.
type Trait uint32

// The traits.
const (
	Declares Trait = 1 << iota
	Immutable
	Library
	Mutable
	Temporal
)

// Token is a name or a temporal operator, with what the model knows of it.
type Token struct {
	Span   source.Span
	Kind   Kind
	Traits Trait
}

// Tokens classifies the names and temporal operators of the root file, in order and without overlaps.
func Tokens(m *model.Model) []Token {
	tokens, params := syntaxTokens(m)
	for _, ref := range m.References {
		if ref.Span.File == rootFile(m) {
			tokens = append(tokens, nameTokenOf(ref, params))
		}
	}
	slices.SortStableFunc(tokens, func(a, b Token) int { return a.Span.Start - b.Span.Start })
	end := 0
	return slices.DeleteFunc(tokens, func(t Token) bool {
		if t.Span.Start < end || size(t.Span) == 0 || t.Span.Text() == "this" {
			return true
		}
		end = t.Span.End
		return false
	})
}

// syntaxTokens finds modules and temporal operators, and where parameters are declared.
func syntaxTokens(m *model.Model) (tokens []Token, params map[source.Span]bool) {
	params = map[source.Span]bool{}
	module := func(name *ast.Name) {
		if name != nil {
			tokens = append(tokens, Token{Span: name.Span, Kind: KindModule})
		}
	}
	declare := func(names []*ast.Name) {
		for _, name := range names {
			params[name.Span] = true
		}
	}
	ast.Inspect(m.Root.Syntax, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Header:
			module(n.Name)
		case *ast.Open:
			module(n.Path)
			module(n.Alias)
		case *ast.Name:
			if span, ok := qualifier(n); ok && importCalled(m.Root, span.Text()) != nil {
				tokens = append(tokens, Token{Span: span, Kind: KindModule})
			}
		case *ast.Unary, *ast.Binary:
			if op, span := operatorOf(n); temporalMeanings[op] != "" {
				tokens = append(tokens, Token{Span: span, Kind: KindKeyword, Traits: Temporal})
			}
		case *ast.Macro:
			declare(n.Params)
		case *ast.Func:
			for _, decl := range n.Params {
				declare(decl.Names)
			}
		}
		return true
	})
	return tokens, params
}

func nameTokenOf(ref model.Reference, params map[source.Span]bool) Token {
	token := Token{Span: ref.Span, Kind: kindOf(ref.Object)}
	declared := ref.Object.Declaration()
	if params[declared.NameSpan] {
		token.Kind = KindParameter
	}
	if ref.Declares {
		token.Traits |= Declares
	}
	if declared.NameSpan.File == nil || declared.Module != nil && declared.Module.Builtin {
		token.Traits |= Library
	}
	if isMutable(ref.Object) {
		token.Traits |= Mutable
	} else if token.Kind == KindField || token.Kind == KindSig {
		token.Traits |= Immutable
	}
	return token
}

// temporalMeanings has every operator over time.
var temporalMeanings = map[ast.Op]string{
	ast.LetterX:      "`X p`: there is a next state, and `p` holds in it.",
	ast.LetterG:      "`G p`: `p` holds in this state and in every later one.",
	ast.LetterF:      "`F p`: `p` holds in this state or in a later one.",
	ast.LetterU:      "`p U q`: `q` holds in this state or a later one, and `p` holds until then.",
	ast.LetterR:      "`p R q`: `q` holds up to and including the first state in which `p` does, or for ever.",
	ast.Prime:        "`e'`: the value of `e` in the next state.",
	ast.Sequence:     "`p ; q`: `p` holds in this state, and `q` in the next.",
	ast.After:        "`after p`: `p` holds in the next state.",
	ast.Always:       "`always p`: `p` holds in this state and in every later one.",
	ast.Eventually:   "`eventually p`: `p` holds in this state or in a later one.",
	ast.Until:        "`p until q`: `q` holds in this state or a later one, and `p` holds until then.",
	ast.Releases:     "`p releases q`: `q` holds up to and including the first state in which `p` does, or for ever.",
	ast.Before:       "`before p`: there is a previous state, and `p` held in it.",
	ast.Historically: "`historically p`: `p` holds in this state and held in every earlier one.",
	ast.Once:         "`once p`: `p` holds in this state or held in an earlier one.",
	ast.Since:        "`p since q`: `q` holds now or held earlier, and `p` has held in every state after that.",
	ast.Triggered:    "`p triggered q`: `q` has held from the last state in which `p` did, or from the start.",
}
