package check

import (
	"flag"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"temper/internal/eval"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
	"temper/tools/modelgen"
	"temper/translate"
)

var editedSeeds = flag.Uint64("edited", 6, "how many models of each style to edit at random")

func loadIfValid(text string) *model.Model {
	if m := translate.Load(syntax.Parse(source.NewFile("model.als", text)), nil); !source.HasErrors(m.Diagnostics) {
		return m
	}
	return nil
}

func TestEditsThatChangeTheVerdictChangeTheFingerprint(t *testing.T) {
	paths, _ := filepath.Glob("../testdata/stale/*.als")
	if len(paths) == 0 {
		t.Fatal("no models")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		edit := regexp.MustCompile(`// was: (.*?)\r?\n// now: (.*?)\r?\n`).FindStringSubmatch(string(text))
		was, now := loadIfValid(strings.ReplaceAll(string(text), edit[2], edit[1])), loadIfValid(string(text))
		before, after := Decide(t.Context(), was, was.Commands[0], Options{Unroll: 1}), Decide(t.Context(), now, now.Commands[0], Options{Unroll: 1})
		if answers := []Outcome{Unsat, Sat}; after.Outcome != answers[now.Commands[0].Expect] || before.Outcome != answers[1-now.Commands[0].Expect] {
			t.Errorf("%s: %s, then %s", path, before.Outcome, after.Outcome)
		}
		if Fingerprint(was, was.Commands[0]) == Fingerprint(now, now.Commands[0]) {
			t.Errorf("%s: the verdict would be kept", path)
		}
	}
}

func TestKeptVerdictsEqualFreshOnes(t *testing.T) {
	options, kept, dropped := Options{Unroll: 1}, 0, 0
	for _, style := range modelgen.Styles {
		for seed := range *editedSeeds {
			text, known := modelgen.Generate(seed, modelgen.Options{Style: style, Commands: 3, Tiny: true}), map[[32]byte]Result{}
			for edit := range uint64(20) {
				edited := "// moved\n" + modelgen.Mutate(seed<<8+edit, text)
				m := loadIfValid(edited)
				if m == nil {
					continue
				}
				text = edited
				fingerprint := Fingerprinter(m)
				for _, command := range m.Commands {
					fresh := Decide(t.Context(), m, command, options)
					old, same := known[fingerprint(command)]
					if !same {
						known[fingerprint(command)] = fresh
						dropped++
						continue
					}
					kept++
					r := Carry(old, m, command)
					if r.Outcome != fresh.Outcome || r.States != fresh.States || r.Scope != fresh.Scope {
						t.Fatalf("%s: kept %+v, but it is %+v\n%s", command.Name, r, fresh, text)
					}
					if r.Instance != nil {
						if err := eval.Replay(t.Context(), r.Problem, r.Instance, eval.Options{Unroll: 1}); err != nil || r.Problem.Model != m {
							t.Fatalf("%s: the kept instance is not one: %v\n%s", command.Name, err, text)
						}
					}
				}
			}
		}
	}
	if t.Logf("%d kept, %d decided anew", kept, dropped); kept == 0 || dropped == 0 {
		t.Error("the edits test nothing")
	}
}

// erase clears, in everything that a fingerprint reads, what it leaves out.
func erase(m *model.Model, command *model.Command) {
	o := outlineOf(m)
	o.add(command)
	var clearUnread func(v reflect.Value)
	clearUnread = func(v reflect.Value) {
		for _, name := range unread[v.Type()] {
			v.FieldByName(name).SetZero()
		}
		for i := range v.NumField() {
			if v.Type().Field(i).Anonymous {
				clearUnread(v.Field(i))
			}
		}
	}
	for _, object := range o.objects {
		switch object := object.(type) {
		case *model.Sig:
			if object.Builtin {
				continue // shared by all models
			}
		case *model.Module:
			defer func(kept model.Module) { // what outlineOf adds
				if object.Facts = kept.Facts; m.Trace != nil && object == m.Trace.Module {
					object.Names, object.Funcs = kept.Names, kept.Funcs
				}
			}(*object)
		}
		clearUnread(reflect.ValueOf(object).Elem())
	}
}

func TestTheCheckerReadsNothingThatTheFingerprintLeavesOut(t *testing.T) {
	for _, style := range modelgen.Styles {
		for seed := range *editedSeeds {
			text := modelgen.Generate(seed, modelgen.Options{Style: style, Commands: 1, Tiny: true})
			m, bare := loadIfValid(text), loadIfValid(text)
			command := bare.Commands[0]
			erase(bare, command)
			want, got := Decide(t.Context(), m, m.Commands[0], Options{Unroll: 1}), Decide(t.Context(), bare, command, Options{Unroll: 1})
			if got.Outcome != want.Outcome || got.States != want.States || Fingerprint(bare, command) != Fingerprint(m, m.Commands[0]) {
				t.Errorf("got %+v, want %+v\n%s", got, want, text)
			}
		}
	}
}

func TestOutlineCoversFieldsThatItWasNotToldOf(t *testing.T) {
	type future struct {
		next   *future
		weight float64
		tags   map[string][]uint8
		any    any
	}
	seen := map[string]bool{}
	for _, value := range []future{{}, {next: &future{}}, {weight: 1}, {tags: map[string][]uint8{"a": {1}}}, {tags: map[string][]uint8{"a": {2}}}, {any: 0}, {any: false}} {
		o := outline{numbers: map[any]int{}}
		if o.add(value); seen[string(o.bytes)] {
			t.Errorf("%+v is taken for another", value)
		}
		seen[string(o.bytes)] = true
	}
}

func TestFingerprintIsBlindToOtherCommands(t *testing.T) {
	const shared, own = "open trace[T] sig T { on: set A } sig A {} pred p { some on } fact { X p } ", "check { G p }"
	alone, among := loadIfValid(shared+own), loadIfValid(shared+"assert { F p } run { F p } "+own+" expect 1")
	fingerprint := Fingerprinter(among)
	if fingerprint(among.Commands[0]) == fingerprint(among.Commands[1]) || fingerprint(among.Commands[1]) != Fingerprint(alone, alone.Commands[0]) {
		t.Error("another command bears on the fingerprint")
	}
}

func BenchmarkFingerprints(b *testing.B) {
	var text strings.Builder
	text.WriteString("open trace[T] sig T { on: set A } sig A { r: set A }\n")
	for range 300 {
		text.WriteString("fact { all a, b: A | a in b.^r and G some on implies b.r in a.r + on }\n")
	}
	for range 20 {
		text.WriteString("check { all a: A | F a in on.r }\n")
	}
	m := loadIfValid(text.String())
	for b.Loop() {
		fingerprint := Fingerprinter(m)
		for _, command := range m.Commands {
			fingerprint(command)
		}
	}
}
