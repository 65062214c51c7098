package library_test

import (
	"regexp"
	"strings"
	"testing"

	"temper/internal/library"
)

// traceLaws states each name of `trace` in the plainest way, however costly.
const traceLaws = `open trace[S]
sig S {}
let step = trace/next
check { S = trace/first.*step and (all s: S - trace/last | one s.step) and trace/last.step = back } for 5
check { loop = trace/last -> back and trace/prev = ~step } for 5
check { future = S <: *step and past = ^~step } for 5
check { (infinite iff (all s: S | some s.step)) and (finite iff not infinite) } for 5
check { all a, b: S | upto[a, b] = a.*((S - b) <: step) - b } for 6
run { back = trace/first } for 3
run { finite } for 1
`

var traceOutcomes = []string{"unsat", "unsat", "unsat", "unsat", "unsat", "sat", "sat"}

func TestSource(t *testing.T) {
	if got := len(library.Names()); got != 13 {
		t.Errorf("%d names, want 13", got)
	}
	trace, _ := library.Source("trace")
	if alias, _ := library.Source("util/traces"); alias != trace || trace.Path != "builtin:trace.als" {
		t.Errorf("util/traces is %p, trace is %p at %s", alias, trace, trace.Path)
	}
	if _, ok := library.Source("util/missing"); ok {
		t.Error("found a module that does not exist")
	}
}

func TestEveryDeclarationHasADocComment(t *testing.T) {
	declares := regexp.MustCompile(`^(module|private (one|fun|pred)|abstract|one|lone|sig|fun|pred|let|fact|assert) `)
	for _, name := range library.Names() {
		lines := strings.Split(text(t, name), "\n")
		for i, line := range lines {
			if declares.MatchString(line) && (i == 0 || !strings.HasSuffix(lines[i-1], "*/")) {
				t.Errorf("%s:%d has no doc comment", name, i+1)
			}
		}
	}
}
