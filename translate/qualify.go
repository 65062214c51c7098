package translate

import (
	"slices"
	"strings"

	"temper/internal/model"
	"temper/internal/source"
)

// qualifier finds the names that the Analyzer cannot tell from those of util/integer, such as
// `next` in `s.*next`. Temper lets util/integer lose that tie.
type qualifier struct {
	writer
	integer *model.Module
	edits   []source.Edit
}

func (w writer) qualifications(bodies []*model.Expr) []source.Edit {
	at := slices.IndexFunc(w.module.Nameable, func(module *model.Module) bool { return module.Name == "util/integer" })
	if at < 0 {
		return nil
	}
	q := &qualifier{writer: w, integer: w.module.Nameable[at]}
	for _, body := range bodies {
		q.walk(body, false)
	}
	return q.edits
}

// walk qualifies the names in e. If settled, its neighbour rules out a relation on integers.
func (q *qualifier) walk(e *model.Expr, settled bool) {
	if (e.Op == model.Call || e.Op == model.FieldRef) && (!settled || len(e.Args) > 0) && q.ties(e) {
		q.qualify(e)
	}
	for _, decl := range e.Decls {
		q.walk(decl.Bound, false)
	}
	for i, arg := range e.Args {
		switch e.Op {
		case model.Join, model.Domain, model.Range, model.Intersection:
			q.walk(arg, !touchesIntegers(e, i))
		case model.Closure, model.Transpose:
			q.walk(arg, settled)
		default:
			q.walk(arg, false)
		}
	}
}

// touchesIntegers reports whether the other operand of e has integers where it meets operand i.
func touchesIntegers(e *model.Expr, i int) bool {
	return slices.ContainsFunc(e.Args[1-i].Type.Products, func(columns []*model.Sig) bool {
		column := columns[(len(columns)-1)*i]
		return column.Within(model.Int) || column == model.Univ
	})
}

func (q *qualifier) ties(e *model.Expr) bool {
	declared := objectOf(e).Declaration()
	if declared.Module == q.integer || slices.ContainsFunc(e.Args, func(arg *model.Expr) bool {
		return arg.Type.HasTuple() && !arg.Type.Intersects(model.Int.Type)
	}) {
		return false
	}
	return slices.ContainsFunc(q.integer.Names[declared.Name], func(o model.Object) bool {
		rival, ok := o.(*model.Func)
		return ok && len(parameters(rival)) == len(e.Args) && call(rival, e.Span).Type.Arity() == e.Type.Arity()
	})
}

func (q *qualifier) qualify(e *model.Expr) {
	o, span := objectOf(e), e.Span
	if len(e.Args) > 0 {
		at := slices.IndexFunc(q.model.References, func(r model.Reference) bool {
			return r.Object == o && e.Span.Covers(r.Span) && !slices.ContainsFunc(e.Args, func(arg *model.Expr) bool { return arg.Span.Covers(r.Span) })
		})
		if at < 0 {
			return
		}
		span = q.model.References[at].Span
	}
	if span.File != q.module.Syntax.Source || strings.TrimPrefix(span.Text(), "@") != o.Declaration().Name ||
		strings.HasSuffix(span.File.Text[:span.Start], "/") {
		return
	}
	text := q.name(o)
	if e.Op == model.FieldRef {
		text = "(" + q.name(e.Field.Owner) + " <: " + span.Text() + ")"
	}
	q.edits = append(q.edits, source.Edit{Span: span, Text: text})
}
