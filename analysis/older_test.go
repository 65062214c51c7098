package analysis

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// onDisk writes the files of split's notation into a new folder.
func onDisk(t *testing.T, text string) (folder string) {
	folder = t.TempDir()
	for path, content := range split(text) {
		write(t, filepath.Join(folder, path), content)
	}
	return folder
}

func filesOf(m *model.Model) (paths []string) {
	for _, module := range m.Modules {
		paths = append(paths, module.Syntax.Source.Path)
	}
	return paths
}

func TestOldSpellingsAreReadAndMended(t *testing.T) {
	const others = "\n== lib/shapes.als\nsig Shape {}\n== top.als\nsig Top {}\n== app/near.als\nsig Near {}\n== my-app/v2/near.ele\nsig Near {}"
	for _, c := range []struct{ path, old, mended string }{
		{"m.als", "sig A { disjoint f, g: A }", "sig A { disj f, g: A }"},
		{"m.als", "sig A { f: disjoint one A }", "sig A { f: disj one A }"},
		{"m.als", "sig A { var disjoint f, g: A }", "sig A { var disj f, g: A }"},
		{"m.als", "sig A {} fact { all disjoint a, b: A | a != b }", "sig A {} fact { all disj a, b: A | a != b }"},
		{"m.als", "sig A {} fact { disjoint[A, A] }", "sig A {} fact { disj[A, A] }"},
		{"m.als", "var sig A {} run {} for 3 but 20 Time", "var sig A {} run {} for 3 but 20 steps"},
		{"m.ele", "sig A {} run {} for exactly 2 Time", "sig A {} run {} for exactly 2 steps"},
		{"app/m.als", "open ../lib/shapes\nopen near\nopen util/boolean\nfact { some shapes/Shape + near/Near }",
			"module app/m\nopen lib/shapes\nopen app/near\nopen util/boolean\nfact { some shapes/Shape + near/Near }"},
		{"app/m.als", "open ../top as t\nmodule own[T]", "open top as t\nmodule app/own[T]"},
		{"app/m.als", "open ./near", "open near"},
		{"m.als", "open app/../top", "open top"},
		{"my-app/v2/my-m.als", "module v2/m\nopen ../top\nopen v2/near", "module folder/v2/m\nopen top\nopen folder/v2/near"},
	} {
		path := filepath.Join(onDisk(t, others), c.path)
		write(t, path, c.old)
		old := load(t, path)
		if len(old.Diagnostics) != 1 || old.Diagnostics[0].Severity != source.Hint || len(old.Diagnostics[0].Fixes) != 1 {
			t.Errorf("%s\n%s", c.old, messages(old))
			continue
		}
		if formatted, err := syntax.Format(old.Root.Syntax.Source); err != nil || strings.TrimSpace(formatted) != c.old {
			t.Errorf("%s is formatted as %s: %v", c.old, formatted, err)
		}
		text := source.Apply(c.old, old.Diagnostics[0].Fixes[0].Edits)
		write(t, path, text)
		mended := load(t, path)
		if text != c.mended || len(mended.Diagnostics) > 0 || strings.Join(filesOf(old), " ") != strings.Join(filesOf(mended), " ") ||
			old.Commands[0].MaxSteps != mended.Commands[0].MaxSteps || old.Commands[0].MinSteps != mended.Commands[0].MinSteps {
			t.Errorf("%s\nbecame %s\n%s", c.old, text, messages(mended))
		}
	}
}

func TestDisjointBeforeALineBreak(t *testing.T) {
	for text, keywords := range map[string]int{
		"sig A { disjoint\n f, g: A }":                                       1,
		"sig A { f: A, var disjoint -- apart\n g, h: A }":                    1,
		"sig A { f: disjoint\n one A, g: disjoint\n A }":                     2,
		"sig A {} fact { all disjoint\n a, b: A | some disjoint\n c: A {} }": 2,
		"sig A {} pred p[disjoint\r\n a, b: A] {}":                           1,
		"sig disjoint {} let m = some disjoint\nNamed: run { m }":            0,
		"sig disjoint {} let m = some disjoint Named: check { m }":           0,
		"sig disjoint { f: disjoint\n one -> disjoint }":                     0,
		"sig disjoint {} fact { some disjoint\n disjoint in disjoint }":      0,
	} {
		if m := analyze(text); source.HasErrors(m.Diagnostics) || len(m.Root.Syntax.OldDisj) != keywords {
			t.Errorf("%s\nhas %d keywords\n%s", text, len(m.Root.Syntax.OldDisj), messages(m))
		}
		if _, err := syntax.Format(source.NewFile("m.als", text)); err != nil {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestBundledExampleIsNamedAsOne(t *testing.T) {
	if got := messages(analyze("open examples/toys/ceilingsAndFloors")); !strings.Contains(got, "its jar") {
		t.Error(got)
	}
}

func TestImportedPrimeInAlloy6IsAnError(t *testing.T) {
	checkRules(t, []rule{{"open a\nvar sig V {} fact { always f = f' }\n== a.als\nsig A { f, f': A }", "mixed-dialects f'"}})
}

func TestLinkedFilesAreWhatTheyLeadTo(t *testing.T) {
	folder := onDisk(t, `open linked
open real/door
open shortcut/door as again
fact { some Door + Hinge }
== real/door.als
open hinge
sig Door {}
== real/hinge.als
sig Hinge {}
== real/deep/root.als
module deep/root
open hinge
fact { some Hinge }
== hinge.als
sig Decoy {}
== real/selfish.als
open ../mirror`)
	for link, target := range map[string]string{
		"linked.als": "real/door.als", "shortcut": "real", "deep": "real/deep", "root.als": "real/deep/root.als", "mirror.als": "real/selfish.als",
	} {
		if err := os.Symlink(filepath.Join(folder, target), filepath.Join(folder, link)); err != nil {
			t.Skip(err)
		}
	}
	for root, sigs := range map[string]int{"main.als": 2, "root.als": 1, "deep/root.als": 1} {
		if m := load(t, filepath.Join(folder, root)); len(m.Diagnostics) > 0 || len(m.Sigs) != sigs {
			t.Errorf("%s has %d signatures\n%s", root, len(m.Sigs), messages(m))
		}
	}
	if got := summary(load(t, filepath.Join(folder, "real/selfish.als"))); !strings.Contains(got, "cyclic-open") {
		t.Error(got)
	}
}
