// Package scenario writes an instance as a command that only it, and its renamings, can answer.
package scenario

import (
	"fmt"
	"slices"
	"strings"

	"temper/analysis"
	"temper/internal/ast"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/printer"
	"temper/internal/timeline"
)

// Write gives the text of a `run … expect 1` for the root of m, in the scope of the command that the instance answers.
// It leaves free what the root cannot name.
func Write(m *model.Model, command *model.Command, in *instance.Instance) string {
	w := &writer{model: m, in: in, taken: map[string]int{}, atoms: make([]string, len(in.Atoms))}
	for _, o := range analysis.Visible(m, m.Root) {
		w.taken[o.Declaration().Name]++
	}
	for _, c := range m.Commands {
		w.taken[c.Name]++
	}
	quantified := w.declareAtoms()
	lines := slices.Concat(w.equations(0, false), w.orders(), w.trace())
	if len(quantified) > 0 {
		lines = block("some "+strings.Join(quantified, ", "), lines)
	}
	name := "Scenario"
	for n := 2; w.taken[name] > 0; n++ {
		name = fmt.Sprint("Scenario", n)
	}
	return strings.Join(block("run "+name, lines), "\n") + w.scope(command) + " expect 1\n"
}

type writer struct {
	model *model.Model
	in    *instance.Instance
	taken map[string]int // how many things have a name
	atoms []string
}

func block(head string, lines []string) []string {
	out := []string{head + " {"}
	for _, line := range lines {
		out = append(out, "  "+line)
	}
	return append(out, "}")
}

func (w *writer) nameable(d model.Declared) bool {
	return d.Module == w.model.Root || !d.Private && slices.Contains(w.model.Root.Nameable, d.Module)
}

func (w *writer) name(o model.Object) string { return analysis.NameOf(w.model, nil, o) }

// declareAtoms names each atom, and declares those that are not `one` signatures under their top-level signature.
func (w *writer) declareAtoms() (declarations []string) {
	members := map[*model.Sig][]string{}
	for i, atom := range w.in.Atoms {
		switch sig := atom.Sig; {
		case sig == nil:
		case sig == model.Int:
			w.atoms[i] = atom.Name
		case sig == model.String:
			w.atoms[i] = printer.Expr(&model.Expr{Op: model.Text, Text: atom.Text}, printer.Options{})
		case sig.Mult == ast.MultOne && !sig.Var:
			w.atoms[i] = w.name(sig)
		default:
			name := strings.ReplaceAll(atom.Name, "/", "_")
			for w.taken[name] > 0 {
				name += "_"
			}
			for sig.Parent != model.Univ {
				sig = sig.Parent
			}
			w.taken[name], w.atoms[i], members[sig] = 1, name, append(members[sig], name)
		}
	}
	for _, sig := range w.model.Sigs {
		if len(members[sig]) == 0 || !w.nameable(sig.Declared) {
			continue
		}
		bound := []string{w.name(sig)}
		for state := 1; sig.Var && state < len(w.in.States); state++ {
			bound = append(bound, w.name(sig)+strings.Repeat("'", state))
		}
		declaration := strings.Join(members[sig], ", ") + ": " + strings.Join(bound, " + ")
		if len(members[sig]) > 1 {
			declaration = "disj " + declaration
		}
		declarations = append(declarations, declaration)
	}
	return declarations
}

// each visits the relations that change, or those that do not, with their values in a state.
func (w *writer) each(state int, mutable bool, visit func(name string, value instance.Relation)) {
	for _, sig := range w.model.Sigs {
		if !w.nameable(sig.Declared) || timeline.Hidden(w.model, sig) {
			continue
		}
		if evident := sig.Enum || sig.Mult == ast.MultOne && !sig.Var && !sig.IsSubset(); w.model.Varies(sig) == mutable && !evident {
			visit(w.name(sig), w.in.States[state].Sigs[sig])
		}
		for _, field := range sig.Fields {
			name := field.Name
			if w.taken[name] > 1 {
				name = "(" + w.name(sig) + " <: " + name + ")"
			}
			if field.Var == mutable && w.nameable(field.Declared) {
				visit(name, w.in.States[state].Fields[field])
			}
		}
	}
}

