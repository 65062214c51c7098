package token

import (
	"strings"

	"temper/internal/ast"
)

// rewrite replaces the tokens by what next makes of them; next also tells how many it used.
// It is asked only about a token that is, or comes before, one of the kinds in the set. It may look
// at the new tokens through last, but at the old ones only from i on.
func (s *Stream) rewrite(kinds [Kinds]bool, next func(i int, last Token) (Token, int)) {
	tokens, kept := s.Tokens, 0
	for i := 0; i < len(tokens); kept++ {
		if i+1 == len(tokens) || !kinds[tokens[i].Kind] && !kinds[tokens[i+1].Kind] {
			tokens[kept] = tokens[i]
			i++
			continue
		}
		t, used := next(i, s.at(kept-1))
		t.Start, t.StartsLine, t.End = tokens[i].Start, tokens[i].StartsLine, tokens[i+used-1].End
		for _, part := range tokens[i : i+used] {
			t.Damaged = t.Damaged || part.Damaged
		}
		tokens[kept] = t
		i += used
	}
	s.Tokens = tokens[:kept]
}

// mergeFolders makes a name of the `..` or `.` in the path of an `open`, which older tools allow.
func (s *Stream) mergeFolders() {
	if !strings.Contains(s.Code, "./") {
		return
	}
	inPath := false
	s.rewrite([Kinds]bool{Dot: true, Slash: true}, func(i int, last Token) (Token, int) {
		inPath = last.Kind == Open || inPath && (last.Kind == Slash || s.kind(i) == Slash)
		for _, dots := range []string{"..", "."} {
			if inPath && strings.HasPrefix(s.Code[s.Tokens[i].Start:], dots+"/") && s.kind(i+len(dots)) == Slash {
				return Token{Kind: Name, Merged: true}, len(dots)
			}
		}
		return s.Tokens[i], 1
	})
}

// mergePaths makes one token of `a/b/c`.
func (s *Stream) mergePaths() {
	s.rewrite([Kinds]bool{Slash: true}, func(i int, _ Token) (Token, int) {
		t := s.Tokens[i]
		if s.kind(i+1) != Slash {
			return t, 1
		}
		head := s.Text(t)
		if m, ok := reservedPaths[head+"/"+s.Text(s.at(i+2))]; ok {
			return Token{Kind: m.kind, Op: m.op, Merged: true}, 3
		}
		if t.Kind != Name && head != "this" && head != "seq" {
			return t, 1
		}
		used := 1
		for s.kind(i+used) == Slash && s.kind(i+used+1) == Name {
			used += 2
		}
		if used > 1 {
			t = Token{Kind: Name, Merged: true}
		}
		return t, used
	})
}

// mergeOperators makes one token of `not in`, `one -> lone`, `..` and a negative number.
func (s *Stream) mergeOperators() {
	s.rewrite([Kinds]bool{Not: true, Arrow: true, Minus: true, Dot: true}, func(i int, last Token) (Token, int) {
		t, next := s.Tokens[i], s.at(i+1)
		switch {
		case t.Op == ast.Not && next.Kind.Compares():
			return Token{Kind: Compare, Op: next.Op, Negated: true, Merged: true}, 2
		case t.Kind == Arrow || next.Kind == Arrow && t.Multiplicity() != ast.MultNone:
			return s.arrow(i)
		case t.Kind == Dot && next.Kind == Dot && last.Kind == Number:
			return Token{Kind: DotDot, Merged: true}, 2
		case t.Op == ast.Difference && next.Kind == Number && !s.canBeMinuend(last):
			return Token{Kind: Number, Merged: true}, 2
		}
		return t, 1
	})
}

// canBeMinuend is the Analyzer's rule, by which `x' - 1` has a negative literal in it.
func (s *Stream) canBeMinuend(t Token) bool {
	return t.Kind.EndsOperand() && t.Kind != Prime && s.Text(t) != "String" || t.Kind == Cast || t.Kind == Disj
}

func (s *Stream) arrow(i int) (Token, int) {
	t, used := Token{Kind: Arrow, Op: ast.Arrow}, 1
	if t.Left = s.at(i).Multiplicity(); t.Left != ast.MultNone {
		used++
	}
	if t.Right = s.at(i + used).Multiplicity(); t.Right != ast.MultNone {
		used++
	}
	t.Merged = used > 1
	return t, used
}

// classify settles the words whose part depends on their neighbours.
func (s *Stream) classify() {
	for i := range s.Tokens {
		t, before, after := &s.Tokens[i], s.kind(i-1), s.kind(i+1)
		switch {
		case t.Kind == Name && after == Colon && s.kind(i+2) == Command && (t.StartsLine || !s.at(i+2).StartsLine):
			if before != LeftBrace && before != Comma && (!s.at(i+2).StartsLine || !s.indented(*t)) {
				t.Kind = Label
			}
		case (t.Kind == Test || t.Kind == Cast) && s.quantifies(i):
			t.Kind = Quantifier
		case (t.Kind == Cast || t.Kind == Disj) && (before == Dot || after == LeftBracket):
			t.Kind = Constant
		case t.Kind == Sig:
			s.markQualifiers(i)
		}
	}
}

func (s *Stream) indented(t Token) bool {
	return t.Start > 0 && (s.Code[t.Start-1] == ' ' || s.Code[t.Start-1] == '\t')
}

// quantifies reports whether the token at i is a test or `sum` with declarations after it.
func (s *Stream) quantifies(i int) bool {
	switch s.Tokens[i].Op {
	case ast.No, ast.Some, ast.Lone, ast.One, ast.Sum:
	default:
		return false
	}
	if before := s.kind(i - 1); before == Colon || before == Disj || s.Text(s.Tokens[i]) == "int" {
		return false
	}
	i++
	if s.kind(i) == Private {
		i++
	}
	if s.kind(i) == Disj {
		i++
	}
	for s.kind(i) == Name && s.kind(i+1) == Comma {
		i += 2
	}
	return s.kind(i) == Name && s.kind(i+1) == Colon
}

func (s *Stream) markQualifiers(sig int) {
	for i := sig - 1; i >= 0; i-- {
		t := &s.Tokens[i]
		if t.Kind == Test && t.Multiplicity() > ast.MultSet {
			t.Kind = Qualifier
		} else if !t.Kind.Qualifies() {
			return
		}
	}
}
