package modelgen_test

import (
	"slices"
	"testing"

	"temper/internal/shortcut"
	"temper/internal/source"
	"temper/tools/modelgen"
)

func TestEachShortcutHasAFeature(t *testing.T) {
	for _, entry := range shortcut.Table {
		if !slices.ContainsFunc(modelgen.Features, func(f modelgen.Feature) bool { return f.Aims.Has(entry.Switch) }) {
			t.Errorf("no feature aims at %s: %s", entry.Name, entry.Precondition)
		}
	}
}

func TestFeaturesWriteValidModels(t *testing.T) {
	for seed := range uint64(setting(t, "TEMPER_SEEDS", 25) * 4) {
		style := modelgen.Styles[seed%3]
		features := modelgen.SomeFeatures(seed, style)
		text := modelgen.Generate(seed, modelgen.Options{Style: style, Commands: 4, Features: features})
		for _, d := range modelgen.Load(text).Diagnostics {
			if line, _ := d.Span.Position(); d.Severity == source.Error {
				t.Errorf("seed %d, line %d, at %q: %s\n%s", seed, line, d.Span.Text(), d.Message, text)
				break
			}
		}
	}
}
