package check_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"temper/check"
	"temper/check/internal/reference"
	"temper/internal/model"
	"temper/internal/shortcut"
	"temper/internal/source"
	"temper/tools/modelgen"
)

// differs says how the reference encoder contradicts an answer, the length of the shortest trace included.
func differs(ctx context.Context, m *model.Model, command *model.Command, answer check.Result, options reference.Options) (difference string, compared bool) {
	ask := func(longest int, want check.Outcome) {
		var refusal *reference.Refusal
		switch got, states, err := check.AskReference(ctx, m, command, longest, options); {
		case got == check.Timeout || errors.As(err, &refusal):
			compared = false
		case got == check.Failed:
			difference = fmt.Sprint("the reference fails: ", err)
		case got != want && got == answer.Outcome:
			difference = fmt.Sprintf("the shortest trace has %d states, but the reference needs fewer", answer.States)
		case got != want:
			difference = fmt.Sprintf("%s, but the reference says %s (%d and %d states)", answer.Outcome, got, answer.States, states)
		}
	}
	compared = true
	// Where other scopes grow, the first answer need not be the shortest.
	grows := slices.ContainsFunc(command.Scopes, func(s model.Scope) bool { return s.UpTo > s.Size && (m.Trace == nil || s.Sig != m.Trace.State) })
	if answer.States == 0 {
		ask(model.Unbounded, answer.Outcome)
	} else if ask(answer.States, check.Sat); !grows && difference == "" {
		ask(answer.States-1, check.Unsat)
	}
	return difference, compared
}

// trial is how one generated command is decided by both encoders.
type trial struct {
	reference.Options
	off []shortcut.Set // it is decided again with each of these turned off
}

// generated is a model's text, and that model in the spelling that each encoder reads.
type generated struct {
	text             string
	written, plainly *model.Model
}

func readGenerated(text string) (g generated, problem string) {
	g = generated{text: text, written: modelgen.Load(text)}
	if g.plainly = g.written; modelgen.Respell(text) != text {
		g.plainly = modelgen.Load(modelgen.Respell(text))
	}
	for _, d := range slices.Concat(g.plainly.Diagnostics, g.written.Diagnostics) {
		if d.Severity == source.Error {
			return g, d.Message
		}
	}
	return g, ""
}

// compare gives the outcome on which the two encoders agree, or why there is none, and any difference.
func (tr trial) compare(g generated, index int) (outcome, difference string) {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second) // the rare hard command would take most of a long run
	defer cancel()
	decide := func(off shortcut.Set) check.Result {
		return check.Decide(shortcut.Without(ctx, off), g.written, g.written.Commands[index], check.Options{NoOverflow: tr.NoOverflow, Unroll: tr.Unroll})
	}
	isInternal := func(r check.Result) bool { return r.Err != nil && strings.Contains(r.Err.Message, "internal error") }
	isAnswer := func(r check.Result) bool { return r.Outcome == check.Sat || r.Outcome == check.Unsat }
	answer := decide(0)
	if isInternal(answer) {
		return "different", answer.Err.Message
	} else if !isAnswer(answer) {
		return "undecided", ""
	}
	difference, compared := differs(ctx, g.plainly, g.plainly.Commands[index], answer, tr.Options)
	if difference != "" {
		return "different", difference
	}
	for _, off := range tr.off {
		if other := decide(off); isInternal(other) || isAnswer(other) && (other.Outcome != answer.Outcome || other.States != answer.States) {
			return "different", fmt.Sprintf("%s, but without %v, %s (%d and %d states, %v)", answer.Outcome, off, other.Outcome, answer.States, other.States, other.Err)
		}
	}
	if !compared {
		return "undecided by the reference", ""
	}
	return string(answer.Outcome), ""
}

var commandLine = regexp.MustCompile(`(?m)^(run|check) .*\n`)

