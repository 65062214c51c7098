package explain

import (
	"context"
	"fmt"

	"temper/check"
	"temper/explain/internal/width"
	"temper/internal/eval"
	"temper/internal/model"
	"temper/internal/rescope"
	"temper/internal/source"
)

// withoutOverflow decides a problem, and then looks for an instance that does not rely on overflow.
// If it finds none, the result has the one that does.
func withoutOverflow(ctx context.Context, problem *model.Problem, options check.Options) (r check.Result, wraps bool) {
	r = check.DecideProblem(ctx, problem, options)
	if r.Outcome != check.Sat || !reliesOnOverflow(ctx, r, options) {
		return r, false
	}
	if other, found := exactInstance(ctx, problem, options); found {
		return other, false
	}
	return r, true
}

func reliesOnOverflow(ctx context.Context, r check.Result, options check.Options) bool {
	return !options.NoOverflow && len(width.Decisive(ctx, r.Problem, r.Instance, options.Unroll)) > 0
}

// exactInstance looks for one that is an instance whether or not arithmetic wraps.
func exactInstance(ctx context.Context, problem *model.Problem, options check.Options) (r check.Result, found bool) {
	strict := options
	strict.NoOverflow = true
	r = check.DecideProblem(ctx, problem, strict)
	return r, r.Outcome == check.Sat && isExact(ctx, r, options)
}

func isExact(ctx context.Context, r check.Result, options check.Options) bool {
	return eval.Replay(ctx, r.Problem, r.Instance, evaluation(options)) == nil && !reliesOnOverflow(ctx, r, options) && ctx.Err() == nil
}

// preferExact replaces an instance that relies on overflow, if one with as few states does not.
func preferExact(ctx context.Context, r check.Result, options check.Options) check.Result {
	if r.Outcome != check.Sat || !reliesOnOverflow(ctx, r, options) {
		return r
	}
	if other, found := exactInstance(ctx, r.Problem, options); found && other.States == r.States {
		r.Instance = other.Instance
		if other = check.Minimize(ctx, other, check.Options{NoOverflow: true, Unroll: options.Unroll, Solver: options.Solver}); isExact(ctx, other, options) {
			r.Instance = other.Instance
		}
	}
	return r
}

// atWidth decides a problem with a wider Int.
func (q *inquiry) atWidth(name string, problem *model.Problem, bits int) answer {
	return q.remember(fmt.Sprint(name, " in bits ", bits), func() answer {
		wide := *problem
		if wide.Command = rescope.Apply(problem.Command, rescope.Bound{Name: rescope.Int, Size: bits}); !q.affords(wide.Command) {
			return answer{outcome: check.Failed}
		}
		r, wraps := withoutOverflow(q.ctx, &wide, q.options)
		a := answer{outcome: r.Outcome, wraps: wraps}
		if r.Outcome == check.Sat && !wraps {
			a.exact = width.Exact(q.ctx, &wide, r.Instance, q.options.Unroll)
			a.places = width.Exceeding(q.ctx, problem, r.Instance, rescope.Width(problem.Command), q.options.Unroll)
		}
		return a
	})
}

// hiddenByWidth warns if a problem without an instance has one once its numbers fit.
func (q *inquiry) hiddenByWidth(name string, problem *model.Problem) []source.Diagnostic {
	for _, bits := range width.Wider(problem, q.bounds()) {
		a := q.atWidth(name, problem, bits)
		if len(a.places) == 0 {
			continue
		}
		var spans []source.Span
		for places := width.Places(problem); len(spans) < len(a.places); {
			spans = append(spans, places[a.places[len(spans)]].Span)
		}
		opening, found := "this run has no instance only because its integers are too narrow", "there is one"
		if problem != q.result.Problem {
			opening = "the facts have no instance only because the integers are too narrow"
		} else if problem.Command.Check {
			opening, found = "this check passes only because its integers are too narrow", "there is a counterexample"
		}
		d := q.overflowAt(opening, spans)
		q.offerWidth(&d, bits, "with %s "+found)
		return []source.Diagnostic{d}
	}
	return nil
}

// overflow warns if an instance is one only because arithmetic wraps.
func (q *inquiry) overflow() []source.Diagnostic {
	r := q.result
	if q.options.NoOverflow {
		return nil
	}
	places := width.Decisive(q.ctx, r.Problem, r.Instance, q.options.Unroll)
	if len(places) == 0 {
		return nil
	}
	found := "instance"
	if r.Problem.Command.Check {
		found = "counterexample"
	}
	var spans []source.Span
	for _, place := range places {
		if spans = append(spans, place.Span); place.ByZero { // no width mends it, so it gets no fix
			return []source.Diagnostic{{
				Span: place.Span, Severity: source.Warning, Code: codeOverflow,
				Message: fmt.Sprintf("the %s relies on a division by zero in %s", found, quote(place.Span)),
			}}
		}
	}
	d := q.overflowAt("the "+found+" relies on integer overflow", spans)
	q.advise(&d)
	return []source.Diagnostic{d}
}

// advise says what a wider Int makes of a command whose instance overflows.
func (q *inquiry) advise(d *source.Diagnostic) {
	widths := width.Wider(q.result.Problem, q.bounds())
	for _, bits := range widths {
		switch a := q.atWidth("the command", q.result.Problem, bits); {
		case a.wraps:
			continue
		case a.outcome == check.Unsat:
			q.offerWidth(d, bits, "with %s there is none")
		case a.exact:
			q.offerWidth(d, bits, "with %s there is another, which does not")
		default:
			q.offerWidth(d, bits, "try %s")
		}
		return
	}
	if len(widths) > 0 {
		d.Message += fmt.Sprintf("; `%d Int` overflows too, so bound the numbers, or discard such instances with `--no-overflow`", widths[len(widths)-1])
	}
}

func (q *inquiry) overflowAt(opening string, spans []source.Span) source.Diagnostic {
	bounds := q.bounds()
	least, greatest := bounds.IntRange()
	d := source.Diagnostic{
		Span: spans[0], Severity: source.Warning, Code: codeOverflow,
		Message: fmt.Sprintf("%s: %s does not fit in `%d Int` (%d to %d)", opening, quote(spans[0]), bounds.BitWidth, least, greatest),
	}
	for _, span := range spans[1:min(len(spans), maxReasons)] {
		d.Related = append(d.Related, source.Note{Span: span, Message: quote(span) + " overflows too"})
	}
	return d
}

func (q *inquiry) offerWidth(d *source.Diagnostic, bits int, format string) {
	q.offer(d, "Widen the scope to ", format, rescope.Bound{Name: rescope.Int, Size: bits})
}

// offer ends a warning with a clause that names other bounds, and gives it the fix that writes them.
func (q *inquiry) offer(d *source.Diagnostic, title, format string, bounds ...rescope.Bound) {
	d.Message += "; " + fmt.Sprintf(format, "`"+rescope.Text(bounds)+"`")
	if edits := rescope.Edits(q.result.Problem.Command, bounds...); edits != nil {
		d.Fixes = append(d.Fixes, source.Fix{Title: title + rescope.Text(bounds), Edits: edits})
	}
}
