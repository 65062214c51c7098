package token

import (
	"maps"
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/source"
)

// chooseDialect reads primes and Alloy 6's keywords as operators, unless the file is classic Alloy:
// it declares or imports such a name, and has nothing that can only be Alloy 6. In a file that
// mixes the two, the names stay names, so that the mix is its one error.
func (s *Stream) chooseDialect(declared, imported declarations) {
	names := maps.Clone(imported)
	maps.Copy(names, declared)
	if firstClassic(names).Kind == End {
		s.readAsAlloy6(names)
		return
	}
	construct, mixed := s.temporalConstruct(names)
	if s.Classic = !mixed; s.Classic {
		return
	}
	// Another module's `after` cannot be mistaken for the operator in a formula that parses, but its `f'` can.
	maps.DeleteFunc(names, func(word string, _ Token) bool { return declared[word].Kind == End && !hasPrime(word) })
	if name := firstClassic(names); name.Kind != End {
		s.report(name, "mixed-dialects",
			"`%s` is a name only in Alloy 4 and 5, but this file also uses `%s` from Alloy 6: rename it",
			Shorten(s.Text(name)), s.Text(construct))
		s.Diagnostics[len(s.Diagnostics)-1].Related = []source.Note{{Span: s.Span(construct), Message: "Alloy 6 is used here"}}
	}
	s.readAsAlloy6(names)
}

// firstClassic is the earliest of the names that is no LTL letter, or a token of kind End.
func firstClassic(names declarations) (first Token) {
	for word, t := range names {
		if _, letter := letters[word]; !letter && (first.Kind == End || t.Start < first.Start) {
			first = t
		}
	}
	return first
}

// Mentions is false only if the file uses none of the names.
func (s *Stream) Mentions(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		stem, _, _ := strings.Cut(name, "'") // a prime has several spellings
		return strings.Contains(s.Code, stem)
	})
}

// usesOf finds the first use of each of the names, qualified or not.
func (s *Stream) usesOf(names []string) declarations {
	uses := declarations{}
	if len(names) == 0 {
		return uses
	}
	wanted := map[string]bool{}
	for _, name := range names {
		wanted[name] = true
	}
	for _, t := range slices.Backward(s.Tokens) {
		if word := s.Word(t); t.Kind == Name && wanted[word[strings.LastIndexAny(word, "/$")+1:]] {
			uses[word] = t
		}
	}
	return uses
}

// temporalConstruct finds the first token that can only be Alloy 6. A primed name that is not
// declared is no proof, since it may be misspelt.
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

// readDisjoint takes the old spelling of `disj` in a declaration for that keyword. Elsewhere it is a name.
func (s *Stream) readDisjoint() {
	const old = "disjoint"
	if !strings.Contains(s.Code, old) {
		return
	}
	for i, t := range s.Tokens {
		if s.Text(t) != old {
			continue
		}
		before, next, then := s.at(i-1), s.at(i+1), s.kind(i+2)
		startsDeclaration := before.Kind.Opens() || before.Op == ast.Sum || s.Text(before) == "var" ||
			slices.Contains([]Kind{Comma, Quantifier, Test, Private}, before.Kind)
		// A macro may end in `some disjoint`, with a labelled command after it.
		labels := then == Colon && slices.Contains([]string{"run", "check"}, s.Text(s.at(i+3)))
		beforeNames := startsDeclaration && next.Kind == Name && (then == Comma || then == Colon) && !labels
		beforeBound := before.Kind == Colon && (next.Kind == Name && then != Colon || next.Kind == Test && then != Arrow)
		if beforeNames || beforeBound {
			s.Tokens[i].Kind = Disj
			s.OldDisj = append(s.OldDisj, s.Span(t))
		}
	}
}
