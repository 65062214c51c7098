package syntax

import (
	"cmp"
	"slices"
	"sort"

	"temper/internal/ast"
	"temper/internal/source"
	"temper/syntax/internal/token"
)

// TokenKind is what an editor colours a token by.
type TokenKind uint8

// The kinds of token.
const (
	NameToken TokenKind = iota
	KeywordToken
	TemporalToken // an operator of time, in any spelling
	OperatorToken // one written with signs
	PunctuationToken
	NumberToken
	StringToken
	CommentToken
)

// Token is a word, sign or comment. Only a comment spans lines.
type Token struct {
	Kind TokenKind
	Span source.Span
}

// Tokens lists the file's tokens in order.
func (p *Parsed) Tokens() []Token { return p.TokensIn(0, len(p.File.Source.Text)) }

// InCode reports whether a cursor at offset is in Alloy rather than in Markdown prose.
func (p *Parsed) InCode(offset int) bool {
	return slices.ContainsFunc(token.Blocks(p.File.Source), func(block source.Span) bool {
		return block.Start <= offset && (offset < block.End || offset == block.End && offset == len(block.File.Text))
	})
}

// overlapping is the run of tokens that have a byte from start up to end.
func overlapping(tokens []token.Token, start, end int) []token.Token {
	tokens = tokens[sort.Search(len(tokens), func(i int) bool { return int(tokens[i].End) > start }):]
	return tokens[:sort.Search(len(tokens), func(i int) bool { return int(tokens[i].Start) >= end })]
}

// TokensIn lists, in order, the tokens that start from offset start up to end.
func (p *Parsed) TokensIn(start, end int) (tokens []Token) {
	s := p.stream
	if s == nil {
		return nil
	}
	for _, t := range overlapping(s.Tokens, start, end) {
		parts := []token.Token{t}
		if t.Merged && (t.Kind == token.Arrow || t.Kind == token.Compare || s.Word(t) != s.Text(t)) {
			parts = s.Parts(t)
		}
		for _, part := range parts {
			tokens = append(tokens, Token{kindOf(part, s.Text(part)), s.Span(part)})
		}
	}
	for _, c := range overlapping(s.Comments, start, end) {
		tokens = append(tokens, Token{CommentToken, s.Span(c)})
	}
	slices.SortFunc(tokens, func(a, b Token) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return slices.DeleteFunc(tokens, func(t Token) bool { return t.Span.Start < start || t.Span.Start >= end })
}

func kindOf(t token.Token, text string) TokenKind {
	switch {
	case t.Kind == token.Name || t.Kind == token.Label:
		return NameToken
	case t.Kind == token.Number:
		return NumberToken
	case t.Kind == token.String:
		return StringToken
	case t.Op >= ast.Prime:
		return TemporalToken
	case token.IsWord(text):
		return KeywordToken
	case t.Op != 0:
		return OperatorToken
	}
	return PunctuationToken
}

// Keywords lists the reserved words of classic Alloy, or of Alloy 6, in order.
func Keywords(classic bool) []string { return token.Keywords(classic) }

// IsName reports whether a file of classic Alloy, or of Alloy 6, may declare text as a name.
func IsName(text string, classic bool) bool { return token.IsName(text, classic) }
