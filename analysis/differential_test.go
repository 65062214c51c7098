package analysis

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

var (
	tokenPattern   = regexp.MustCompile(`[A-Za-z][\w/$]*|\d+|->|<:|:>|\+\+|<=>|=>|=<|<=|>=|!=|&&|\|\||\S`)
	commentPattern = regexp.MustCompile(`(?s)/\*.*?\*/|(//|--)[^\n]*`)

	interchangeable = [][]string{
		{"+", "-", "&", "++", "->", ".", "<:", ":>"},
		{"in", "=", "!=", "<", ">=", "!in"},
		{"one", "lone", "some", "set", "no", "seq", "all", "sum"},
		{"and", "or", "=>", "<=>", "&&", "||", "implies", "iff", "until"},
		{"~", "^", "*", "#", "@", "!"},
		{"extends", "in", "="},
		{"abstract", "var", "private", "one"},
		{"pred", "assert", "fact"},
		{"run", "check"},
		{"univ", "none", "iden", "Int", "String", "this", "1", "next", "first", "plus"},
	}
	keywords = strings.Fields("sig fun open module for but let else not disj exactly expect as enum steps always eventually after")
)

// mutate changes one token: it drops it, swaps it for one of its kind, or puts an operator by it.
func mutate(random *rand.Rand, text string) (mutant, change string) {
	pick := func(words []string) string { return words[random.IntN(len(words))] }
	tokens := tokenPattern.FindAllStringIndex(text, -1)
	kind := func(word string) int {
		return slices.IndexFunc(interchangeable, func(kind []string) bool { return slices.Contains(kind, word) })
	}
	isName := func(word string) bool {
		return word[0]|0x20 >= 'a' && word[0]|0x20 <= 'z' && !slices.Contains(keywords, word) && (kind(word) < 0 || kind(word) == len(interchangeable)-1)
	}
	for {
		at, other := tokens[random.IntN(len(tokens))], tokens[random.IntN(len(tokens))]
		old, stranger, replacement := text[at[0]:at[1]], text[other[0]:other[1]], ""
		switch roll := random.IntN(20); {
		case roll == 0:
		case isName(old) && roll < 3:
			replacement = pick(interchangeable[len(interchangeable)-1])
		case isName(old) && roll < 6:
			replacement = pick(interchangeable[4]) + old
		case isName(old) && isName(stranger) && roll < 10:
			replacement = "(" + old + pick(interchangeable[0]) + stranger + ")"
		case isName(old) && isName(stranger):
			replacement = stranger
		case kind(old) >= 0:
			replacement = pick(interchangeable[kind(old)])
		default:
			continue
		}
		line := strings.Count(text[:at[0]], "\n") + 1
		return text[:at[0]] + " " + replacement + " " + text[at[1]:], fmt.Sprintf("line %d: %q to %q", line, old, replacement)
	}
}

func TestMutantsAgainstAnalyzer(t *testing.T) {
	corpus, jar, copied := environment(t, "TEMPER_CORPUS"), environment(t, "TEMPER_ANALYZER_JAR"), t.TempDir()
	if err := os.CopyFS(copied, os.DirFS(corpus)); err != nil {
		t.Fatal(err)
	}
	total, random := campaign()
	originals := mutableModels(t, jar, readCorpus(t, copied))
	var paths, changes []string
	for i := range total {
		original := originals[random.IntN(len(originals))]
		mutant, change := mutate(random, commentPattern.ReplaceAllStringFunc(original.Text, func(comment string) string {
			return " " + strings.Repeat("\n", strings.Count(comment, "\n"))
		}))
		paths = append(paths, filepath.Join(filepath.Dir(original.Path), fmt.Sprintf("mutant%d.als", i)))
		changes = append(changes, strings.TrimPrefix(original.Path, copied)+" "+change)
		write(t, paths[i], mutant)
	}
	compareWithAnalyzer(t, jar, paths, changes)
}

