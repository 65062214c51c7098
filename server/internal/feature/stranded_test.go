package feature_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"temper/analysis"
	"temper/internal/source"
	"temper/server/internal/feature"
	"temper/translate"
)

func TestRenamingForAlloy6StrandsNoOtherFile(t *testing.T) {
	const shared = "sig A { f, f': set A } pred p[a, a': A] { a' in a.f' }"
	for user, stranded := range map[string]bool{"open shared check { f = f' }": true, "open shared run { some a, a': A | p[a, a'] and some f }": false} {
		folder, project := t.TempDir(), feature.Project{Files: analysis.Disk}
		for _, file := range [][2]string{{"shared.als", shared}, {"user.als", user}} {
			project.Paths = append(project.Paths, filepath.Join(folder, file[0]))
			if err := os.WriteFile(filepath.Join(folder, file[0]), []byte(file[1]), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		root, err := analysis.Disk(project.Paths[0])
		if err != nil {
			t.Fatal(err)
		}
		m := translate.Load(root, analysis.Disk)
		edits, err := feature.ConfirmRewrite(m, source.Span{File: root.File.Source, Start: 1, End: 1}, "Rename for Alloy 6")
		if err != nil {
			t.Fatal(err)
		}
		err = feature.Stranded(t.Context(), m, edits, func() feature.Project { return project })
		if (err != nil) != stranded || stranded && !strings.Contains(err.Error(), "user.als also uses `f'`") {
			t.Errorf("%s: got %v", user, err)
		}
	}
}
