package library_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"temper/internal/library"
	"temper/tools/analyzer"
)

// peer says how to set one of our modules beside the Analyzer's.
type peer struct {
	name, arguments, scope string
	premise                string   // ties together the private signatures of the two
	scenarios              []string // commands about its signatures, facts and macros, with the module as `m`
}

var peers = []peer{
	{name: "ordering", arguments: "[E]", scope: "4", premise: "ours/next = m/next", scenarios: []string{
		"check { #(univ - Int) = 4 }", "run {} for 0 E", "run { m/first = m/last } for 1", "check m/correct for 5",
	}},
	{name: "integer", scope: "2 but 3 Int"},
	{name: "boolean", scope: "2", scenarios: []string{"check { #(univ - Int - E) = 2 and Bool = True + False and True != False }"}},
	{name: "natural", scope: "5", scenarios: []string{
		"check { #(univ - Int - E) = 4 }", "check { no m/dec[Zero] and One = m/inc[Zero] }", "run {} for 0",
		"run { some One } for 1", "run { no One } for 1", "run { no One } for 2",
	}},
	{name: "relation", scope: "3 but 1 Int"},
	{name: "ternary", scope: "2 but 1 Int"},
	{name: "graph", arguments: "[E]", scope: "4"},
	{name: "sequniv", scope: "2 but 3 Int, 3 seq"},
	{name: "seqrel", arguments: "[E]", scope: "2 but 4 SeqIdx", scenarios: []string{"check { #(univ - Int - E) = 4 }"}},
	{name: "sequence", arguments: "[E]", scope: "3 but 2 E", scenarios: []string{
		"check { #(univ - Int - E - Seq) = 4 }", "run { #Seq = 7 } for 2 but 8 Seq, 5 Int", "run { #Seq = 8 } for 2 but 8 Seq, 5 Int",
		"run { m/allExist and #E = 2 } for 2 but 7 Seq", "run { m/allExist and #E = 2 } for 2 but 6 Seq",
		"run { m/allExistNoDuplicates and #E = 2 } for 2 but 5 Seq", "run { m/allExistNoDuplicates and #E = 2 } for 2 but 4 Seq",
	}},
	{name: "time", scope: "3", scenarios: timeScenarios()},
}

// alias is `m`, except that the Analyzer ignores an alias for its own util/integer.
func (p peer) alias(folder string) string {
	if folder == "util" && p.name == "integer" {
		return p.name
	}
	return "m"
}

func timeScenarios() []string {
	scenarios := []string{
		"one sig Cell { one1: dynamic[E], many: dynamicSet[E] } pred tick[a, b: Time] { b = a.next } pred early[a: Time] { a != last }\n" +
			"pred rewind[a, b: Time] { b = first } check { #(univ - Int - E) = 5 }",
		"check { all t: Time | one Cell.one1.t }", "run { some t: Time | not lone Cell.many.t }",
		"run { then[tick, tick, first, last] } for 3", "run { then[tick, tick, first, last] } for 4",
		"run { then[rewind, tick, last, first.next] } for 3", "run { then[tick, rewind, last, first.next] } for 3",
		"run { while[early, tick, first, last] } for 4", "run { while[early, tick, first, last] } for 5",
	}
	for rounds := range 10 {
		for _, instants := range []int{1, rounds + 1, rounds + 2} {
			scenarios = append(scenarios, fmt.Sprintf("run { while%d[early, tick, first, last] } for 1 but %d Time", rounds, instants))
		}
	}
	return scenarios
}