// campaign is the number of models to try, TEMPER_MUTANTS, and their source, seeded with TEMPER_SEED.
func campaign() (int, *rand.Rand) {
	total, err := strconv.Atoi(os.Getenv("TEMPER_MUTANTS"))
	if err != nil {
		total = 200
	}
	seed, _ := strconv.ParseUint(os.Getenv("TEMPER_SEED"), 10, 64)
	return total, rand.New(rand.NewPCG(seed, 0))
}

// compareWithAnalyzer counts the differences that docs/language.md lists, and fails on any other.
func compareWithAnalyzer(t *testing.T, jar string, paths, changes []string) {
	tally := map[string]int{}
	for i, answer := range askAnalyzer(t, jar, paths) {
		m := load(t, paths[i])
		checkInvariants(t, m)
		if accepted := !source.HasErrors(m.Diagnostics); accepted == (answer == "ok") {
			tally[fmt.Sprint("both accept: ", accepted)]++
		} else if kind := listedDifference(m, answer, Disk); kind != "" {
			tally[kind]++
		} else {
			tally["disagree"]++
			t.Errorf("%s\nAnalyzer: %.300s\nTemper: %s", changes[i], answer, messages(m))
		}
	}
	t.Log(tally)
}

// listedDifference names what in a model makes Temper disagree with the Analyzer on purpose, if anything does.
func listedDifference(m *model.Model, answer string, files Files) string {
	says := func(code, words string) bool {
		return slices.ContainsFunc(m.Diagnostics, func(d source.Diagnostic) bool { return d.Code == code && strings.Contains(d.Message, words) })
	}
	switch {
	case errorsIn(m) == 1 && says("invalid-declaration", "a parameter cannot"):
		return "a parameter declared with ="
	case errorsIn(m) > 0:
		return ""
	case slices.ContainsFunc(m.Modules, func(module *model.Module) bool { return module.Syntax.Classic }):
		return "classic Alloy"
	case says("old-spelling", ""):
		return "an older spelling"
	case says("ignored-keyword", "on a variable"):
		return "a keyword on a variable"
	case !strings.Contains(answer, "ambiguous") || !strings.Contains(answer, "integer/"):
		return ""
	}
	// A written `open util/integer` changes nothing but that its names no longer lose ties.
	file := m.Root.Syntax
	text := source.Apply(file.Source.Text, addOpen(file, "open "+integerModule).Edits)
	if slices.ContainsFunc(Analyze(syntax.Parse(source.NewFile(file.Source.Path, text)), files).Diagnostics,
		func(d source.Diagnostic) bool { return d.Code == "ambiguous-name" }) {
		return "util/integer loses a tie"
	}
	return ""
}

func errorsIn(m *model.Model) int {
	return len(filter(m.Diagnostics, func(d source.Diagnostic) bool { return d.Severity == source.Error }))
}

func TestOnlyListedDifferencesAreExcused(t *testing.T) {
	for text, want := range map[string]string{
		"open util/ordering[S] sig S {} fact { some S.*next }": "util/integer loses a tie",
		"sig A { f': A }":                                     "classic Alloy",
		"sig A { disjoint f, g: A }":                          "an older spelling",
		"open util/ordering[S] sig S {} fact { some S.next }": "",
		"sig A {} pred p[a = A] {}":                           "a parameter declared with =",
		"sig A {} fact { all a: A, var b: A | a = b }":        "a keyword on a variable",
		"sig A { f': Missing }":                               "",
	} {
		if got := listedDifference(analyze(text), "This name is ambiguous: fun integer/next", nil); got != want {
			t.Errorf("%s: got %q", text, got)
		}
	}
}

// mutableModels are those that the Analyzer accepts as they are.
func mutableModels(t *testing.T, jar string, models []recorded) (files []*source.File) {
	var paths []string
	for _, r := range models {
		if r.Valid {
			paths = append(paths, r.File)
		}
	}
	for i, answer := range askAnalyzer(t, jar, paths) {
		if file, _, err := source.Read(paths[i]); err == nil && answer == "ok" {
			files = append(files, file)
		}
	}
	return files
}

