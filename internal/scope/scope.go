// Package scope works out how many atoms a command allows each signature, by the Analyzer's rules,
// and lays those atoms out in a universe (universe.go). A command with ranges stands for several scopes (ranges.go).
package scope

import (
	"maps"
	"slices"
	"strconv"

	"temper/internal/ast"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/source"
)

// What a command gets where it says nothing.
const (
	DefaultSize     = 3
	defaultBitWidth = 4
	defaultMaxSeq   = 4
	defaultSteps    = 10
)

// Limits, far beyond what a SAT solver can decide.
const (
	maxBitWidth = 16
	maxAtoms    = 100_000
)

// Scope is a command's bounds with nothing left to default.
type Scope struct {
	Sizes            map[*model.Sig]instance.Scope
	BitWidth, MaxSeq int
	Strings          []string

	Temporal           bool // the model uses Alloy 6's time
	MinSteps, MaxSteps int  // 1 if it does not
}

type resolver struct {
	command *model.Command
	sigs    []*model.Sig // as declared; without subset signatures, which have no scope
	sizes   map[*model.Sig]instance.Scope
	summed  map[*model.Sig]bool // sized as the sum of their children
	strings int
	afresh  bool // the scopes follow from the chosen number of states, and not from the most
}

// Resolve completes a command's scopes. The sizes in replace win over the ones that it gives.
//
// A number of the trace's states in replace changes no other scope: those follow from the most states that the
// command allows. Without one the trace has that many states, or the fewest of an open range. AtLength has
// all that a command tries with a number of states.
func Resolve(m *model.Model, command *model.Command, replace map[*model.Sig]int) (*Scope, error) {
	return resolve(m, command, replace, false)
}

func resolve(m *model.Model, command *model.Command, replace map[*model.Sig]int, afresh bool) (*Scope, error) {
	r := resolver{command: command, sizes: map[*model.Sig]instance.Scope{}, summed: map[*model.Sig]bool{}, afresh: afresh}
	r.sigs = slices.DeleteFunc(asDeclared(m), (*model.Sig).IsSubset)
	for i, given := range command.Scopes {
		if err := r.give(given, command.Scopes[:i], stateOf(m)); err != nil {
			return nil, err
		}
	}
	state := stateOf(m)
	for sig, size := range replace {
		switch sig {
		case state:
		case model.String:
			r.strings = size
		default:
			r.sizes[sig] = instance.Scope{Size: size, Exactly: r.sizes[sig].Exactly}
		}
	}
	if err := r.deriveForTrace(state, replace); err != nil {
		return nil, err
	}
	scope := &Scope{Sizes: r.sizes}
	if err := r.integers(scope); err != nil {
		return nil, err
	}
	if err := r.countAtoms(); err != nil {
		return nil, err
	}
	literals, temporal := survey(m, command)
	for i := 0; len(literals) < r.strings; i++ {
		literals["String"+strconv.Itoa(i)] = true
	}
	scope.Strings, scope.Temporal = slices.Sorted(maps.Keys(literals)), temporal
	return scope, r.steps(scope)
}

// asDeclared lists a module's signatures as they are written, then those of each module that it opens. So a child
// may come before its parent, which matters where both its children and its parent imply an abstract signature's scope.
func asDeclared(m *model.Model) []*model.Sig {
	place, seen := make(map[*model.Sig]int, len(m.Sigs)), map[*model.Module]bool{}
	var visit func(*model.Module)
	visit = func(module *model.Module) {
		if seen[module] {
			return
		}
		seen[module] = true
		for _, sig := range module.Sigs {
			place[sig] = len(place)
		}
		for _, opened := range module.Imports {
			visit(opened.Module)
		}
	}
	visit(m.Root)
	return slices.SortedStableFunc(slices.Values(m.Sigs), func(a, b *model.Sig) int { return place[a] - place[b] })
}

func (r *resolver) errorf(format string, args ...any) error {
	return source.Errorf(r.command.Span, "scope", format, args...)
}

