package translate

import (
	"slices"
	"strings"

	"temper/analysis"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// livenessTraps warns of each `some t: s.*next | …` that an assertion needs with no regard for
// whether the trace loops. Nearly any prefix that stops early is a counterexample to it.
func livenessTraps(m *model.Model) (warnings []source.Diagnostic) {
	paragraphs := userParagraphs(m)
	if hasVar(m) || slices.ContainsFunc(paragraphs, func(p paragraph) bool {
		_, isFact := p.Object.(*model.Fact)
		return isFact && m.Trace != nil && p.module() != m.Trace.Module && regardsLoops(m, p.body)
	}) {
		return nil
	}
	var all uses
	warned := map[source.Span]bool{}
	for _, p := range paragraphs {
		if !p.negated || p.embedded || regardsLoops(m, p.body) {
			continue
		}
		reachUserCode(m, p.body, func(e *model.Expr) {
			order := awaitedIn(m, e)
			if order == nil || warned[e.Span] {
				return
			}
			if all.of == nil {
				all = usesIn(m)
			}
			if all.of[e] == negative {
				warned[e.Span] = true
				warnings = append(warnings, livenessTrap(m, e, order))
			}
		})
	}
	return warnings
}

// reachUserCode visits the nodes of e and of the user's functions that it calls.
func reachUserCode(m *model.Model, e *model.Expr, f func(*model.Expr)) {
	entered := map[*model.Func]bool{}
	var enter func(*model.Expr) bool
	enter = func(e *model.Expr) bool {
		f(e)
		if callee := e.Func; callee != nil && callee.Body != nil && !entered[callee] && !callee.Module.Builtin && !inTrace(m, callee) {
			entered[callee] = true
			model.Walk(callee.Body, enter)
		}
		return true
	}
	model.Walk(e, enter)
}

func inTrace(m *model.Model, o model.Object) bool {
	return m.Trace != nil && o != nil && o.Declaration().Module == m.Trace.Module
}

// isTraceName reports whether e is one of the given names of the trace module.
func isTraceName(m *model.Model, e *model.Expr, names ...string) bool {
	o := objectOf(e)
	return inTrace(m, o) && slices.Contains(names, o.Declaration().Name)
}

// regardsLoops reports whether a formula speaks of the loop or of where the prefix ends. In a fact,
// `G` demands a loop.
func regardsLoops(m *model.Model, formula *model.Expr) (found bool) {
	reachUserCode(m, formula, func(e *model.Expr) {
		found = found || e.Op == model.LetterG || isTraceName(m, e, "finite", "infinite", "back", "loop")
	})
	return found
}

// awaitedIn is the module that orders the states, if e says that something holds in a later one.
func awaitedIn(m *model.Model, e *model.Expr) *model.Module {
	if e.Op != model.ForSome {
		return nil
	}
	for _, decl := range e.Decls {
		if decl.Bound.Op != model.Join || decl.Mult != ast.MultOne {
			continue
		}
		steps := decl.Bound.Args[1]
		if isTraceName(m, steps, "future") {
			return m.Trace.Module
		}
		if steps.Op != model.ReflexiveClosure && steps.Op != model.Closure {
			continue
		}
		if next := steps.Args[0].Func; next != nil && next.Name == "next" && (inTrace(m, next) || m.Trace == nil && ordersStates(next.Module)) {
			return next.Module
		}
	}
	return nil
}

// ordersStates tells an ordering of states from one of keys or priorities, by the customary names.
func ordersStates(module *model.Module) bool {
	return module.Name == "util/ordering" && len(module.Args) == 1 && slices.Contains([]string{"State", "Time", "Tick"}, module.Args[0].Name)
}

func livenessTrap(m *model.Model, e *model.Expr, order *model.Module) source.Diagnostic {
	d := source.Diagnostic{
		Span: e.Span, Severity: source.Warning, Code: "ignores-loops",
		Message: "this can fail just because the prefix ends before the awaited state; only a trace that loops refutes it, so write `finite or` before it",
	}
	d.Span.End = max(e.Decls[len(e.Decls)-1].Bound.Span.End, e.Span.Start)
	if !e.Span.Covers(d.Span) { // the bound is a macro
		d.Span = e.Span
	}
	title, edits, mendable := "Count only traces that loop: add `finite or`", []source.Edit(nil), true
	if m.Trace == nil {
		d.Message += ", and open `trace` in place of `util/ordering`"
		title += " and open `trace`"
		edits, mendable = orderingToTrace(m, order)
	}
	for _, module := range userFiles(m) {
		if module.Syntax.Source == e.Span.File && mendable {
			if guard := guardEdits(m, module, e.Span); guard != nil {
				d.Fixes = []source.Fix{{Title: title, Edits: append(edits, guard...)}}
			}
		}
	}
	return d
}

// guardEdits put `finite or` before a quantifier.
func guardEdits(m *model.Model, module *model.Module, quantifier source.Span) []source.Edit {
	finite := "finite"
	if m.Trace != nil {
		f := traceFunc(m.Trace.Module, finite, 0, 0)
		if f == nil {
			return nil
		}
		finite = analysis.NameOf(m, module, f)
	}
	_, parent := parentOf(module.Syntax, quantifier)
	if b, ok := parent.(*ast.Binary); standsAlone(parent) || ok && b.Op == ast.Or {
		return []source.Edit{{Span: startOf(quantifier), Text: finite + " or "}}
	}
	return []source.Edit{{Span: startOf(quantifier), Text: "(" + finite + " or "}, {Span: endOf(quantifier), Text: ")"}}
}

// orderingToTrace changes the `open`, if the model uses only what the two modules have in common.
func orderingToTrace(m *model.Model, order *model.Module) (edits []source.Edit, ok bool) {
	for _, r := range m.References {
		declared := r.Object.Declaration()
		if declared.Module == order && !slices.Contains([]string{"first", "last", "next", "prev"}, declared.Name) {
			return nil, false
		}
	}
	for _, module := range userFiles(m) {
		for _, name := range []string{"finite", "infinite", "back", "loop", "future", "past", "upto"} {
			if len(module.Names[name]) > 0 {
				return nil, false
			}
		}
		for _, opened := range module.Imports {
			if opened.Module != order || opened.Syntax == nil {
				continue
			}
			edits = append(edits, source.Edit{Span: opened.Syntax.Path.Span, Text: "trace"})
			if opened.Syntax.Alias == nil && strings.Contains(module.Syntax.Source.Text, "ordering/") {
				edits = append(edits, source.Edit{Span: endOf(opened.Syntax.Span), Text: " as ordering"})
			}
		}
	}
	return edits, len(edits) > 0
}
