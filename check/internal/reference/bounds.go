package reference

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strconv"

	"temper/internal/ast"
	"temper/internal/model"
)

// Bound is one of the finite problems that a command stands for.
type Bound struct {
	States int // the length of its traces; 0 in a model without time

	sizes            sizes
	bitWidth, maxSeq int
	strings          []string
	steps            int // of a lasso; 1 without Alloy 6's time
}

// sizes limit the signatures and String. A subset signature has no limit of its own.
type sizes map[*model.Sig]size

type size struct {
	atoms   int
	exactly bool
	written bool // in the command
	summed  bool // from the sizes of its children
}

// Endless reports whether a command is about traces of any length.
func Endless(m *model.Model, command *model.Command) bool {
	return command.MaxSteps == model.Unbounded || slices.ContainsFunc(command.Scopes, func(given model.Scope) bool {
		return given.Sig == stateSig(m) && given.UpTo == model.Unbounded
	})
}

func stateSig(m *model.Model) *model.Sig {
	if m.Trace == nil {
		return nil
	}
	return m.Trace.State
}

// Bounds lists the problems of a command whose scope is valid, for traces of at most longest states.
//
// Of Alloy 6's lassos only the longest is listed: unrolling its loop by one state makes a lasso longer
// and leaves the same infinite trace. The paper's traces may end, so each length is listed.
func Bounds(m *model.Model, command *model.Command, longest int) iter.Seq[Bound] {
	return func(yield func(Bound) bool) {
		for given := range givenSizes(m, command) {
			bound, temporal := completed(m, command, given)
			if temporal {
				bound.steps = min(or(command.MaxSteps, 10), longest)
				if bound.States = bound.steps; bound.steps < max(1, command.MinSteps) {
					return
				}
			}
			for sized, states := range bound.sizes.eachLength(m, command, given) {
				one := bound
				if one.sizes = sized; !temporal {
					one.States = states
				}
				if one.States > longest {
					break
				}
				if !yield(one) {
					return
				}
			}
		}
	}
}

func or(given, otherwise int) int {
	if given == model.Unset {
		return otherwise
	}
	return given
}

// givenSizes lists the sizes as written. The ranges of a check grow together until one runs out; a run
// takes their first sizes. The state signature has its largest size, from which its children take theirs.
func givenSizes(m *model.Model, command *model.Command) iter.Seq[sizes] {
	return func(yield func(sizes) bool) {
		for growth := 0; ; growth++ {
			all, grows := sizes{}, false
			for _, given := range command.Scopes {
				atoms := given.UpTo - (given.UpTo-given.Size)%max(given.Step, 1)
				if given.Sig != stateSig(m) && given.UpTo > given.Size {
					if atoms, grows = given.Size+growth*given.Step, true; atoms > given.UpTo {
						return
					}
				}
				all[given.Sig] = size{atoms: atoms, exactly: given.Exactly || all[given.Sig].exactly, written: true}
			}
			if !yield(all) || !grows || !command.Check {
				return
			}
		}
	}
}

// eachLength gives the state signature each number of atoms to try, but for those too few for its children.
// The other sizes follow both from the most states and from that number. A model without a state
// signature has its sizes as they are, and no length.
func (s sizes) eachLength(m *model.Model, command *model.Command, written sizes) iter.Seq2[sizes, int] {
	return func(yield func(sizes, int) bool) {
		state := stateSig(m)
		if state == nil {
			yield(s.raised(m), 0)
			return
		}
		from, to, step, exact := 1, s.raised(m)[state].atoms, 1, false
		for _, given := range command.Scopes {
			switch {
			case given.Sig != state:
			case given.UpTo > given.Size:
				from, step = cmp.Or(given.Size, given.Step), given.Step
				if given.UpTo != model.Unbounded && (to-from)%step != 0 { // or else the raised end would be stepped over
					step = 1
				}
			case given.Exactly:
				from, exact = to, true
			}
		}
		for states := min(from, to); states <= to; states += step {
			tried := []sizes{s.shortened(m, state, states).raised(m)}
			if !exact {
				tried = append(tried, written.withStates(m, command, states).raised(m))
			}
			for _, sized := range joined(slices.DeleteFunc(tried, func(sized sizes) bool { return sized[state].atoms != states })) {
				if !yield(sized, states) {
					return
				}
			}
		}
	}
}

// withStates completes the written sizes as if the command gave exactly so many states.
func (s sizes) withStates(m *model.Model, command *model.Command, states int) sizes {
	s = maps.Clone(s)
	s[stateSig(m)] = size{atoms: states, exactly: true, written: true}
	s.complete(m, command)
	return s
}

// joined makes one of two sets of sizes by taking the larger of each, unless they differ in an exact one.
func joined(tried []sizes) []sizes {
	if len(tried) < 2 {
		return tried
	}
	larger := sizes{}
	for sig, one := range tried[0] {
		other := tried[1][sig]
		if one.exactly && one.atoms != other.atoms {
			return tried
		}
		larger[sig] = size{atoms: max(one.atoms, other.atoms), exactly: one.exactly}
	}
	return []sizes{larger}
}

