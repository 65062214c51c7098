package token

import (
	"strings"

	"temper/internal/ast"
)

// declarations holds the first declaration of each name that can also be read as something else:
// a primed name, a keyword of Alloy 6, or an LTL letter.
type declarations map[string]Token

func (s *Stream) declaredNames() declarations {
	declared := declarations{}
	var lets []int // the depth of each `let` whose bindings are being read
	depth, inList := 0, false
	for i, t := range s.Tokens {
		depth += t.Kind.Nesting()
		binding := len(lets) > 0 && lets[len(lets)-1] == depth
		switch t.Kind {
		case Let:
			lets = append(lets, depth)
		case Bar:
			if binding {
				lets = lets[:len(lets)-1]
			}
		case RightBrace, RightParen, RightBracket:
			for len(lets) > 0 && lets[len(lets)-1] > depth {
				lets = lets[:len(lets)-1]
			}
		case Name:
			inList = s.kind(i-1) == Comma && inList || s.opensList(i)
			bound := binding && s.kind(i-1) == Comma && s.kind(i+1) == Equal
			if word := s.Text(t); hasTwoReadings(word) && (inList || bound || s.namesParagraph(i) || s.namesVariable(i)) {
				if _, seen := declared[s.Word(t)]; !seen {
					declared[s.Word(t)] = t
				}
			}
		}
		inList = inList && (t.Kind == Name || t.Kind == Comma || t.Kind == Exactly)
	}
	return declared
}

func hasTwoReadings(word string) bool {
	if len(word) == 1 {
		return strings.Contains("XGFUR", word)
	}
	_, temporal := temporalWords[word]
	return temporal || hasPrime(word)
}

func hasPrime(word string) bool {
	return strings.IndexByte(word, '\'') >= 0 || strings.IndexByte(word, "’"[0]) >= 0 && strings.ContainsFunc(word, isPrime)
}

// opensList reports whether the name at i is in a list of signatures, members or bare parameters,
// other than by coming after another's comma.
func (s *Stream) opensList(i int) bool {
	switch before, head := s.kind(i-1), s.kind(i-3); before {
	case Sig:
		return true
	case Exactly:
		return s.kind(i-2) == LeftBracket || s.kind(i-2) == Comma
	case LeftBrace:
		return head == Enum
	case LeftBracket, LeftParen:
		return head == Module || head == Let
	}
	return false
}

func (s *Stream) namesParagraph(i int) bool {
	switch s.kind(i - 1) {
	case Enum, Fact, Assert, Let, As, Module, Open:
		return true
	case Pred, Fun:
		return s.kind(i+1) != Dot
	case Command:
		return s.kind(i+1) == LeftBrace
	case Dot:
		return s.kind(i-3) == Pred || s.kind(i-3) == Fun
	}
	return false
}

// namesVariable reports whether the name at i is among those before the colon of a declaration.
func (s *Stream) namesVariable(i int) bool {
	const longestList = 1000
	if s.kind(i+1) == Colon {
		return true
	}
	// In `x: one A, y: B`, the name A is followed as x would be in `x, y: B`, but it ends a bound.
	before, earlier := s.at(i-1), s.kind(i-2)
	switch {
	case before.Kind == Comma || before.Kind.Opens() || before.Kind == Private || before.Kind == Quantifier:
	case before.Kind == Name && s.Text(before) == "var":
	case before.Kind == Disj && earlier != Colon:
	case (before.Kind == Test || before.Op == ast.Sum) && earlier != Colon && earlier != Arrow && earlier != Disj:
	default:
		return false
	}
	for n := 0; n < longestList && s.kind(i) == Name && s.kind(i+1) == Comma; n++ {
		i += 2
	}
	return s.kind(i) == Name && s.kind(i+1) == Colon
}
