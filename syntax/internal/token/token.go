// Package token splits a file into tokens and settles all that takes a look at the whole file or
// far ahead, so that what remains for the grammar is free of context.
//
// The passes are: markdown.go blanks prose; lex.go cuts words and signs; dialect.go decides which
// words are Alloy 6's; merge.go joins operators of several words and tells quantifiers from
// multiplicities; letters.go finds the LTL letters; and split.go finds the paragraphs.
package token

import (
	"strings"

	"temper/internal/ast"
	"temper/internal/source"
)

// Kind is a class of tokens that the grammar treats alike.
type Kind uint8

// The kinds. An operator's kind stands for its level of precedence.
const (
	End Kind = iota
	Name
	Label
	Constant
	Number
	String

	LeftBrace
	RightBrace
	LeftParen
	RightParen
	LeftBracket
	RightBracket
	Comma
	Colon
	Bar
	DotDot
	At

	Sequence
	Or
	Iff
	Implies
	And
	Until
	Compare
	In
	Equal
	Shift
	Plus
	Minus
	Multiply
	Override
	Intersect
	Arrow
	Domain
	Range
	Dot
	Else
	Prime

	Quantifier
	Let
	Not
	Test // no, some, lone, one, set, seq
	Count
	Cast // int, sum
	Closure

	Module
	Open
	Sig
	Enum
	Fact
	Assert
	Pred
	Fun
	Command
	Qualifier // abstract, or a signature's multiplicity
	Private
	Var
	Disj
	As
	Exactly
	Extends
	For
	But
	Expect

	Slash
	Comment
	Kinds // how many there are
)

// Token is a word, a sign, or an operator made of several.
type Token struct {
	Start, End  int32
	Kind        Kind
	Op          ast.Op
	Left, Right ast.Mult // around an arrow
	Negated     bool     // a comparison after `not`
	Merged      bool     // made of several words, so there may be space and comments within
	StartsLine  bool
	Damaged     bool // an error has been reported on it or just before it
	Missing     bool // not written, but supplied by a repair
}

// Stream is the tokens of a file.
type Stream struct {
	File        *source.File
	Code        string // the file's text, with any Markdown prose blanked
	Tokens      []Token
	Comments    []Token
	Classic     bool
	OldDisj     []source.Span // where `disj` is spelt `disjoint`
	Diagnostics []source.Diagnostic
}

// Scan reads a file's tokens. The imported names are those of classic Alloy that it can see in
// the modules that it opens.
func Scan(f *source.File, imported ...string) *Stream {
	s := &Stream{File: f, Code: code(f)}
	s.Tokens = make([]Token, 0, min(len(s.Code)/2, 1<<19)+1)
	s.lex(0, len(s.Code), true)
	s.mergeFolders()
	s.mergePaths()
	s.readDisjoint()
	declared := s.declaredNames()
	s.chooseDialect(declared, s.usesOf(imported))
	s.mergeOperators()
	s.classify()
	s.findLetters(declared)
	return s
}

// Text is what was written for t.
func (s *Stream) Text(t Token) string { return s.Code[t.Start:t.End] }

// Span is where t was written.
func (s *Stream) Span(t Token) source.Span {
	return source.Span{File: s.File, Start: int(t.Start), End: int(t.End)}
}

// Word is the text of t with no space or comment within, and every prime written `'`.
func (s *Stream) Word(t Token) string {
	text := s.Text(t)
	if t.Merged {
		text = ""
		for _, part := range s.Parts(t) {
			text += s.Text(part)
		}
	}
	if strings.IndexByte(text, "’"[0]) >= 0 {
		return straightPrimes.Replace(text)
	}
	return text
}

var straightPrimes = strings.NewReplacer("’", "'", "‘", "'")

// Parts lists the words of a merged token.
func (s *Stream) Parts(t Token) []Token {
	inner := Stream{File: s.File, Code: s.Code}
	inner.lex(int(t.Start), int(t.End), true)
	return inner.Tokens
}

// at is the token at i, or one of kind End outside the file.
func (s *Stream) at(i int) Token {
	if i < 0 || i >= len(s.Tokens) {
		return Token{StartsLine: true}
	}
	return s.Tokens[i]
}

func (s *Stream) kind(i int) Kind {
	if i < 0 || i >= len(s.Tokens) {
		return End
	}
	return s.Tokens[i].Kind
}

func (s *Stream) report(t Token, code, format string, args ...any) {
	s.Diagnostics = append(s.Diagnostics, *source.Errorf(s.Span(t), code, format, args...))
}

// Opens reports whether k is an opening bracket; the kind that closes it is k+1.
func (k Kind) Opens() bool { return k == LeftBrace || k == LeftParen || k == LeftBracket }

// Closes reports whether k is a closing bracket.
func (k Kind) Closes() bool { return k == RightBrace || k == RightParen || k == RightBracket }

// Infix reports whether k stands between two operands.
func (k Kind) Infix() bool { return Sequence <= k && k <= Else }

// Compares reports whether k is a comparison.
func (k Kind) Compares() bool { return k == Compare || k == In || k == Equal }

// Prefix reports whether k stands before an operand.
func (k Kind) Prefix() bool { return Quantifier <= k && k <= Closure }

// Heads reports whether k is the keyword of a paragraph. A macro's `let` also occurs in formulas.
func (k Kind) Heads() bool { return Module <= k && k <= Command }

// Qualifies reports whether k may come before the keyword of a paragraph.
func (k Kind) Qualifies() bool { return Qualifier <= k && k <= Var }

func (k Kind) atom() bool { return k == Name || k == Constant || k == Number || k == String }

// EndsOperand reports whether an expression can end with k.
func (k Kind) EndsOperand() bool { return k.atom() || k.Closes() || k == Prime }

func (k Kind) startsOperand() bool {
	return k.atom() || k.Prefix() || k == LeftBrace || k == LeftParen || k == At || k == Disj
}

// Nesting is how k changes the number of open brackets.
func (k Kind) Nesting() int {
	switch {
	case k.Opens():
		return 1
	case k.Closes():
		return -1
	}
	return 0
}
