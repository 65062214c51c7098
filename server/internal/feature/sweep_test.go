package feature_test

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"temper/analysis"
	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/server/internal/feature"
	"temper/syntax"
	"temper/translate"
)

// sweep runs a test on each valid example, and on each valid model of TEMPER_CORPUS if that is set.
// The test returns how many cases it tried.
func sweep(t *testing.T, test func(*testing.T, *syntax.Parsed, *model.Model) int) {
	folders := []string{"../../../examples"}
	if corpus := os.Getenv("TEMPER_CORPUS"); corpus != "" {
		folders = append(folders, corpus)
	}
	models, cases := 0, 0
	for _, folder := range folders {
		err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !slices.Contains([]string{".als", ".md"}, filepath.Ext(path)) {
				return err
			}
			parsed, err := analysis.Disk(path)
			if err != nil {
				return nil
			}
			if m := translate.Load(parsed, analysis.Disk); !source.HasErrors(m.Diagnostics) {
				t.Run(strings.TrimPrefix(path, folder), func(t *testing.T) { models, cases = models+1, cases+test(t, parsed, m) })
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if cases == 0 {
		t.Error("nothing was tried")
	}
	t.Logf("%d cases in %d models", cases, models)
}

// sample picks at most n items, evenly spread.
func sample[T any](items []T, n int) (picked []T) {
	for chunk := range slices.Chunk(items, len(items)/n+1) {
		picked = append(picked, chunk[0])
	}
	return picked
}

func rootReferences(parsed *syntax.Parsed, m *model.Model, declares bool) []model.Reference {
	return slices.DeleteFunc(slices.Clone(m.References), func(ref model.Reference) bool {
		return ref.Span.File != parsed.File.Source || ref.Declares != declares || ref.Span.Text() == "this" || strings.ContainsAny(ref.Span.Text(), `$"`)
	})
}

func TestEveryWrittenNameIsCompleted(t *testing.T) {
	sweep(t, func(t *testing.T, parsed *syntax.Parsed, m *model.Model) int {
		refs := sample(rootReferences(parsed, m, false), 150)
		for _, ref := range refs {
			items := feature.Complete(parsed, m, ref.Span.End, func() []string { return nil }).Items
			if !slices.ContainsFunc(items, func(item feature.Completion) bool { return item.Filter == ref.Object.Declaration().Name }) {
				line, column := ref.Span.Position()
				t.Errorf("%d:%d: `%s` is not offered", line, column, ref.Span.Text())
			}
		}
		return len(refs)
	})
}

func TestAFreshNameIsAccepted(t *testing.T) {
	sweep(t, func(t *testing.T, parsed *syntax.Parsed, m *model.Model) int {
		project := feature.Project{Paths: []string{parsed.File.Source.Path}, Files: analysis.Disk}
		refs := sample(rootReferences(parsed, m, true), 12)
		for _, ref := range refs {
			if _, err := feature.Rename(t.Context(), m, ref.Span.Start, "unheardOf", project); err != nil {
				t.Error(err)
			}
		}
		return len(refs)
	})
}

func withEdits(m *model.Model, edits []source.Edit) *model.Model {
	files := func(path string) (*syntax.Parsed, error) {
		file, _, err := source.Read(path)
		if err != nil {
			return nil, err
		}
		own := slices.DeleteFunc(slices.Clone(edits), func(edit source.Edit) bool { return edit.Span.File.Path != path })
		return syntax.Parse(source.NewFile(path, source.Apply(file.Text, own))), nil
	}
	root, _ := files(m.Root.Syntax.Source.Path)
	return translate.Load(root, files)
}

// outcome gives up on a hard command, which is then left out of the comparison.
func outcome(m *model.Model, c *model.Command) check.Outcome {
	ctx, cancel := context.WithTimeout(context.Background(), 100*time.Millisecond)
	defer cancel()
	return check.Decide(ctx, m, c, check.Options{Workers: 1}).Outcome
}

func anyKind(feature.ActionKind) bool { return true }

func actionsOf(parsed *syntax.Parsed, m *model.Model) (actions []feature.Action) {
	for _, p := range sample(parsed.File.Paragraphs, 20) {
		at := p.Range()
		at.Start = (at.Start + at.End) / 2
		at.End = at.Start
		unsat := func(*model.Command) (found, known bool) { return false, true }
		for _, action := range feature.Actions(m, feature.ActionRequest{At: at, Verdicts: unsat, Wanted: anyKind}) {
			if !slices.ContainsFunc(actions, func(known feature.Action) bool { return slices.Equal(known.Edits, action.Edits) }) {
				actions = append(actions, action)
			}
		}
	}
	return actions
}

func TestActionsKeepModelsValidAndRewritesKeepVerdicts(t *testing.T) {
	compared := 0
	sweep(t, func(t *testing.T, parsed *syntax.Parsed, m *model.Model) int {
		before := map[*model.Command]check.Outcome{}
		actions := actionsOf(parsed, m)
		for _, action := range actions {
			line, _ := action.Edits[0].Span.Position()
			after := withEdits(m, action.Edits)
			if source.HasErrors(after.Diagnostics) {
				t.Errorf("line %d: %s: %v", line, action.Title, after.Diagnostics)
				continue
			}
			if action.Kind != feature.Rewrite {
				continue
			}
			for _, c := range sample(m.Commands, 4) {
				if before[c] == "" {
					before[c] = outcome(m, c)
				}
				if before[c] == check.Timeout {
					continue
				}
				if now := outcome(after, after.Commands[c.Index]); now == before[c] {
					compared++
				} else if now != check.Timeout {
					t.Errorf("line %d: %s: `%s` was %s and is %s", line, action.Title, c.Name, before[c], now)
				}
			}
		}
		return len(actions)
	})
	t.Logf("%d verdicts compared", compared)
}