func (r *resolver) give(given model.Scope, earlier []model.Scope, state *model.Sig) error {
	sig, size := given.Sig, given.Size
	refuse := func(why string) error {
		return source.Errorf(given.Span, "scope", "`%s` %s", sig.Name, why)
	}
	differs := func(other model.Scope) bool {
		// As in the Analyzer, a range may follow the size that it starts from. An exact number of states would end it.
		ranged := other.UpTo > other.Size || given.UpTo > size && sig == state && other.Exactly
		return other.Sig == sig && (other.Size != size || ranged && (other.UpTo != given.UpTo || other.Step != given.Step))
	}
	switch {
	case slices.ContainsFunc(earlier, differs):
		return refuse("is given two different scopes")
	case size > maxAtoms:
		return refuse("is given more atoms than the limit of " + strconv.Itoa(maxAtoms))
	case sig == model.String && !given.Exactly:
		return refuse("needs an exact scope: write `exactly " + strconv.Itoa(size) + " String`")
	case sig == model.String:
		r.strings = size
		return nil
	case sig.Builtin:
		return refuse("is built in and cannot have a scope")
	case sig.IsSubset():
		return refuse("is a subset signature and cannot have a scope; give one to the signature that it is in")
	case sig.Enum:
		return refuse("is an enumeration, so its members decide its size")
	case sig.Mult == ast.MultOne && !sig.Var && size != 1:
		return refuse("is declared `one`, so its scope must be 1")
	case sig.Mult == ast.MultLone && !sig.Var && size > 1:
		return refuse("is declared `lone`, so its scope must be 0 or 1")
	case size < 1 && (sig.Mult == ast.MultOne || sig.Mult == ast.MultSome):
		return refuse("is declared `" + sig.Mult.String() + "`, so its scope must be at least 1")
	}
	r.sizes[sig] = instance.Scope{Size: size, Exactly: given.Exactly || r.sizes[sig].Exactly}
	return nil
}

// derive fills in the missing sizes. The order of the rules matters: each is a fallback for those before it.
func (r *resolver) derive() error {
	for _, sig := range r.sigs {
		given, sized := r.sizes[sig]
		switch {
		case sig.Var:
		case sig.Mult == ast.MultOne:
			r.sizes[sig] = instance.Scope{Size: 1, Exactly: true}
		case sig.Mult == ast.MultLone && (!sized || given.Size != 0):
			r.sizes[sig] = instance.Scope{Size: 1, Exactly: given.Exactly}
		}
	}
	for r.apply(r.balanceAbstract) || r.apply(r.takeOverall) || r.apply(r.inherit) {
	}
	for _, sig := range r.sigs {
		if !r.sized(sig) {
			return r.errorf("`%s` has no scope: give it one, or begin with a default, as in `for 3 but …`", sig.Name)
		}
	}
	return nil
}

// apply uses a rule until it has nothing more to say, and reports whether it said anything.
func (r *resolver) apply(rule func(*model.Sig) bool) bool {
	before := len(r.sizes)
	for again := true; again; {
		again = false
		for _, sig := range r.sigs {
			again = rule(sig) || again
		}
	}
	return len(r.sizes) > before
}

func (r *resolver) sized(sig *model.Sig) bool {
	_, sized := r.sizes[sig]
	return sized
}

// balanceAbstract solves "an abstract signature is the sum of its children" for one unknown.
func (r *resolver) balanceAbstract(sig *model.Sig) bool {
	if !sig.Abstract || len(sig.Children) == 0 {
		return false
	}
	var unknown []*model.Sig
	sum := 0
	for _, child := range sig.Children {
		sum += r.sizes[child].Size
		if !r.sized(child) {
			unknown = append(unknown, child)
		}
	}
	switch {
	case len(unknown) == 0 && !r.sized(sig):
		r.sizes[sig], r.summed[sig] = instance.Scope{Size: sum}, true
	case len(unknown) == 1 && r.sized(sig):
		r.sizes[unknown[0]] = instance.Scope{Size: max(0, r.sizes[sig].Size-sum)}
	default:
		return false
	}
	return true
}

