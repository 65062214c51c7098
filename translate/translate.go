// Package translate gives the paper's LTL its meaning in plain Alloy, and rewrites between styles.
//
// A paragraph with an LTL letter passes through three rewrites of its typed tree. Each is memoised,
// so its result is a graph that stays small where the text would grow exponentially.
//
//   - inline.go substitutes the calls and `let` names that depend on the current state, and
//     keep.go makes up for what a call does besides substituting.
//   - nnf.go pushes negations down to the atomic formulas.
//   - embed.go is Figure 2 of the paper, over the names that trace.go finds.
//
// Problem gives the result to the checker, At (reading.go, arguments.go) to hover, and Export
// (export.go) to the Analyzer, with commands.go, bounds.go, qualify.go, reveal.go and folder.go.
// Rewrites (rewrite.go, lift.go, rename.go) and liveness.go edit the user's text.
//
// No printed text is trusted. text.go and names.go write it; it is then analysed again, and same.go
// and intent.go compare the result with the tree that was meant.
package translate

import (
	"errors"
	"slices"

	"temper/analysis"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// Load analyses a model, and adds the diagnostics that are about its embedding.
func Load(root *syntax.Parsed, files analysis.Files) *model.Model {
	m := analysis.Analyze(root, files)
	m.Diagnostics = slices.Concat(m.Diagnostics, incompleteTrace(m), livenessTraps(m))
	return m
}

// incompleteTrace reports, at the first paragraph that needs it, what a local trace.als lacks.
func incompleteTrace(m *model.Model) []source.Diagnostic {
	if m.Trace == nil || m.Trace.Module.Builtin {
		return nil
	}
	for _, p := range userParagraphs(m) {
		var d *source.Diagnostic
		if p.embedded && errors.As(attempt(func() { openedTrace(m.Trace, p.body.Span) }), &d) {
			return []source.Diagnostic{*d}
		}
	}
	return nil
}

// Problem is what the checker must solve for a command of a model without errors: the facts of all
// modules and the goal, closed and without LTL letters. The error is a *source.Diagnostic.
func Problem(m *model.Model, c *model.Command) (problem *model.Problem, err error) {
	defer catch(&err)
	t := newTranslator(m)
	problem = &model.Problem{Model: m, Command: c}
	varies := hasVar(m)
	for _, module := range m.Modules {
		for _, fact := range module.Facts {
			formula := closed(fact)
			if fact.Embedded {
				formula = t.paragraph(formula, false)
			} else if fact.Sig != nil && varies {
				formula = model.Formula(model.Always, formula.Span, formula)
			}
			problem.Facts = append(problem.Facts, model.Constraint{Fact: fact, Formula: formula})
		}
	}
	switch {
	case c.Embedded:
		problem.Goal = t.paragraph(c.Formula, c.Check)
	case c.Check:
		problem.Goal = not(c.Formula)
	default:
		problem.Goal = c.Formula
	}
	return problem, nil
}

// closed is a fact's body, with the `this` of an appended fact bound.
func closed(fact *model.Fact) *model.Expr {
	if fact.Sig == nil {
		return fact.Body
	}
	formula := model.Formula(model.ForAll, fact.Body.Span, fact.Body)
	formula.Decls = []*model.Decl{{Vars: []*model.Var{fact.Sig.This}, Mult: ast.MultOne, Bound: sigRef(fact.Sig, fact.Sig.NameSpan)}}
	return formula
}

func hasVar(m *model.Model) bool {
	return slices.ContainsFunc(m.Sigs, func(sig *model.Sig) bool {
		return sig.Var || slices.ContainsFunc(sig.Fields, func(field *model.Field) bool { return field.Var })
	})
}

// Limits on the nodes that one translation may make: for the checker, and for a reader.
const (
	maxSteps      = 500_000
	maxStepsShown = 30_000
)

// translator holds what the rewrites of one model have worked out so far.
type translator struct {
	model        *model.Model
	alloy6       bool // time is Alloy 6's, not the paper's; such an embedding is only for display
	trace        *trace
	at           source.Span // the formula being translated
	steps, limit int

	traits     map[*model.Expr]traits
	funcTraits map[*model.Func]traits
	inliner
	normal map[signed]*model.Expr
	embedder
}

func newTranslator(m *model.Model) *translator {
	return &translator{
		model: m, limit: maxSteps,
		traits: map[*model.Expr]traits{}, funcTraits: map[*model.Func]traits{},
		inliner: newInliner(), normal: map[signed]*model.Expr{}, embedder: newEmbedder(),
	}
}

// paragraph embeds a closed formula, or its negation, at the first state.
func (t *translator) paragraph(formula *model.Expr, negated bool) *model.Expr {
	t.at = formula.Span
	normal := t.nnf(t.inline(formula, nil), negated)
	embedded := keepStrings(formula, t.embed(normal, t.names().first))
	if t.traitsOf(normal)&unpolarised != 0 {
		return model.Formula(model.And, formula.Span, t.names().infinite(formula.Span), embedded)
	}
	return embedded
}

func (t *translator) step() {
	if t.steps++; t.steps > t.limit {
		fail(t.at, "too-large", "with its calls and `let` names expanded, this formula has more than %d parts", t.limit)
	}
}

// failure carries a diagnostic out of a deep recursion, by panic.
type failure struct{ *source.Diagnostic }

func fail(span source.Span, code, format string, args ...any) {
	panic(failure{source.Errorf(span, code, format, args...)})
}

// catch, deferred, turns a failure into an error.
func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case failure:
		*err = cause.Diagnostic
	default:
		panic(cause)
	}
}

// attempt runs work, which may fail.
func attempt(work func()) (err error) {
	defer catch(&err)
	work()
	return nil
}
