package syntax

import (
	"cmp"
	"slices"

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
func (p *Parsed) Tokens() []Token {
	s := p.stream
	if s == nil {
		return nil
	}
	tokens := make([]Token, 0, len(s.Tokens)+len(s.Comments))
	for _, t := range s.Tokens {
		parts := []token.Token{t}
		if t.Merged && (t.Kind == token.Arrow || t.Kind == token.Compare || s.Word(t) != s.Text(t)) {
			parts = s.Parts(t)
		}
		for _, part := range parts {
			tokens = append(tokens, Token{kindOf(part, s.Text(part)), s.Span(part)})
		}
	}
	for _, c := range s.Comments {
		tokens = append(tokens, Token{CommentToken, s.Span(c)})
	}
	slices.SortFunc(tokens, func(a, b Token) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return tokens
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