func (r *resolver) takeOverall(sig *model.Sig) bool {
	size := r.command.Overall
	switch {
	case sig.Parent != model.Univ || r.sized(sig):
		return false
	case sig.Enum || sig.Meta:
		size = 0
	case size == model.Unset && len(r.command.Scopes) == 0:
		size = DefaultSize
	case size == model.Unset:
		return false
	}
	r.sizes[sig] = instance.Scope{Size: size}
	return true
}

func (r *resolver) inherit(sig *model.Sig) bool {
	if r.sized(sig) || !r.sized(sig.Parent) {
		return false
	}
	r.sizes[sig] = instance.Scope{Size: r.sizes[sig.Parent].Size}
	return true
}

func (r *resolver) countAtoms() error {
	atoms := r.strings
	for _, sig := range r.sigs {
		if sig.Parent == model.Univ {
			r.makeRoom(sig)
			atoms += r.sizes[sig].Size
		}
	}
	if atoms > maxAtoms {
		return r.errorf("this scope has %d atoms, and the limit is %d", atoms, maxAtoms)
	}
	return nil
}

// makeRoom raises a scope that cannot hold the atoms that must exist in it, and counts those.
func (r *resolver) makeRoom(sig *model.Sig) int {
	needed := 0
	for _, child := range sig.Children {
		needed += r.makeRoom(child)
	}
	size := instance.Scope{Size: max(r.sizes[sig].Size, needed), Exactly: r.sizes[sig].Exactly || sig.Exact}
	r.sizes[sig] = size
	if size.Exactly {
		return size.Size
	}
	return needed
}

func (r *resolver) integers(scope *Scope) error {
	scope.BitWidth = given(r.command.BitWidth, defaultBitWidth)
	if scope.BitWidth > maxBitWidth {
		return r.errorf("`%d Int` is a bit width, and the limit is %d bits (%d integers)", scope.BitWidth, maxBitWidth, 1<<maxBitWidth)
	}
	_, largest := scope.IntRange()
	scope.MaxSeq = max(0, given(r.command.MaxSeq, min(given(r.command.Overall, defaultMaxSeq), largest)))
	if r.command.MaxSeq != model.Unset && scope.MaxSeq > largest {
		return r.errorf("`%d seq` needs wider integers: with `%d Int` the largest is %d", scope.MaxSeq, scope.BitWidth, largest)
	}
	return nil
}

// IntRange is the smallest and the largest integer; with no integers, 0 and -1.
func (s *Scope) IntRange() (smallest, largest int) {
	half := 1 << s.BitWidth >> 1
	return -half, half - 1
}

func (r *resolver) steps(scope *Scope) error {
	scope.MinSteps, scope.MaxSteps = 1, 1
	switch {
	case scope.Temporal:
		scope.MaxSteps = defaultSteps
		if r.command.MaxSteps > 0 {
			scope.MaxSteps = r.command.MaxSteps
		}
		scope.MinSteps = min(max(r.command.MinSteps, 1), scope.MaxSteps)
	case r.command.MaxSteps > 0 || r.command.MinSteps > 0:
		return r.errorf("`steps` bounds time, but nothing here is `var` or uses an Alloy 6 temporal operator")
	}
	return nil
}

func given(value, otherwise int) int {
	if value == model.Unset {
		return otherwise
	}
	return value
}

// survey finds the string literals that a command can reach, and whether it involves Alloy 6's time.
func survey(m *model.Model, command *model.Command) (literals map[string]bool, temporal bool) {
	roots := []*model.Expr{command.Formula}
	for _, module := range m.Modules {
		for _, fact := range module.Facts {
			roots = append(roots, fact.Body)
		}
	}
	for _, sig := range m.Sigs {
		temporal = temporal || sig.Var
		for _, field := range sig.Fields {
			roots, temporal = append(roots, field.Bound), temporal || field.Var
		}
	}
	literals = map[string]bool{}
	model.Reach(func(e *model.Expr) {
		temporal = temporal || e.Op.IsTemporal()
		if e.Op == model.Text {
			literals[e.Text] = true
		}
	}, roots...)
	return literals, temporal
}
