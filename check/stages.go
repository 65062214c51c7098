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

	state             *model.Sig // the signature whose size rises from shortest to longest, if any
	shortest, longest int
	stride            int
	states, growth    int            // of the next stage
	waiting           []*scope.Scope // further stages with as many states as the last
}

func newStages(m *model.Model, command *model.Command) (*stages, error) {
	s := &stages{model: m, command: command}
	return s, s.enter()
}

// enter starts on the present sizes of the ranges, from which the number of states may follow.
func (s *stages) enter() (err error) {
	sizes, more := s.grown()
	if !more {
		return nil
	}
	if s.whole, err = scope.Resolve(s.model, s.command, sizes); err != nil {
		return err
	}
	lengths := scope.LengthsOf(s.model, s.command, s.whole)
	s.state, s.states, s.shortest, s.longest, s.stride = nil, lengths.From, lengths.From, lengths.To, lengths.Step
	if lengths.To > 0 {
		s.state = s.model.Trace.State
	}
	return nil
}

// grow leaves the remaining numbers of states, and goes on to the next sizes of the ranges.
func (s *stages) grow() error {
	s.growth, s.waiting = s.growth+1, nil
	return s.enter()
}

func (s *stages) grown() (sizes map[*model.Sig]int, more bool) {
	return scope.Grown(s.model, s.command, s.growth)
}

// next is the next scope to try, or nil after the last.
func (s *stages) next() (bounds *scope.Scope, err error) {
	for len(s.waiting) == 0 {
		sizes, more := s.grown()
		switch {
		case !more:
			return nil, nil
		case s.states > s.longest:
			if err := s.grow(); err != nil {
				return nil, err
			}
			continue
		case s.state == nil:
			s.states++
			return s.whole, nil
		}
		if s.waiting, err = scope.AtLength(s.model, s.command, sizes, s.states); err != nil {
			return nil, err
		}
		s.states += s.stride
	}
	bounds, s.waiting = s.waiting[0], s.waiting[1:]
	return bounds, nil
}

// completes reports whether no stage with as many states as the last is still to come.
func (s *stages) completes() bool {
	return len(s.waiting) == 0 && s.growth == scope.Growths(s.model, s.command)
}

// String puts the bound in words, with the defaults that matter filled in.
func (s *stages) String() string {
	var parts []string
	for _, given := range s.command.Scopes {
		if given.Sig != s.state {
			parts = append(parts, s.describeSize(given))
		}
	}
	parts = slices.Compact(parts) // a run tries only the first size of `2 A, 2..4 A`
	if s.state != nil && !s.shortens() {
		parts = append(parts, describeRange(s.shortest, s.longest, s.stride)+" "+s.state.Name)
	}
	if s.command.BitWidth != model.Unset {
		parts = append(parts, fmt.Sprintf("%d Int", s.whole.BitWidth))
	}
	if s.command.MaxSeq != model.Unset {
		parts = append(parts, fmt.Sprintf("%d seq", s.whole.MaxSeq))
	}
	if s.whole.Temporal {
		parts = append(parts, describeRange(s.whole.MinSteps, s.whole.MaxSteps, 1)+" steps")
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

// shortens reports whether the states have no scope of their own, and get fewer as the ranges grow.
// Then no range of states is tried with every size.
func (s *stages) shortens() bool {
	sizes, more := scope.Grown(s.model, s.command, s.growth+1)
	if !more || slices.ContainsFunc(s.command.Scopes, func(given model.Scope) bool { return given.Sig == s.state }) {
		return false
	}
	grown, err := scope.Resolve(s.model, s.command, sizes)
	return err == nil && grown.Sizes[s.state].Size < s.longest
}

// describeSize names only the sizes that are tried: a range ends when any other does.
func (s *stages) describeSize(given model.Scope) string {
	size := strconv.Itoa(given.Size)
	sizes, _ := s.grown()
	if _, grows := sizes[given.Sig]; grows && given.UpTo > given.Size {
		last, step := model.Unbounded, max(given.Step, 1)
		if growths := scope.Growths(s.model, s.command); growths != model.Unbounded {
			last = given.Size + growths*step
		}
		size = describeRange(given.Size, last, step)
	}
	if given.Exactly {
		size = "exactly " + size
	}
	return size + " " + given.Sig.Name
}

func describeRange(from, to, step int) string {
	if to-from < step {
		return strconv.Itoa(from)
	}
	text := fmt.Sprintf("%d..", from)
	if to != model.Unbounded {
		text += strconv.Itoa(to - (to-from)%step)
	}
	if step > 1 {
		text += fmt.Sprintf(":%d", step)
	}
	return text
}