// overloaded declares names with many meanings, which real models seldom do.
const overloaded = `private open util/integer
abstract sig A { f: set A, g: B -> C, n: Int }
sig A1, A2 extends A { h: B }
sig B { f: set C, g: set A, h: A -> A }
sig C { f: B, n: set A1 }
sig S in A1 + C { k: A }
enum E { E1, E2 }
fun g[c: C]: set B { c.f }
fun k: B -> B { B->B }
fun id[x: set univ]: set x { x }
pred p[a: A] {}
pred p[b: B, c: C] {}
pred n {}
let m[x] = x.f
`

// homes are paragraphs for a formula over those names.
var homes = []string{"pred q[x: A + C] { %s }", "pred q[x: B] { %s }", "sig A3 extends A { x: B } { %s }", "sig T in B { x: A } { %s }"}

// randomText expands the letters of a pattern: F to a formula, R to a relation, S to a likely set.
func randomText(random *rand.Rand, pattern string, depth int) string {
	productions := map[rune][2][]string{
		'F': {{"n", "some S", "p"}, {"some R", "some S", "S in S", "R in R", "R = R", "S = S", "S < #R", "p[S]", "S.p[S]", "disj[R, R]",
			"(all x: S | F)", "(let x = R | F)", "(F => F else F)", "R in S -> one S", "S in (lone S)"}},
		'S': {{"A", "A1", "B", "C", "E1", "x", "x", "univ", "none", "1", "(A + B)", "(B + C)", "first"}, {"S.R", "S.R", "S.R", "(R.S)", "(R[S])", "(S + S)",
			"(S & S)", "(S - S)", "(id[S])", "(m[S])", "(F => S else S)", "{ x: S | F }", "(int[S])", "(S.R[S])", "(let x = S | S)"}},
		'R': {{"f", "f", "f", "g", "h", "k", "n", "@f", "@g", "iden", "next"}, {"(R.R)", "(R + R)", "(R & R)", "(R - R)", "(R ++ R)", "~R", "^R", "*R",
			"(S <: R)", "(R :> S)", "(S -> S)", "(S -> R)", "(S.R)", "(F => R else R)"}},
	}
	var out strings.Builder
	for _, letter := range pattern {
		choices, ok := productions[letter]
		switch {
		case !ok:
			out.WriteRune(letter)
		case depth <= 0 || letter == 'R' && random.IntN(2) == 0 || letter == 'S' && random.IntN(3) == 0:
			out.WriteString(randomText(random, choices[0][random.IntN(len(choices[0]))], 0))
		default:
			out.WriteString(randomText(random, choices[1][random.IntN(len(choices[1]))], depth-1))
		}
	}
	return out.String()
}

func TestOverloadingAgainstAnalyzer(t *testing.T) {
	jar, dir := environment(t, "TEMPER_ANALYZER_JAR"), t.TempDir()
	total, random := campaign()
	// Small stand-ins for the library spare the Analyzer most of its time on each model.
	write(t, filepath.Join(dir, "util", "integer.als"), "module util/integer\nfun next: Int -> Int { fun/next }")
	write(t, filepath.Join(dir, "util", "ordering.als"), "module util/ordering[T]\nfun first: T { T }\nfun next: T -> T { T -> T }")
	var paths, paragraphs []string
	for i := range total {
		paths = append(paths, filepath.Join(dir, fmt.Sprintf("m%d.als", i)))
		paragraphs = append(paragraphs, fmt.Sprintf(homes[i%len(homes)], randomText(random, "F", 2+random.IntN(2))))
		write(t, paths[i], overloaded+paragraphs[i])
	}
	compareWithAnalyzer(t, jar, paths, paragraphs)
}
