package translate_test

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"temper/internal/model"
	"temper/internal/source"
	"temper/tools/modelgen"
	"temper/translate"
)

var seeds = flag.Uint64("seeds", 8, "how many models of each style to generate")

func generated(t *testing.T, style modelgen.Style, test func(*testing.T, *model.Model)) {
	for seed := range *seeds {
		t.Run(fmt.Sprint(style, seed), func(t *testing.T) {
			test(t, load(t, modelgen.Generate(seed, modelgen.Options{Style: style, Commands: 3, Tiny: true})))
		})
	}
}

func TestExportOfGeneratedModels(t *testing.T) {
	generated(t, modelgen.Paper, func(t *testing.T, m *model.Model) {
		exported := loadFile(t, write(t, m))
		answers := verdicts(t, exported)
		if got, want := merged(exported, func(i int) bool { return answers[i] != "unsat" }), verdicts(t, m); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q\n%s\n%s", got, want, m.Root.Syntax.Source.Text, exported.Root.Syntax.Source.Text)
		}
	})
}

func TestRewritesOfGeneratedModels(t *testing.T) {
	for _, style := range modelgen.Styles {
		generated(t, style, func(t *testing.T, m *model.Model) {
			file, want := m.Root.Syntax.Source, verdicts(t, m)
			for _, p := range m.Root.Syntax.Paragraphs {
				middle := (p.Range().Start + p.Range().End) / 2
				for _, fix := range translate.Rewrites(m, source.Span{File: file, Start: middle, End: middle}) {
					text := source.Apply(file.Text, fix.Edits)
					if got := verdicts(t, load(t, text)); !slices.Equal(got, want) {
						t.Errorf("%s: %q became %q\n%s\n%s", fix.Title, want, got, file.Text, strings.TrimSpace(text))
					}
				}
			}
		})
	}
}
