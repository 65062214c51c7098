package explain

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"temper/check"
	"temper/explain/internal/tree"
	"temper/internal/ast"
	"temper/internal/eval"
	"temper/internal/model"
	"temper/internal/source"
)

// maxOffered is the widest Int that a fix asks for; each bit doubles the number of atoms.
const maxOffered = 12

// overflow warns if an instance is one only because arithmetic wraps.
func overflow(ctx context.Context, r check.Result, options check.Options) []source.Diagnostic {
	width := r.Instance.BitWidth
	if options.NoOverflow || width == 0 {
		return nil
	}
	formulas := []*model.Expr{r.Problem.Goal}
	for _, fact := range r.Problem.Facts {
		formulas = append(formulas, fact.Formula)
	}
	arithmetic := tree.NewFinder(func(e *model.Expr) bool {
		return e.Op == model.Number || model.Cardinality <= e.Op && e.Op <= model.ShiftRightUnsigned || model.Less <= e.Op && e.Op <= model.GreaterEqual
	})
	var places []eval.Overflow
	for _, formula := range formulas {
		if arithmetic.In(formula) {
			places = append(places, decisiveOverflows(ctx, r, formula, options.Unroll)...)
		}
	}
	if len(places) == 0 {
		return nil
	}
	found := "instance"
	if r.Problem.Command.Check {
		found = "counterexample"
	}
	// No width mends a division by zero, so it is reported first, and with no fix.
	if i := slices.IndexFunc(places, func(o eval.Overflow) bool { return o.ByZero }); i >= 0 {
		return []source.Diagnostic{{
			Span: places[i].Span, Severity: source.Warning, Code: CodeOverflow,
			Message: fmt.Sprintf("the %s relies on a division by zero in %s", found, quote(places[i].Span)),
		}}
	}
	d := source.Diagnostic{
		Span: places[0].Span, Severity: source.Warning, Code: CodeOverflow,
		Message: fmt.Sprintf("the %s relies on integer overflow: %s does not fit in `%d Int` (%d to %d)",
			found, quote(places[0].Span), width, -1<<(width-1), 1<<(width-1)-1),
	}
	wider := width + 1
	for i, place := range places {
		if i > 0 && len(d.Related) < maxReasons && !slices.Contains(places[:i], place) {
			d.Related = append(d.Related, source.Note{Span: place.Span, Message: quote(place.Span) + " overflows too"})
		}
		if literal, err := strconv.Atoi(place.Span.Text()); err == nil {
			wider = max(wider, bits.Len(uint(max(literal, -literal-1)))+1)
		}
	}
	if written := r.Problem.Command.Syntax; written != nil && wider <= maxOffered {
		d.Fixes = []source.Fix{{Title: fmt.Sprintf("Widen the scope to %d Int", wider), Edits: []source.Edit{widen(written, wider)}}}
		d.Message += fmt.Sprintf("; try `%d Int`", wider)
	}
	return []source.Diagnostic{d}
}

// decisiveOverflows lists where a formula overflows, if it does not hold without that.
func decisiveOverflows(ctx context.Context, r check.Result, formula *model.Expr, unroll int) []eval.Overflow {
	wrapping := eval.New(ctx, r.Problem.Model, r.Instance, eval.Options{Unroll: unroll})
	if _, err := wrapping.Holds(formula, nil, 0); err != nil || len(wrapping.Overflows()) == 0 {
		return nil
	}
	strict := eval.New(ctx, r.Problem.Model, r.Instance, eval.Options{Unroll: unroll, NoOverflow: true})
	if holds, err := strict.Holds(formula, nil, 0); err != nil || holds {
		return nil
	}
	return slices.DeleteFunc(wrapping.Overflows(), func(o eval.Overflow) bool { return o.Span.File == nil })
}

// widen gives a command a bit width.
func widen(command *ast.Command, width int) source.Edit {
	after := func(span source.Span, format string) source.Edit {
		span.Start = span.End
		return source.Edit{Span: span, Text: fmt.Sprintf(format, width)}
	}
	for _, scope := range command.Scopes {
		if scope.Name.Text == "Int" || scope.Name.Text == "int" {
			return source.Edit{Span: scope.From.Span, Text: strconv.Itoa(width)}
		}
	}
	switch {
	case len(command.Scopes) > 0:
		return after(command.Scopes[len(command.Scopes)-1].Span, ", %d Int")
	case command.Overall != nil:
		return after(command.Overall.Span, " but %d Int")
	case command.Target != nil:
		return after(command.Target.Span, " for %d Int")
	}
	return after(command.Body.Range(), " for %d Int")
}
