package main

import (
	"os"
	"slices"
	"testing"
)

func TestWildcards(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a.als", "B.ALS", "a.als.bak", ".hidden.als", `v[1]\c.als`, `v2\d.als`} {
		if err := createFile(name, ""); err != nil {
			t.Fatal(err)
		}
	}
	for pattern, want := range map[string][]string{
		"*.als":      {"B.ALS", "a.als"},
		"?.als":      {"B.ALS", "a.als"},
		".*.als":     {".hidden.als"},
		`v[1]\*.als`: {`v[1]\c.als`},
		"*/*.als":    {`v2\d.als`, `v[1]\c.als`},
		`v*\D.als`:   {`v2\d.als`},
		"absent.als": {"absent.als"},
		"*.ele":      nil,
	} {
		got, err := expandWildcards([]string{pattern})
		if !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%s: got %q and %v, want %q", pattern, got, err, want)
		}
	}
}

// A file that another program holds open can be written into, but not replaced.
func TestFailedReplacementLeavesTheFileAsItWas(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := replaceFile("model.als", []byte("old")); err != nil {
		t.Fatal(err)
	}
	held, err := os.Open("model.als")
	if err != nil {
		t.Fatal(err)
	}
	refusal := replaceFile("model.als", []byte("new"))
	if err := held.Close(); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile("model.als")
	if left, _ := os.ReadDir("."); refusal == nil || string(text) != "old" || len(left) != 1 {
		t.Errorf("got the error %v, the text %q and the files %v", refusal, text, left)
	}
}
