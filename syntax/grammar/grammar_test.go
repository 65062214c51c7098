package grammar_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	sitter "github.com/smacker/go-tree-sitter"

	"temper/syntax/grammar"
)

var language = sitter.NewLanguage(grammar.Language())

func parse(t *testing.T, text string) *sitter.Node {
	root, err := sitter.ParseCtx(context.Background(), []byte(text), language)
	if err != nil {
		t.Fatal(err)
	}
	return root
}

// An editor gives the grammar the text as it is, so the scanner alone must settle these.
func TestBareText(t *testing.T) {
	for text, want := range map[string]string{
		"fact { some a, b: A | a != b }":              "(quantified (quantifier)",
		"fact { p[some a, b] }":                       "(prefix (name)) (name)",
		"sig A { f: one A, g: A -> one A, h: A }":     "bound: (infix (name) (name))) (declaration",
		"sig A { f: A lone -> A }":                    "(arrow_multiplicity)",
		"fact { a not in b  not inside }":             "(negation) (name)) (prefix (name))",
		"fact { G (p implies F q) }":                  "(prefix operator: (prefix_letter) (parenthesized",
		"fact { p U q }":                              "(infix_letter)",
		"fact { F.next in R }":                        "(infix (infix (name) (name)) (name))",
		"pred p[s, s': S] { let t' = s | t' = s'.f }": "name: (primed_name)",
		"fact { always f' = f - 1 }":                  "(infix (primed (name)) (infix (name) (number)))",
		"run p for 3 two: check q for 1..4 steps":     "(command (label)",
	} {
		if root := parse(t, text); root.HasError() || !strings.Contains(root.String(), want) {
			t.Errorf("%s\n got %s\nwant %s", text, root, want)
		}
	}
}

func TestExamples(t *testing.T) {
	paths, _ := filepath.Glob("../../examples/*.als")
	if corpus := os.Getenv("TEMPER_CORPUS"); corpus != "" {
		for _, pattern := range []string{"paper/*.als", "ltl/*.als", "textbook/*/*/*.als", "community/*/*/*.als"} {
			more, _ := filepath.Glob(filepath.Join(corpus, pattern))
			paths = append(paths, more...)
		}
	}
	if len(paths) == 0 {
		t.Fatal("no examples")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if parse(t, string(text)).HasError() {
			t.Errorf("%s does not parse", path)
		}
	}
}

func TestHighlightsCompile(t *testing.T) {
	text, err := os.ReadFile("queries/highlights.scm")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := sitter.NewQuery(text, language); err != nil {
		t.Fatal(err)
	}
}
