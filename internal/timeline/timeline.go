// Package timeline finds the atoms that stand for states, in a model that opens `trace` or orders its states.
package timeline

import (
	"context"
	"slices"
	"strings"

	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
)

// NoLoop is the Loop of a sequence that ends.
const NoLoop = -1

// Line is a sequence of atoms that stand for states.
type Line struct {
	Module *model.Module
	Sig    *model.Sig
	Atoms  []int
	Loop   int // the position that follows the last atom, or NoLoop
}

// Find returns nil unless the instance's states are atoms.
func Find(m *model.Model, in *instance.Instance) *Line {
	if in.Temporal {
		return nil
	}
	if m.Trace != nil {
		return Read(m, in, m.Trace.Module, m.Trace.State)
	}
	var best *model.Module
	bestScore := 0
	for _, module := range Orderings(m) {
		if score := stateScore(m, module.Args[0]); score > bestScore {
			best, bestScore = module, score
		}
	}
	if best == nil {
		return nil
	}
	return Read(m, in, best, best.Args[0])
}

// Orderings lists the uses of util/ordering.
func Orderings(m *model.Model) []*model.Module {
	var found []*model.Module
	for _, module := range m.Modules {
		if module.Name == "util/ordering" && len(module.Args) == 1 {
			found = append(found, module)
		}
	}
	return found
}

// Read asks the module's own `first` and `next`, so that a local copy of it works too.
func Read(m *model.Model, in *instance.Instance, module *model.Module, sig *model.Sig) *Line {
	evaluator := eval.New(context.Background(), m, in, eval.Options{})
	value := func(name string, arity int) []instance.Tuple {
		for _, f := range module.Funcs {
			if f.Name == name && len(f.Params) == 0 && f.Body.Type.Arity() == arity {
				if relation, err := evaluator.Value(f.Body, nil, 0); err == nil {
					return relation.Tuples
				}
			}
		}
		return nil
	}
	first := value("first", 1)
	if len(first) != 1 {
		return nil
	}
	next := map[int]int{}
	for _, pair := range value("next", 2) {
		next[pair[0]] = pair[1]
	}
	line := &Line{Module: module, Sig: sig, Loop: NoLoop}
	for atom, more := first[0][0], true; more; atom, more = next[atom] {
		if line.Loop = slices.Index(line.Atoms, atom); line.Loop != NoLoop {
			break
		}
		line.Atoms = append(line.Atoms, atom)
	}
	if len(line.Atoms) != len(in.States[0].Sigs[sig].Tuples) {
		return nil // projecting on a part of the states would hide tuples
	}
	return line
}

// stateScore is 0 unless an ordered signature plainly serves as state or time. It then counts
// the fields that change with it.
func stateScore(m *model.Model, state *model.Sig) int {
	own, others := 0, 0
	for _, sig := range m.Sigs {
		for _, field := range sig.Fields {
			switch column := StateColumn(field, state); {
			case Hidden(m, sig) || column < 0:
			case column == 0:
				own++
			default:
				others++
			}
		}
	}
	if namedLikeTime(state.Name) || others == 0 && hasTransition(m, state) {
		return own + others
	}
	return 0
}

func namedLikeTime(name string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc([]string{"state", "time", "tick", "step", "instant", "moment", "snapshot"},
		func(word string) bool { return strings.HasSuffix(name, word) })
}

// hasTransition looks for a predicate over a state and its successor, named as in `b, b'` or `pre, post`.
func hasTransition(m *model.Model, state *model.Sig) bool {
	for _, f := range m.Root.Funcs {
		var names []string
		for _, decl := range f.Params {
			for _, v := range decl.Vars {
				if v.Type.Arity() == 1 && columnWithin(v.Type, 0, state) {
					names = append(names, v.Name)
				}
			}
		}
		if f.Result == nil && len(names) == 2 && (strings.HasPrefix(names[1], names[0]) || names[1] == "post") {
			return true
		}
	}
	return false
}

// StateColumn is the column of a field that holds the state, or -1. The two idioms come first.
func StateColumn(field *model.Field, state *model.Sig) int {
	if field.Owner.Within(state) {
		return 0
	}
	for column := field.Type.Arity() - 1; column >= 0; column-- {
		if columnWithin(field.Type, column, state) {
			return column
		}
	}
	return -1
}

func columnWithin(t model.Type, column int, sig *model.Sig) bool {
	return !slices.ContainsFunc(t.Products, func(product []*model.Sig) bool {
		return product[column] == model.None || !product[column].Within(sig)
	})
}

// Hidden reports whether only the library or the meta model declares a signature.
func Hidden(m *model.Model, sig *model.Sig) bool {
	if sig.Meta || sig.Module == nil {
		return sig.Meta
	}
	library := sig.Module.Builtin || sig.Module.Name == "util/ordering"
	return sig.Private && library || m.Trace != nil && sig.Module == m.Trace.Module
}
