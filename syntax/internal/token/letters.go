package token

import "strings"

// findLetters turns X, G, F, U and R into operators unless the file declares them. Without the
// trace module, that is done only where a name would make no sense, so that analysis can tell the
// user which `open` is missing.
func (s *Stream) findLetters(declared declarations) {
	traced := s.opensTrace()
	depth, inMacro := 0, false
	for i := range s.Tokens {
		t := &s.Tokens[i]
		depth = max(0, depth+t.Kind.Nesting())
		if t.Kind.Heads() {
			depth, inMacro = 0, false
		}
		inMacro = inMacro || depth == 0 && t.Kind == Let
		if t.Kind != Name || t.End-t.Start != 1 {
			continue
		}
		m, isLetter := letters[s.Text(*t)]
		if _, isName := declared[s.Text(*t)]; !isLetter || isName || depth == 0 && !inMacro {
			continue
		}
		if traced && !s.amongArguments(i) || s.standsAsOperator(i, m.kind) {
			t.Kind, t.Op = m.kind, m.op
		}
	}
}

func (s *Stream) opensTrace() bool {
	for i, t := range s.Tokens {
		if t.Kind == Open {
			if path := s.Word(s.at(i + 1)); path == "trace" || path == "util/traces" ||
				strings.HasSuffix(path, "/trace") && s.kind(i+2) == LeftBracket && s.kind(i+4) == RightBracket {
				return true
			}
		}
	}
	return false
}

// amongArguments reports whether the token at i is all there is between brackets, as in `open m[X]`.
func (s *Stream) amongArguments(i int) bool {
	before, after := s.kind(i-1), s.kind(i+1)
	return (before == LeftBracket || before == Comma) && (after == RightBracket || after == Comma)
}

func (s *Stream) standsAsOperator(i int, kind Kind) bool {
	before, after := s.kind(i-1), s.at(i+1)
	if !after.Kind.startsOperand() {
		return false
	}
	if kind == Until {
		return before.EndsOperand() && (!after.StartsLine || !s.Tokens[i].StartsLine)
	}
	startsFormula := before.EndsOperand() || before.Opens() || Sequence <= before && before <= Until ||
		before == Else || before == Bar || before == Not
	return startsFormula && !after.StartsLine
}