// shrink cuts a model down to one command that differs in the same way.
func (tr trial) shrink(text string, index int, difference string) string {
	text = commandLine.ReplaceAllStringFunc(text, func(line string) string {
		if index--; index != -1 {
			return ""
		}
		return line
	})
	small := modelgen.Shrink(text, func(text string) bool {
		g, problem := readGenerated(text)
		if problem != "" {
			return false
		}
		_, now := tr.compare(g, 0)
		if strings.HasPrefix(now, difference[:min(len(difference), 14)]) {
			difference = now
			return true
		}
		return false
	})
	return difference + "\n" + small
}

func numberFrom(t *testing.T, variable string, fallback int) int {
	t.Helper()
	if os.Getenv(variable) == "" {
		return fallback
	}
	n, err := strconv.Atoi(os.Getenv(variable))
	if err != nil {
		t.Fatalf("%s: %v", variable, err)
	}
	return n
}

// mostDifferences ends a comparison, since each takes long to shrink.
const mostDifferences = 20

// TestGeneratedCommandsAgainstTheReference decides each command with every shortcut on, and again without
// those that its features aim at and without one other. With TEMPER_EACH_SHORTCUT=1, it turns off each in turn.
// TEMPER_FEATURE gives every model that one feature.
func TestGeneratedCommandsAgainstTheReference(t *testing.T) {
	wanted, each := numberFrom(t, "TEMPER_GENERATED_COMMANDS", 600), numberFrom(t, "TEMPER_EACH_SHORTCUT", 0) == 1
	only := slices.IndexFunc(modelgen.Features, func(f modelgen.Feature) bool { return f.Name == os.Getenv("TEMPER_FEATURE") })
	if only < 0 && os.Getenv("TEMPER_FEATURE") != "" {
		t.Fatal("TEMPER_FEATURE names no feature")
	}
	counts, uses := map[string]int{}, map[string]int{}
	for seed := uint64(numberFrom(t, "TEMPER_FIRST_SEED", 0)); counts["sat"]+counts["unsat"] < wanted && counts["different"] < mostDifferences && counts["invalid models"] <= wanted/100; seed++ {
		style := modelgen.Styles[seed%3]
		features := modelgen.SomeFeatures(seed, style)
		if only >= 0 {
			if features = modelgen.Features[only : only+1]; !features[0].Suits(style) {
				continue
			}
		}
		g, problem := readGenerated(modelgen.Generate(seed, modelgen.Options{Style: style, Commands: 4, Features: features}))
		if source.HasErrors(g.plainly.Diagnostics) { // rarely, a subset of two signatures gives an argument the wrong type
			counts["invalid models"]++
			continue
		} else if problem != "" {
			counts["different"]++
			t.Errorf("seed %d is valid only once it is respelled: %s\n%s", seed, problem, g.text)
			continue
		}
		var aimed shortcut.Set
		for _, feature := range features {
			aimed |= feature.Aims
			uses[feature.Name]++
		}
		for index := range g.written.Commands {
			tr := trial{Options: reference.Options{NoOverflow: index == 0, Unroll: modelgen.Unroll(g.text), NoSymmetry: index == 1 && !aimed.Has(shortcut.Preprocessing)}}
			for i, entry := range shortcut.Table {
				if each || aimed.Has(entry.Switch) || i == (int(seed/3)*4+index)%len(shortcut.Table) {
					tr.off = append(tr.off, entry.Switch)
				}
			}
			outcome, difference := tr.compare(g, index)
			if counts[outcome]++; difference != "" {
				t.Errorf("seed %d, command %d, %+v: %s", seed, index, tr.Options, tr.shrink(g.text, index, difference))
				break
			}
		}
		if seed%1000 == 999 {
			t.Logf("after seed %d: %v", seed, counts)
		}
	}
	t.Log(counts)
	if sat, unsat := counts["sat"], counts["unsat"]; sat > 5*unsat || unsat > 5*sat || counts["undecided"]+counts["undecided by the reference"] > wanted/5 || counts["invalid models"] > wanted/100 {
		t.Errorf("the commands are too one-sided to test much: %v", counts)
	}
	if only < 0 && len(uses) < len(modelgen.Features) {
		t.Errorf("some features were never tried: %v", uses)
	}
}