// shortened has so many states. An ancestor that is a sum shrinks with them, and a descendant has no more
// unless the command says so: an ordering would make either exact, and so rule the shorter traces out.
func (s sizes) shortened(m *model.Model, state *model.Sig, states int) sizes {
	shorter := sizes{}
	for sig, size := range s {
		if sig == state || sig.Within(state) && !size.written && size.atoms > states {
			size.atoms = states
		}
		shorter[sig] = size
	}
	for sig := state.Parent; s[sig].summed; sig = sig.Parent {
		shorter[sig] = size{atoms: s[sig].atoms - s[state].atoms + states}
	}
	if s.occupied(state) > s.raised(m)[state].atoms { // not even the longest trace has room
		return shorter
	}
	// The ordered ones make way for each other and for the other kinds of state, the largest first.
	for shorter.occupied(state) > states {
		var largest *model.Sig
		for _, sig := range asWritten(m.Root, map[*model.Module]bool{}) {
			if size := shorter[sig]; sig != state && sig.Within(state) && sig.Exact && !size.written &&
				size.atoms > max(1, shorter.occupied(sig), shorter[largest].atoms) {
				largest = sig
			}
		}
		if largest == nil {
			break
		}
		shorter[largest] = size{atoms: shorter[largest].atoms - 1}
	}
	return shorter
}

// occupied counts the atoms that the children of sig must have, those declared `some` included.
func (s sizes) occupied(sig *model.Sig) (atoms int) {
	for _, child := range sig.Children {
		least := s.occupied(child)
		if child.Exact || s[child].exactly {
			least = max(least, s[child].atoms)
		} else if child.Mult == ast.MultSome {
			least = max(least, 1)
		}
		atoms += least
	}
	return atoms
}

// asWritten lists a module's signatures, and then those of the modules that it opens.
func asWritten(module *model.Module, seen map[*model.Module]bool) []*model.Sig {
	if seen[module] {
		return nil
	}
	seen[module] = true
	sigs := slices.Clone(module.Sigs)
	for _, opened := range module.Imports {
		sigs = append(sigs, asWritten(opened.Module, seen)...)
	}
	return sigs
}

// completed fills in what a command leaves out, and reports whether it involves Alloy 6's time.
func completed(m *model.Model, command *model.Command, given sizes) (bound Bound, temporal bool) {
	bound = Bound{sizes: maps.Clone(given), bitWidth: or(command.BitWidth, 4), steps: 1}
	bound.maxSeq = max(0, or(command.MaxSeq, min(or(command.Overall, 4), 1<<bound.bitWidth/2-1)))
	bound.sizes.complete(m, command)

	roots := []*model.Expr{command.Formula}
	for _, module := range m.Modules {
		for _, fact := range module.Facts {
			roots = append(roots, fact.Body)
		}
	}
	for _, sig := range m.Sigs {
		for _, field := range sig.Fields {
			roots = append(roots, field.Bound)
		}
	}
	texts := map[string]bool{}
	model.Reach(func(x *model.Expr) {
		if temporal = temporal || x.Op.IsTemporal(); x.Op == model.Text {
			texts[x.Text] = true
		}
	}, roots...)
	for i := 0; len(texts) < given[model.String].atoms; i++ {
		texts["String"+strconv.Itoa(i)] = true
	}
	bound.strings = slices.Sorted(maps.Keys(texts))
	return bound, temporal || hasVar(m)
}

// complete gives every signature a size, by the Analyzer's rules: each applies only when those before it have no more to say.
func (s sizes) complete(m *model.Model, command *model.Command) {
	overall, hasOverall := or(command.Overall, 3), command.Overall != model.Unset || len(command.Scopes) == 0
	sigs := slices.DeleteFunc(asWritten(m.Root, map[*model.Module]bool{}), (*model.Sig).IsSubset)
	missing := func(sig *model.Sig) bool { _, known := s[sig]; return !known }
	for _, sig := range sigs {
		switch {
		case sig.Var:
		case sig.Mult == ast.MultOne:
			s[sig] = size{atoms: 1, exactly: true}
		case sig.Mult == ast.MultLone && missing(sig):
			s[sig] = size{atoms: 1}
		}
	}
	sumOfChildren := func(sig *model.Sig) {
		sum, open := 0, slices.DeleteFunc(slices.Clone(sig.Children), func(child *model.Sig) bool { return !missing(child) })
		for _, child := range sig.Children {
			sum += s[child].atoms
		}
		switch {
		case !sig.Abstract || len(sig.Children) == 0:
		case missing(sig) && len(open) == 0:
			s[sig] = size{atoms: sum, summed: true}
		case !missing(sig) && len(open) == 1:
			s[open[0]] = size{atoms: max(0, s[sig].atoms-sum)}
		}
	}
	byDefault := func(sig *model.Sig) {
		switch {
		case !missing(sig) || sig.Parent != model.Univ:
		case sig.Enum || sig.Meta:
			s[sig] = size{}
		case hasOverall:
			s[sig] = size{atoms: overall}
		}
	}
	likeParent := func(sig *model.Sig) {
		if missing(sig) && !missing(sig.Parent) {
			s[sig] = size{atoms: s[sig.Parent].atoms}
		}
	}
	applies := func(rule func(*model.Sig)) bool {
		before := len(s)
		for known := -1; known < len(s); {
			known = len(s)
			for _, sig := range sigs {
				rule(sig)
			}
		}
		return len(s) > before
	}
	for applies(sumOfChildren) || applies(byDefault) || applies(likeParent) {
	}
}

// raised makes room in each signature for the atoms that must exist in it.
func (s sizes) raised(m *model.Model) sizes {
	s = maps.Clone(s)
	for _, sig := range slices.Backward(m.Sigs) {
		s[sig] = size{atoms: max(s[sig].atoms, s.needed(sig)), exactly: s[sig].exactly || sig.Exact}
	}
	return s
}

// needed counts the atoms that the exact signatures below sig must have.
func (s sizes) needed(sig *model.Sig) (atoms int) {
	for _, child := range sig.Children {
		if s[child].exactly {
			atoms += s[child].atoms
		} else {
			atoms += s.needed(child)
		}
	}
	return atoms
}
