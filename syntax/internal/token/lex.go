package token

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"
)

type lexer struct {
	*Stream
	text          string // the code up to where reading stops
	pos           int
	primesInNames bool
	next          Token // the flags that the next token gets
}

// lex appends the tokens between two offsets. Alloy 6's keywords come out as names.
func (s *Stream) lex(start, end int, primesInNames bool) {
	l := lexer{Stream: s, text: s.Code[:end], pos: start, primesInNames: primesInNames}
	l.next.StartsLine = start == 0
	for l.pos < end {
		switch c, rest := l.text[l.pos], l.text[l.pos:]; {
		case c == ' ' || c == '\t' || c == '\f':
			l.pos++
		case c == '\n' || c == '\r':
			l.pos++
			l.next.StartsLine = true
		case loneSigns[c].kind != End:
			l.emit(1, loneSigns[c])
		case strings.HasPrefix(rest, "--") || strings.HasPrefix(rest, "//"):
			l.comment(lineEnd(rest))
		case strings.HasPrefix(rest, "/*"):
			l.blockComment(rest)
		case c == '"':
			l.quoted(rest)
		case '0' <= c && c <= '9':
			l.number(rest)
		default:
			l.wordOrSign(rest)
		}
	}
}

func lineEnd(text string) int {
	if n := strings.IndexAny(text, "\r\n"); n >= 0 {
		return n
	}
	return len(text)
}

// ahead is a token for the next n bytes.
func (l *lexer) ahead(n int) Token {
	t := l.next
	t.Start, t.End = int32(l.pos), int32(l.pos+n)
	return t
}

func (l *lexer) emit(n int, m meaning) {
	l.Tokens = append(l.Tokens, l.next)
	t := &l.Tokens[len(l.Tokens)-1]
	t.Start, t.End, t.Kind, t.Op = int32(l.pos), int32(l.pos+n), m.kind, m.op
	l.pos += n
	l.next = Token{}
}

func (l *lexer) fail(n int, format string, args ...any) {
	l.next.Damaged = true
	l.report(l.ahead(n), "syntax", format, args...)
}

func (l *lexer) comment(n int) {
	t := l.ahead(n)
	t.Kind = Comment
	l.Comments = append(l.Comments, t)
	l.pos += n
}

func (l *lexer) blockComment(rest string) {
	n := strings.Index(rest[2:], "*/")
	if n < 0 {
		l.fail(2, "this comment is never closed: end it with `*/`")
		l.comment(lineEnd(rest))
		// No later comment can be closed either, and searching again each time would be quadratic.
		if more := strings.Index(l.text[l.pos:], "/*"); more >= 0 {
			l.text = l.text[:l.pos+more] + strings.Repeat(" ", len(l.text)-l.pos-more)
		}
		return
	}
	l.comment(n + 4)
	l.next.StartsLine = l.next.StartsLine || lineEnd(rest[:n+4]) < n+4
}

func (l *lexer) quoted(rest string) {
	n, badEscape := 1, false
	for ; n < len(rest) && rest[n] != '"' && rest[n] != '\n' && rest[n] != '\r'; n++ {
		if rest[n] != '\\' {
			continue
		}
		if n+1 < len(rest) && strings.IndexByte(`n"\`, rest[n+1]) >= 0 {
			n++
		} else {
			badEscape = true
		}
	}
	if n == len(rest) || rest[n] != '"' {
		l.fail(n, "this string is not closed on its line: end it with `\"`")
		l.emit(n, meaning{kind: String})
		return
	}
	n++
	switch {
	case badEscape:
		l.fail(n, "in a string, a backslash comes only before `n`, `\"` or another backslash")
	case n == 2:
		l.fail(n, "a string cannot be empty")
	case n < len(rest) && asciiInName(rest[n]):
		l.fail(n, "put a space between this string and what follows it")
	}
	l.emit(n, meaning{kind: String})
}

func (l *lexer) number(rest string) {
	n := 0
	for n < len(rest) && asciiInName(rest[n]) {
		n++
	}
	if _, problem := numberValue(rest[:n]); problem != "" {
		l.fail(n, "`%s` %s", Shorten(rest[:n]), problem)
	}
	l.emit(n, meaning{kind: Number})
}

func (l *lexer) wordOrSign(rest string) {
	r, size := utf8.DecodeRuneInString(rest)
	if startsName(r) {
		n := l.nameLength(rest)
		m := meaning{kind: Name}
		if n > 1 {
			m = cmp.Or(keywords[rest[:n]], m)
		}
		l.emit(n, m)
		return
	}
	longest := size
	if len(rest) > 1 && strings.IndexByte("<>=|&+-:", rest[1]) >= 0 {
		longest = max(size, min(3, len(rest)))
	}
	for n := longest; n > 0; n-- {
		if m, ok := signs[rest[:n]]; ok {
			l.emit(n, m)
			return
		}
	}
	l.stray(r, size)
}

func (l *lexer) nameLength(text string) int {
	for i, r := range text {
		if 'a' <= r && r <= 'z' {
			continue
		}
		if !continuesName(r) && (!l.primesInNames || !isPrime(r)) {
			return i
		}
	}
	return len(text)
}

func isPrime(r rune) bool { return r == '\'' || r == '’' || r == '‘' }

func asciiInName(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '_' || c == '$' || c == '"'
}

func startsName(r rune) bool {
	if r < utf8.RuneSelf {
		return asciiInName(byte(r)) && r != '"' && (r < '0' || r > '9')
	}
	return unicode.In(r, unicode.L, unicode.Nl, unicode.Sc, unicode.Pc)
}

func continuesName(r rune) bool {
	if r < utf8.RuneSelf {
		return asciiInName(byte(r))
	}
	return startsName(r) || unicode.In(r, unicode.Nd, unicode.Mn, unicode.Mc)
}

// Shorten cuts text to a length fit for a message.
func Shorten(text string) string {
	const longest = 40
	for i := range text {
		if i >= longest || text[i] == '\n' || text[i] == '\r' {
			return text[:i] + "…"
		}
	}
	return text
}
