package translate

import (
	"fmt"
	"slices"
	"strings"

	"temper/internal/model"
	"temper/internal/scope"
)

// maxBounds limits the commands that one command is written as.
const maxBounds = 1000

// byBound makes a command for each number of states that the checker tries, named by a suffix. It
// makes none if the command's own scope says it all, or is wrong.
func byBound(m *model.Model, c *model.Command) (commands []*model.Command) {
	tries := 0
	for growth := 0; ; growth++ {
		sizes, more := scope.Grown(m, c, growth)
		if !more {
			return commands
		}
		whole, err := scope.Resolve(m, c, sizes)
		if err != nil {
			return commands
		}
		lengths := scope.LengthsOf(m, c, whole)
		if lengths.To == 0 && scope.Growths(m, c) == 0 {
			return nil
		} else if lengths.To == model.Unbounded {
			fail(c.Span, "too-large", "the Analyzer needs a command for each number of states, so give this range an end")
		}
		for states := lengths.From; states <= lengths.To; states += max(lengths.Step, 1) {
			if tries++; tries > maxBounds {
				fail(c.Span, "too-large", "this would be written as one command for each bound, and the limit is %d", maxBounds)
			}
			for i, tried := range scopesAt(m, c, sizes, states, whole) {
				one := atBound(m, c, sizes, tried)
				// Temper reads `3 State` as 1 to 3, which is the same unless the command leaves some out.
				one.Scopes[0].Exactly = one.Scopes[0].Exactly || lengths.From != 1 || lengths.Step != 1
				if one.Name = fmt.Sprint("_", tried.Sizes[m.Trace.State].Size); i > 0 {
					one.Name = "_resized" + one.Name
				}
				if growth > 0 {
					one.Name = fmt.Sprint("_grown", growth, one.Name)
				}
				commands = append(commands, one)
			}
		}
	}
}

// scopesAt lists what the checker tries with so many states. With 0, the command's own number is the only one.
func scopesAt(m *model.Model, c *model.Command, sizes map[*model.Sig]int, states int, whole *scope.Scope) []*scope.Scope {
	if states == 0 {
		return []*scope.Scope{whole}
	}
	scopes, err := scope.AtLength(m, c, sizes, states)
	if err != nil {
		return nil
	}
	return scopes
}

// atBound is c with the sizes in place of its ranges, and with the further scopes that it takes
// for the Analyzer's rules to arrive at the ones that the checker tries.
func atBound(m *model.Model, c *model.Command, sizes map[*model.Sig]int, tried *scope.Scope) *model.Command {
	one, state := *c, m.Trace.State
	sized := func(sig *model.Sig, size int, exactly bool) model.Scope {
		return model.Scope{Sig: sig, Size: size, UpTo: size, Step: 1, Exactly: exactly}
	}
	one.Scopes = []model.Scope{sized(state, tried.Sizes[state].Size, tried.Sizes[state].Exactly && !state.Exact)}
	for _, given := range c.Scopes {
		if size, ranged := sizes[given.Sig]; given.Sig != state && ranged {
			one.Scopes = append(one.Scopes, sized(given.Sig, size, given.Exactly))
		} else if given.Sig != state {
			one.Scopes = append(one.Scopes, given)
		}
	}
	if c.Overall == model.Unset && len(c.Scopes) == 0 {
		one.Overall = scope.DefaultSize // naming one signature ends the default scope
	}
	plain := *m
	plain.Trace = nil
	for {
		derived, err := scope.Resolve(&plain, &one, nil)
		at := slices.IndexFunc(m.Sigs, func(sig *model.Sig) bool {
			if err != nil {
				return sig.Parent == model.Univ && !sig.Enum && !sig.Meta && !hasScope(&one, sig)
			}
			return room(derived, sig) != room(tried, sig) && !hasScope(&one, sig)
		})
		switch {
		case at >= 0:
			one.Scopes = append(one.Scopes, sized(m.Sigs[at], room(tried, m.Sigs[at]), false))
		case err != nil || slices.ContainsFunc(m.Sigs, func(sig *model.Sig) bool { return room(derived, sig) != room(tried, sig) }):
			fail(c.Span, "unexportable", "no scope gives the Analyzer this command's sizes at %d states", one.Scopes[0].Size)
		default:
			if derived.MaxSeq != tried.MaxSeq && hasSequences(m) { // an overall scope also bounds sequences
				one.MaxSeq = tried.MaxSeq
			}
			return &one
		}
	}
}

func hasScope(c *model.Command, sig *model.Sig) bool {
	return slices.ContainsFunc(c.Scopes, func(given model.Scope) bool { return given.Sig == sig })
}

// room is the most atoms that a signature can have, which its ancestors bound too.
func room(s *scope.Scope, sig *model.Sig) int {
	if sig.Parent == nil || sig.Parent == model.Univ {
		return s.Sizes[sig].Size
	}
	return min(s.Sizes[sig].Size, room(s, sig.Parent))
}

func hasSequences(m *model.Model) bool {
	return slices.ContainsFunc(userFiles(m), func(module *model.Module) bool { return strings.Contains(module.Syntax.Source.Text, "seq") })
}
