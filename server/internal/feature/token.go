package feature

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"temper/internal/ast"
	"temper/internal/source"
	"temper/syntax"
)

// A token is one of the parser's, with its text at hand. The zero token is nothing at all.
type token struct {
	kind       tokenKind
	text       string
	start, end int
}

type tokenKind uint8

const (
	reservedToken tokenKind = iota // a keyword or a sign
	nameToken
	numberToken
	stringToken
)

var tokenKinds = map[syntax.TokenKind]tokenKind{
	syntax.NameToken: nameToken, syntax.NumberToken: numberToken, syntax.StringToken: stringToken,
}

func (t token) is(texts ...string) bool {
	return t.kind == reservedToken && slices.Contains(texts, t.text)
}

func (t token) isWord() bool {
	first, _ := utf8.DecodeRuneInString(t.text)
	return t.kind == nameToken || unicode.IsLetter(first)
}

func (t token) isValue() bool {
	return t.kind != reservedToken || t.is("this", "univ", "none", "iden", "Int", "String", "seq/Int", "fun/min", "fun/max", "fun/next")
}

func (t token) endsOperand() bool { return t.isValue() || t.is(")", "]", "}", "'", "’") }

func (t token) startsOperand() bool {
	return t.isValue() || t.is("(", "#", "~", "^", "*", "@") || t.is(prefixKeywords...) || t.is(temporalPrefixes...) || t.is(letters[:3]...)
}

func (t token) beginsParagraph() bool { return t.is(paragraphKeywords...) }

// tokensIn lists the tokens of a span, without comments.
func tokensIn(parsed *syntax.Parsed, span source.Span) []token {
	var tokens []token
	for _, t := range parsed.TokensIn(span.Start, span.End) {
		if t.Kind != syntax.CommentToken {
			tokens = append(tokens, token{tokenKinds[t.Kind], t.Span.Text(), t.Span.Start, t.Span.End})
		}
	}
	return tokens
}

// paragraphRegion runs from the start of the last paragraph that starts before offset to the start
// of the next, so it includes any text between them that could not be read.
func paragraphRegion(file *ast.File, offset int) source.Span {
	region := source.Span{File: file.Source, End: len(file.Source.Text)}
	for _, p := range file.Paragraphs {
		start := p.Range().Start
		if start >= offset {
			region.End = start
			break
		}
		region.Start = start
	}
	return region
}

// typesInComment reports whether a character typed at offset would be part of a comment.
func typesInComment(file *ast.File, offset int) bool {
	return slices.ContainsFunc(file.Comments, func(c source.Span) bool {
		closed := strings.HasPrefix(c.Text(), "/*") && strings.HasSuffix(c.Text(), "*/")
		return c.Start < offset && (offset < c.End || offset == c.End && !closed)
	})
}