func write(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func text(t *testing.T, name string) string {
	t.Helper()
	file, ok := library.Source(name)
	if !ok {
		t.Fatalf("no module %s", name)
	}
	return file.Text
}

func TestModulesMatchTheAnalyzers(t *testing.T) {
	session, dir := analyzer.Start(t), t.TempDir()
	for _, p := range peers {
		t.Run(p.name, func(t *testing.T) {
			ours := text(t, "util/"+p.name)
			write(t, filepath.Join(dir, "ours", p.name+".als"), strings.Replace(ours, "module util/", "module ours/", 1))
			names, answers := p.observe(t, session, dir, "util")
			ourNames, ourAnswers := p.observe(t, session, dir, "ours")
			if diff := cmp.Diff(names, ourNames); diff != "" || len(names) == 0 {
				t.Errorf("%d public names (-theirs +ours):\n%s", len(names), diff)
			}
			if diff := cmp.Diff(answers, ourAnswers); diff != "" {
				t.Errorf("scenarios (-theirs +ours):\n%s", diff)
			}
			p.compareFunctions(t, session, dir, ours, names)
		})
	}
}

func (p peer) observe(t *testing.T, session *analyzer.Session, dir, folder string) ([]analyzer.Name, []analyzer.Answer) {
	model := fmt.Sprintf("open %s/%s%s as m\nsig E {}\n%s\n", folder, p.name, p.arguments, strings.Join(p.scenarios, "\n"))
	answers := session.Answers(write(t, filepath.Join(dir, "scenarios.als"), model), analyzer.Options{})
	for i, answer := range answers {
		if answer.Outcome != "sat" && answer.Outcome != "unsat" {
			t.Errorf("%s, scenario %d: %+v", folder, i, answer)
		}
	}
	names := session.Names(p.alias(folder))
	slices.SortFunc(names, func(a, b analyzer.Name) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	return names, answers
}

var (
	header      = regexp.MustCompile(`module util/(.*)`)
	declaration = regexp.MustCompile(`(?m)^(((abstract|one|lone) )?sig|fact) (.*\}$|(?s:.*?)\n\}$)`)
	parameter   = regexp.MustCompile(`\{(.*)\}`)
)

// compareFunctions has the Analyzer search for arguments, of any size, on which a function of ours differs
// from its own. Our copy gives up its public signatures and uses those of the Analyzer's module.
func (p peer) compareFunctions(t *testing.T, session *analyzer.Session, dir, ours string, names []analyzer.Name) {
	if shared := declaration.ReplaceAllString(ours, ""); shared != ours {
		ours = header.ReplaceAllString(shared, "module util/$1\nopen util/$1 as theirs")
	}
	write(t, filepath.Join(dir, "ours", p.name+".als"), strings.Replace(ours, "module util/", "module ours/", 1))
	model := fmt.Sprintf("open util/%s%s as m\nopen ours/%[1]s%[2]s as ours\nsig E {}\nfact { %s }\n", p.name, p.arguments, p.premise)
	names = slices.DeleteFunc(names, func(n analyzer.Name) bool { return n.Kind != "fun" && n.Kind != "pred" })
	for _, name := range names {
		model += fmt.Sprintf("check { %s } for %s\n", p.agreement(name), p.scope)
	}
	model += "run {} for " + p.scope
	answers := session.Answers(write(t, filepath.Join(dir, "functions.als"), model), analyzer.Options{})
	for i, name := range names {
		if answers[i].Outcome != "unsat" {
			t.Errorf("%s: %+v", p.agreement(name), answers[i])
		}
	}
	if last := answers[len(names)]; last.Outcome != "sat" {
		t.Errorf("the comparison is vacuous: %+v", last)
	}
	t.Logf("compared %d functions", len(names))
}

func (p peer) agreement(name analyzer.Name) string {
	var quantifiers, arguments []string
	for i, declared := range name.Parameters {
		arguments = append(arguments, fmt.Sprint("p", i))
		quantifiers = append(quantifiers, fmt.Sprintf("all p%d: set %s | ", i, parameter.FindStringSubmatch(declared)[1]))
	}
	call, operator := name.Name, "="
	if len(arguments) > 0 {
		call += "[" + strings.Join(arguments, ", ") + "]"
	}
	if name.Kind == "pred" {
		operator = "iff"
	}
	return fmt.Sprintf("%s%s/%s %s ours/%[3]s", strings.Join(quantifiers, ""), p.alias("util"), call, operator)
}

func TestAnalyzerConfirmsTrace(t *testing.T) {
	session, dir := analyzer.Start(t), t.TempDir()
	write(t, filepath.Join(dir, "trace.als"), text(t, "trace"))
	path := write(t, filepath.Join(dir, "laws.als"), traceLaws)
	var got []string
	for _, answer := range session.Answers(path, analyzer.Options{}) {
		got = append(got, answer.Outcome)
	}
	if diff := cmp.Diff(traceOutcomes, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
