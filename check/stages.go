package check

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"temper/internal/model"
	"temper/internal/scope"
)

// stages are the scopes that a command stands for, smallest first. There is one, unless the model
// opens `trace` or a check gives a range of sizes.
type stages struct {
	model   *model.Model
	command *model.Command
	whole   *scope.Scope

	state          *model.Sig // the signature whose size rises to longest, if any
	states, growth int        // of the next stage
	longest        int
}

func newStages(m *model.Model, command *model.Command) (*stages, error) {
	whole, err := scope.Resolve(m, command, nil)
	if err != nil {
		return nil, err
	}
	s := &stages{model: m, command: command, whole: whole}
	if m.Trace == nil {
		return s, nil
	}
	state := m.Trace.State
	exact := slices.ContainsFunc(command.Scopes, func(given model.Scope) bool { return given.Sig == state && given.Exactly })
	if longest := whole.Sizes[state].Size; longest > 0 && !exact {
		s.state, s.states, s.longest = state, 1, longest
	}
	return s, nil
}

// next is the next scope to try, or nil after the last.
func (s *stages) next() (*scope.Scope, error) {
	for {
		sizes, more := s.grown()
		if !more {
			return nil, nil
		}
		if s.state == nil {
			s.growth++
			return scope.Resolve(s.model, s.command, sizes)
		}
		wanted := s.states
		if sizes[s.state], s.states = wanted, wanted+1; wanted == s.longest {
			s.states, s.growth = 1, s.growth+1
		}
		// A scope that had to be raised was too small for the model's own declarations.
		if bounds, err := scope.Resolve(s.model, s.command, sizes); err != nil || bounds.Sizes[s.state].Size == wanted {
			return bounds, err
		}
	}
}

// grown steps every range of sizes together, until one runs out. As in the Analyzer, the first size decides a run.
func (s *stages) grown() (sizes map[*model.Sig]int, more bool) {
	sizes = map[*model.Sig]int{}
	if s.growth == 0 {
		return sizes, true
	}
	for _, given := range s.command.Scopes {
		if given.UpTo <= given.Size || given.Sig == s.state {
			continue
		}
		if sizes[given.Sig] = given.Size + s.growth*max(given.Step, 1); sizes[given.Sig] > given.UpTo {
			return nil, false
		}
	}
	return sizes, s.command.Check && len(sizes) > 0
}

// String puts the bound in words, with the defaults that matter filled in.
func (s *stages) String() string {
	var parts []string
	for _, given := range s.command.Scopes {
		if given.Sig != s.state {
			parts = append(parts, describeSize(given, s.command.Check))
		}
	}
	if s.state != nil {
		parts = append(parts, describeRange(1, s.longest)+" "+s.state.Name)
	}
	if s.command.BitWidth != model.Unset {
		parts = append(parts, fmt.Sprintf("%d Int", s.whole.BitWidth))
	}
	if s.command.MaxSeq != model.Unset {
		parts = append(parts, fmt.Sprintf("%d seq", s.whole.MaxSeq))
	}
	if s.whole.Temporal {
		parts = append(parts, describeRange(s.whole.MinSteps, s.whole.MaxSteps)+" steps")
	}
	overall := s.command.Overall
	if overall == model.Unset && len(s.command.Scopes) == 0 {
		overall = scope.DefaultSize
	}
	switch {
	case overall == model.Unset:
		return strings.Join(parts, ", ")
	case len(parts) == 0:
		return strconv.Itoa(overall)
	}
	return fmt.Sprintf("%d but %s", overall, strings.Join(parts, ", "))
}

func describeSize(given model.Scope, grows bool) string {
	size := strconv.Itoa(given.Size)
	if grows && given.UpTo > given.Size {
		size = describeRange(given.Size, given.UpTo)
	}
	if given.Exactly {
		size = "exactly " + size
	}
	return size + " " + given.Sig.Name
}

func describeRange(from, to int) string {
	switch to {
	case from:
		return strconv.Itoa(from)
	case model.Unbounded:
		return fmt.Sprintf("%d..", from)
	}
	return fmt.Sprintf("%d..%d", from, to)
}
