// Package timeline finds the atoms that stand for states, in a model that opens `trace` or orders its states.
// guess.go tells an ordering of states from any other.
package timeline

import (
	"context"
	"slices"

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
		if score := stateScore(m, module); score > bestScore {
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

// StateColumn is the column of a type that holds the state, or -1. The two idioms come first.
func StateColumn(t model.Type, state *model.Sig) int {
	if t.Arity() > 0 && columnWithin(t, 0, state) {
		return 0
	}
	for column := t.Arity() - 1; column > 0; column-- {
		if columnWithin(t, column, state) {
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