func (w *writer) equations(state int, mutable bool) (lines []string) {
	w.each(state, mutable, func(name string, value instance.Relation) { lines = append(lines, w.equation(name, value.Tuples)) })
	return lines
}

func (w *writer) equation(name string, tuples []instance.Tuple) string {
	if len(tuples) == 0 {
		return "no " + name
	}
	var terms []string
	for _, tuple := range tuples {
		var atoms []string
		for _, atom := range tuple {
			atoms = append(atoms, w.atoms[atom])
		}
		terms = append(terms, strings.Join(atoms, " -> "))
	}
	return name + " = " + strings.Join(terms, " + ")
}

// orders pins down, through their functions, the orders whose fields are private.
func (w *writer) orders() (lines []string) {
	for _, open := range w.model.Root.Imports {
		module := open.Module
		ordered := slices.Contains(timeline.Orderings(w.model), module) || w.model.Trace != nil && module == w.model.Trace.Module
		if !ordered || module.Args[0].Enum {
			continue
		}
		line := timeline.Read(w.model, w.in, module, module.Args[0])
		if line == nil {
			continue
		}
		var next []instance.Tuple
		for i, atom := range line.Atoms[1:] {
			next = append(next, instance.Tuple{line.Atoms[i], atom})
		}
		if line.Loop != timeline.NoLoop {
			next = append(next, instance.Tuple{line.Atoms[len(line.Atoms)-1], line.Atoms[line.Loop]})
		}
		call := func(function string) string {
			if open.Alias == "" || strings.Contains(open.Alias, "$") { // of several, opened without names
				return "(" + w.name(line.Sig) + " <: " + function + ")"
			}
			return open.Alias + "/" + function
		}
		lines = append(lines, w.equation(call("first"), []instance.Tuple{{line.Atoms[0]}}), w.equation(call("next"), next))
	}
	return lines
}

// trace gives each of Alloy 6's states, and then says that the last round repeats.
func (w *writer) trace() (lines []string) {
	if !w.in.Temporal {
		return nil
	}
	lines = w.equations(0, true)
	for state := 1; state < len(w.in.States); state++ {
		lines = append(lines, block(strings.TrimSpace(strings.Repeat("after ", state)), w.equations(state, true))...)
	}
	var repeats []string
	w.each(0, true, func(name string, _ instance.Relation) {
		repeats = append(repeats, name+strings.Repeat("'", len(w.in.States)-w.in.Loop)+" = "+name)
	})
	return append(lines, block(strings.Repeat("after ", w.in.Loop)+"always", repeats)...)
}

// scope is the command's, with each range replaced by the size at which the instance was found.
func (w *writer) scope(command *model.Command) string {
	var parts []string
	for _, given := range command.Scopes {
		size, exactly := given.Size, ""
		if given.UpTo > size {
			size = max(size, w.in.Scopes[given.Sig].Size)
		}
		if given.Exactly {
			exactly = "exactly "
		}
		parts = append(parts, fmt.Sprint(exactly, size, " ", w.name(given.Sig)))
	}
	if command.BitWidth != model.Unset {
		parts = append(parts, fmt.Sprint(command.BitWidth, " Int"))
	}
	if command.MaxSeq != model.Unset {
		parts = append(parts, fmt.Sprint(command.MaxSeq, " seq"))
	}
	if w.in.Temporal {
		parts = append(parts, fmt.Sprint(len(w.in.States), " steps"))
	}
	sizes := strings.Join(parts, ", ")
	switch {
	case command.Overall != model.Unset && sizes != "":
		return fmt.Sprint(" for ", command.Overall, " but ", sizes)
	case command.Overall != model.Unset:
		return fmt.Sprint(" for ", command.Overall)
	case sizes != "":
		return " for " + sizes
	}
	return ""
}
