package report_test

import (
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"temper/check"
	"temper/report"
)

const family = `abstract sig Person { likes: set Person, age: one Int, motto: one String, pets: seq Pet }
	sig Child extends Person {}
	one sig Elder extends Person {}
	sig Tall in Person {}
	enum Pet { Cat, Dog }
	fun liked: set Person { Person.likes }
	pred show[c: Child] { likes = c -> Elder and Tall = Elder and Person.age = -3 and Person.motto = "a<b & \"c\\" and c.pets = 0 -> Dog }
	run show for 2`

func instanceXML(t *testing.T, text string) []byte {
	t.Helper()
	_, r := solve(t, text)
	data, err := report.XML(r, check.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestXMLListsAnAtomUnderItsOwnSignature(t *testing.T) {
	var doc struct {
		Sigs []struct {
			Label string `xml:"label,attr"`
			Atoms []struct {
				Label string `xml:"label,attr"`
			} `xml:"atom"`
		} `xml:"instance>sig"`
	}
	if err := xml.Unmarshal(instanceXML(t, family), &doc); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, sig := range doc.Sigs {
		for _, atom := range sig.Atoms {
			got = append(got, sig.Label+" "+atom.Label)
		}
	}
	slices.Sort(got)
	want := []string{`String "a<b & "c\"`, "this/Cat Cat$0", "this/Child Child$0", "this/Dog Dog$0", "this/Elder Elder$0", "this/Tall Elder$0"}
	got = slices.DeleteFunc(got, func(entry string) bool { return strings.Contains(entry, "/Ord") })
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestTheAnalyzerReadsTheXML(t *testing.T) {
	jar := os.Getenv("TEMPER_ANALYZER_JAR")
	if jar == "" {
		t.Skip("TEMPER_ANALYZER_JAR is not set")
	}
	const lamp = "sig Room {}\nvar sig Lamp { var room: lone Room }\nrun { no Lamp; always (one Lamp and (some room iff no room')) } for 1"
	cases := []struct{ model, formula, want string }{
		{family, `likes = $show_c -> Elder and Tall = Elder and Elder.age = -3 and Elder.motto = "a<b & \"c\\" and Child.pets[0] = Dog`, "states 1, loop 0, true"},
		{family, "some Elder.likes", "states 1, loop 0, false"},
		{lamp, "no Lamp and after one Lamp and always eventually some room and always eventually no room", "states 3, loop 1, true"},
		{"sig A { f, f': lone A } run { some a: A | f' = a -> a and no f } for 1", "no f and one A", "states 1, loop 0, true"},
		{"open trace[S] sig A {} sig S { on: set A } fun off: set A { A - on } run { one A and no on and X some on } for 2", "#S = 2 and one on", "states 1, loop 0, true"},
		{"one var sig L {} fun fresh: set L { { l: L | not before l in L } } run { always L = L' }", "some fresh and after no fresh", "states 2, loop 1, true"},
		{string(readCase(t, "ordering-time.txtar").Files[0].Data), "Desk.lent = first.next -> Key -> Guest", "states 1, loop 0, true"},
	}
	args, want := []string{"-cp", jar, "testdata/ReadInstance.java"}, ""
	for i, c := range cases {
		path := filepath.Join(t.TempDir(), fmt.Sprint("case", i, ".xml"))
		if err := os.WriteFile(path, instanceXML(t, c.model), 0o666); err != nil {
			t.Fatal(err)
		}
		args, want = append(args, path, c.formula), want+c.want+"\n"
	}
	var log strings.Builder
	java := exec.CommandContext(t.Context(), "java", args...)
	java.Stderr = &log
	got, err := java.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &log)
	}
	if diff := cmp.Diff(want, string(got)); diff != "" {
		t.Error(diff)
	}
}
