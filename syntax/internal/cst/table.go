package cst

// #include "cst.h"
import "C"

import (
	"slices"

	sitter "github.com/smacker/go-tree-sitter"

	"temper/syntax/grammar"
	"temper/syntax/internal/token"
)

// spellings gives each kind a token of the grammar that behaves as all tokens of the kind do.
var spellings = [token.Kinds]string{
	token.Name: "a", token.Label: "a", token.Constant: "univ", token.Number: "0", token.String: `"a"`,
	token.LeftBrace: "{", token.RightBrace: "}", token.LeftParen: "(", token.RightParen: ")",
	token.LeftBracket: "[", token.RightBracket: "]", token.Comma: ",", token.Colon: ":", token.Bar: "|",
	token.DotDot: "..", token.At: "@",
	token.Sequence: ";", token.Or: "||", token.Iff: "<=>", token.Implies: "=>", token.And: "&&", token.Until: "until",
	token.Compare: "<", token.In: "in", token.Equal: "=", token.Shift: "<<", token.Plus: "+", token.Minus: "-",
	token.Multiply: "fun/mul", token.Override: "++", token.Intersect: "&", token.Arrow: "->", token.Domain: "<:",
	token.Range: ":>", token.Dot: ".", token.Else: "else", token.Prime: "'",
	token.Quantifier: "all", token.Let: "let", token.Not: "once", token.Test: "seq", token.Count: "#",
	token.Cast: "int", token.Closure: "~",
	token.Module: "module", token.Open: "open", token.Sig: "sig", token.Enum: "enum", token.Fact: "fact",
	token.Assert: "assert", token.Pred: "pred", token.Fun: "fun", token.Command: "run", token.Qualifier: "abstract",
	token.Private: "private", token.Var: "var", token.Disj: "disj", token.As: "as", token.Exactly: "exactly",
	token.Extends: "extends", token.For: "for", token.But: "but", token.Expect: "expect",
}

var (
	table     = (*C.TSLanguage)(grammar.Language())
	ruleNames = readRuleNames()
	symbols   = findSymbols()
)

func readRuleNames() []string {
	names := make([]string, language.SymbolCount())
	for i := range names {
		names[i] = language.SymbolName(sitter.Symbol(i))
	}
	return names
}

// findSymbols gives each kind its column in the parse table, or -1 if it is never valid.
func findSymbols() (symbols [token.Kinds]int) {
	names := spellings
	names[token.End], names[token.Name], names[token.Label] = "end", "name", "label"
	names[token.Number], names[token.String] = "number", "string"
	for kind, name := range names {
		symbols[kind] = slices.Index(ruleNames[:table.token_count], name)
	}
	return symbols
}

// stack is the state of an LR parser. It is immutable, so trying a token costs no copy.
type stack struct {
	state C.TSStateId
	below *stack
}

var initial = &stack{state: 1}

// push is the stack after one more token, or nil if no valid text continues that way.
func (s *stack) push(kind token.Kind) *stack {
	for s != nil && symbols[kind] >= 0 {
		switch step := C.cst_step(table, s.state, C.TSSymbol(symbols[kind])); step.kind {
		case C.STEP_SHIFT:
			return &stack{step.state, s}
		case C.STEP_ACCEPT:
			return s
		case C.STEP_REDUCE:
			for range step.count {
				s = s.below
			}
			s = &stack{C.cst_lookup(table, s.state, step.symbol), s}
		default:
			return nil
		}
	}
	return nil
}

func (s *stack) accepts(kind token.Kind) bool { return s.push(kind) != nil }
