package token

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"temper/internal/ast"
)

type meaning struct {
	kind Kind
	op   ast.Op
}

var signs = map[string]meaning{
	"{": {kind: LeftBrace}, "}": {kind: RightBrace}, "(": {kind: LeftParen}, ")": {kind: RightParen},
	"[": {kind: LeftBracket}, "]": {kind: RightBracket}, ",": {kind: Comma}, ":": {kind: Colon},
	"|": {kind: Bar}, "@": {kind: At}, "/": {kind: Slash},
	";": {Sequence, ast.Sequence}, "||": {Or, ast.Or}, "<=>": {Iff, ast.Iff}, "=>": {Implies, ast.Implies},
	"&&": {And, ast.And}, "!": {Not, ast.Not}, "=": {Equal, ast.Equal},
	"<": {Compare, ast.Less}, "<=": {Compare, ast.LessEqual}, "=<": {Compare, ast.LessEqual},
	">": {Compare, ast.Greater}, ">=": {Compare, ast.GreaterEqual},
	"<<": {Shift, ast.ShiftLeft}, ">>": {Shift, ast.ShiftRight}, ">>>": {Shift, ast.ShiftRightUnsigned},
	"+": {Plus, ast.Union}, "-": {Minus, ast.Difference}, "#": {Count, ast.Cardinality},
	"++": {Override, ast.Override}, "&": {Intersect, ast.Intersection}, "->": {Arrow, ast.Arrow},
	"<:": {Domain, ast.Domain}, ":>": {Range, ast.Range}, ".": {Dot, ast.Join}, "::": {Dot, ast.Join},
	"~": {Closure, ast.Transpose}, "^": {Closure, ast.Closure}, "*": {Closure, ast.ReflexiveClosure},
	"'": {Prime, ast.Prime}, "’": {Prime, ast.Prime}, "‘": {Prime, ast.Prime},
}

// loneSigns are the signs that start no longer token, by their byte, which spares a lookup by text.
var loneSigns = func() (table [256]meaning) {
	for _, c := range "{}()[],@;!#.~^*'" {
		table[c] = signs[string(c)]
	}
	return table
}()

// keywords are reserved in every dialect.
var keywords = map[string]meaning{
	"module": {kind: Module}, "open": {kind: Open}, "sig": {kind: Sig}, "enum": {kind: Enum},
	"fact": {kind: Fact}, "assert": {kind: Assert}, "pred": {kind: Pred}, "fun": {kind: Fun},
	"run": {kind: Command}, "check": {kind: Command}, "let": {kind: Let},
	"abstract": {kind: Qualifier}, "private": {kind: Private}, "disj": {kind: Disj}, "as": {kind: As},
	"exactly": {kind: Exactly}, "extends": {kind: Extends}, "for": {kind: For}, "but": {kind: But},
	"expect": {kind: Expect}, "else": {kind: Else},
	"univ": {kind: Constant}, "none": {kind: Constant}, "iden": {kind: Constant}, "this": {kind: Constant},
	"Int": {kind: Constant}, "String": {kind: Constant},
	"or": {Or, ast.Or}, "iff": {Iff, ast.Iff}, "implies": {Implies, ast.Implies}, "and": {And, ast.And},
	"not": {Not, ast.Not}, "in": {In, ast.In}, "all": {Quantifier, ast.All},
	"no": {Test, ast.No}, "some": {Test, ast.Some}, "lone": {Test, ast.Lone}, "one": {Test, ast.One},
	"set": {Test, ast.Set}, "seq": {Test, ast.Seq}, "int": {Cast, ast.Sum}, "sum": {Cast, ast.Sum},
}

// reservedPaths are the keywords with a slash in them.
var reservedPaths = map[string]meaning{
	"fun/add": {Minus, ast.Add}, "fun/sub": {Minus, ast.Subtract},
	"fun/mul": {Multiply, ast.Multiply}, "fun/div": {Multiply, ast.Divide}, "fun/rem": {Multiply, ast.Remainder},
	"fun/min": {kind: Constant}, "fun/max": {kind: Constant}, "fun/next": {kind: Constant},
	"seq/Int": {kind: Constant}, "pred/totalOrder": {kind: Constant},
}

// temporalWords are reserved in Alloy 6, and names in classic Alloy.
var temporalWords = map[string]meaning{
	"var": {kind: Var}, "steps": {kind: Constant},
	"after": {Not, ast.After}, "always": {Not, ast.Always}, "eventually": {Not, ast.Eventually},
	"before": {Not, ast.Before}, "historically": {Not, ast.Historically}, "once": {Not, ast.Once},
	"until": {Until, ast.Until}, "releases": {Until, ast.Releases},
	"since": {Until, ast.Since}, "triggered": {Until, ast.Triggered},
}

var letters = map[string]meaning{
	"X": {Not, ast.LetterX}, "G": {Not, ast.LetterG}, "F": {Not, ast.LetterF},
	"U": {Until, ast.LetterU}, "R": {Until, ast.LetterR},
}

// Keywords lists, in order, the words that are reserved in a dialect.
func Keywords(classic bool) []string {
	words := slices.Collect(maps.Keys(keywords))
	if !classic {
		words = slices.AppendSeq(words, maps.Keys(temporalWords))
	}
	slices.Sort(words)
	return words
}

// IsName reports whether text is one unqualified name that a file of the dialect may declare.
func IsName(text string, classic bool) bool {
	s := Stream{Code: text}
	s.lex(0, len(text), classic)
	_, temporal := temporalWords[text]
	return len(s.Tokens) == 1 && s.Tokens[0].Kind == Name && s.Text(s.Tokens[0]) == text &&
		len(s.Diagnostics) == 0 && (classic || !temporal) && !strings.Contains(text, "$")
}

// Multiplicity is the multiplicity that t spells, if any.
func (t Token) Multiplicity() ast.Mult {
	switch t.Op {
	case ast.Set:
		return ast.MultSet
	case ast.Lone:
		return ast.MultLone
	case ast.One:
		return ast.MultOne
	case ast.Some:
		return ast.MultSome
	}
	return ast.MultNone
}

// IsWord reports whether a token's text is a name or a keyword rather than a sign.
func IsWord(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return startsName(r)
}
