package token

import (
	"strings"

	"temper/internal/source"
)

// chooseDialect reads primes and Alloy 6's keywords as operators, unless the file is classic Alloy.
// In a file that mixes the two, the declared names stay names, so that the mix is its one error.
func (s *Stream) chooseDialect(declared declarations) {
	var name Token
	for word, t := range declared {
		if _, letter := letters[word]; !letter && (name.Kind == End || t.Start < name.Start) {
			name = t
		}
	}
	if name.Kind != End {
		construct, mixed := s.temporalConstruct(declared)
		if s.Classic = !mixed; s.Classic {
			return
		}
		s.report(name, "mixed-dialects",
			"`%s` is a name only in Alloy 4 and 5, but this file also uses `%s` from Alloy 6: rename it",
			Shorten(s.Text(name)), s.Text(construct))
		s.Diagnostics[len(s.Diagnostics)-1].Related = []source.Note{{Span: s.Span(construct), Message: "Alloy 6 is used here"}}
	}
	s.readAsAlloy6(declared)
}

// temporalConstruct finds the first token that can only be Alloy 6. A primed name that is not
// declared is no proof, since it may be misspelt or come from another module.
func (s *Stream) temporalConstruct(declared declarations) (Token, bool) {
	for i, t := range s.Tokens {
		if t.Kind == Prime || t.Kind == Sequence {
			return t, true
		}
		m, temporal := temporalWords[s.Text(t)]
		if !temporal {
			continue
		}
		before, after := s.kind(i-1), s.at(i+1)
		if m.kind == Var && (after.Kind == Sig || after.Kind == Name && s.kind(i+2) == Colon) {
			return t, true
		}
		if _, isName := declared[s.Text(t)]; isName || before == Dot {
			continue
		}
		if m.kind == Constant && (before == Number || before == Dot) || m.kind == Var || m.kind != Constant && after.Kind.startsOperand() {
			return t, true
		}
	}
	return Token{}, false
}

func (s *Stream) readAsAlloy6(declared declarations) {
	words := s.Tokens
	s.Tokens = make([]Token, 0, len(words)+len(words)/16)
	for _, t := range words {
		first := len(s.Tokens)
		s.Tokens = append(s.Tokens, t)
		if t.Kind != Name || !hasTwoReadings(s.Text(t)) {
			continue
		}
		if _, isName := declared[s.Word(t)]; isName {
			continue
		}
		if t.Merged {
			s.splitPath(t)
		} else if hasPrime(s.Text(t)) {
			s.Tokens = s.Tokens[:first]
			s.lex(int(t.Start), int(t.End), false)
			s.Tokens[first].StartsLine, s.Tokens[first].Damaged = t.StartsLine, t.Damaged
		}
		for i := first; i < len(s.Tokens); i++ {
			if m, temporal := temporalWords[s.Text(s.Tokens[i])]; temporal {
				s.Tokens[i].Kind, s.Tokens[i].Op = m.kind, m.op
			}
		}
	}
}

// splitPath ends the latest token, a qualified name, at the first prime of its last part.
func (s *Stream) splitPath(t Token) {
	parts := s.Parts(t)
	last := parts[len(parts)-1]
	if n := strings.IndexFunc(s.Text(last), isPrime); n >= 0 {
		s.Tokens[len(s.Tokens)-1].End = last.Start + int32(n)
		s.lex(int(last.Start)+n, int(t.End), false)
	}
}

// retireDisjoint reads on past the old spelling of `disj` in a declaration. Elsewhere it is a name.
func (s *Stream) retireDisjoint() {
	const old = "disjoint"
	if !strings.Contains(s.Code, old) {
		return
	}
	for i, t := range s.Tokens {
		before, name, then := s.kind(i-1), s.at(i+1), s.kind(i+2)
		startsDeclaration := before.Opens() || before == Comma || before == Quantifier || before == Test || before == Private
		if s.Text(t) == old && startsDeclaration && name.Kind == Name && !name.StartsLine && (then == Comma || then == Colon) {
			s.report(t, "syntax", "`%s` is no longer a keyword: write `disj`", old)
			s.offer("Replace it with `disj`", "disj")
			s.Tokens[i].Kind = Disj
		}
	}
}
