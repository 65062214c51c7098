package modelgen_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"temper/check"
	"temper/internal/shortcut"
	"temper/internal/source"
	"temper/tools/modelgen"
)

func TestEachShortcutHasAFeatureThatMeetsIt(t *testing.T) {
	// These change no clause that is exported.
	const inTheSolver = shortcut.Preprocessing | shortcut.Incremental | shortcut.SmallDomains | shortcut.Refinement | shortcut.JointFulfilment |
		shortcut.Sketches | shortcut.UnsortedTurns | shortcut.CaseSplits
	for _, entry := range shortcut.Table {
		i := slices.IndexFunc(modelgen.Features, func(f modelgen.Feature) bool { return f.Aims.Has(entry.Switch) })
		if i < 0 {
			t.Errorf("no feature aims at %s: %s", entry.Name, entry.Precondition)
		} else if !inTheSolver.Has(entry.Switch) && !changesClauses(t.Context(), modelgen.Features[i], entry.Switch) {
			t.Errorf("the models of %s never meet %s", modelgen.Features[i].Name, entry.Name)
		}
	}
}

// changesClauses reports whether turning a shortcut off changes the encoding of some model with the feature.
func changesClauses(ctx context.Context, feature modelgen.Feature, off shortcut.Set) bool {
	for seed := range uint64(60) {
		style := modelgen.Styles[seed%3]
		if !feature.Suits(style) {
			continue
		}
		text := modelgen.Generate(seed, modelgen.Options{Style: style, Commands: 4, Features: []modelgen.Feature{feature}})
		m := modelgen.Load(text)
		for _, command := range m.Commands {
			var with, without strings.Builder
			if check.WriteCNF(ctx, &with, m, command, check.Options{}, 0) == nil &&
				check.WriteCNF(shortcut.Without(ctx, off), &without, m, command, check.Options{}, 0) == nil && with.String() != without.String() {
				return true
			}
		}
	}
	return false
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
