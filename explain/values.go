package explain

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"temper/check"
	"temper/explain/internal/tree"
	"temper/explain/internal/width"
	"temper/internal/eval"
	"temper/internal/model"
	"temper/internal/source"
)

// maxTuplesHovered keeps a value within an editor's pop-up.
const maxTuplesHovered = 24

// Values is an expression of a failed assertion, as the counterexample has it.
type Values struct {
	Span     source.Span
	Bindings string // such as "m = Message0"; empty if it mentions no variable
	Text     string // its value, or a line for each state if that varies
}

// Caption says what the values are of, given the title of the command.
func (v Values) Caption(title string) string {
	caption := quote(v.Span) + " in the counterexample to `" + title + "`"
	if v.Bindings != "" {
		caption += ", with " + v.Bindings
	}
	return caption + ":"
}

// ValuesAt evaluates the smallest expression at an offset, in the assertion that r refutes or in what
// that calls. Variables are bound as in the reasons; one that they do not bind takes its first value.
func ValuesAt(ctx context.Context, r check.Result, options check.Options, file *source.File, offset int) (values Values, found bool) {
	if r.Outcome != check.Sat || !r.Problem.Command.Check {
		return values, false
	}
	here := func(e *model.Expr) bool { return e.Span.Touches(file, offset) }
	if !tree.Mentions(r.Problem.Command.Formula, here) {
		return values, false
	}
	ctx, cancel := context.WithTimeout(ctx, evaluateLimit)
	defer cancel()
	err := contain(func() (err error) {
		b := newScene(ctx, r, options).blame()
		e, env := b.locate(b.root, nil, tree.NewFinder(here), func(v *model.Var) bool { return v.NameSpan.Touches(file, offset) })
		if found = e != nil; found {
			values = Values{Span: e.Span, Bindings: b.bindingsText(e, env, stretch{to: b.length() - 1})}
			values.Text, err = b.inEveryState(e, env, maxTuplesHovered)
			if e.Op == model.VarRef {
				values.Bindings = ""
			} else if b.hasCurrentState() && !strings.Contains(values.Text, "\n") {
				values.Text = "every state: " + values.Text
			}
		}
		return err
	})
	return values, found && err == nil
}

// locate goes down to the smallest expression that leads passes, by the path of the blame if it can.
func (b *blamer) locate(e *model.Expr, env *eval.Env, leads tree.Finder, named func(*model.Var) bool) (*model.Expr, *eval.Env) {
	parts := tree.Parts(e)
	i := slices.IndexFunc(parts, func(part *model.Expr) bool { return b.blames(part) && leads.In(part) })
	if i < 0 {
		i = slices.IndexFunc(parts, leads.In)
	}
	variables := tree.Variables(e.Decls)
	switch v := slices.IndexFunc(variables, named); {
	case v >= 0:
		return tree.VarRef(variables[v]), b.bound(e, env)
	case i >= 0 && len(e.Decls) > 0 && i > 0:
		return b.locate(parts[i], b.bound(e, env), leads, named)
	case i >= 0 && (e.Op != model.Let || i == 0):
		if e.Op == model.Not && parts[i].Span == e.Span && !slices.ContainsFunc(parts[i].Args, leads.In) {
			return e, env
		}
		return b.locate(parts[i], env, leads, named)
	case i < 0 && leads.Test(e):
		return e, env
	}
	if body, inner := b.enter(e, env); body != nil {
		return b.locate(body, inner, leads, named)
	}
	return nil, nil
}

func (b *blamer) blames(e *model.Expr) bool {
	_, met := b.scopes[e]
	return met
}

// bound gives a quantifier's variables values. If they have none in any state, they stay unbound.
func (b *blamer) bound(quantifier *model.Expr, env *eval.Env) *eval.Env {
	inner, found := b.scopes[quantifier.Args[0]]
	for at := 0; at < b.length() && !found; at++ {
		b.bindings(quantifier, env, at, func(first *eval.Env) bool {
			inner, found = first, true
			return false
		})
	}
	if !found {
		return env
	}
	return inner
}

// inState words the value of a formula or an expression.
func (s *scene) inState(e *model.Expr, env *eval.Env, state, limit int) (string, error) {
	s.err = nil
	if !e.Type.Formula {
		value, _ := s.value(e, env, state)
		if s.err != nil {
			return "", s.err
		}
		return s.relationText(value, limit) + s.wrapMark(e, env, state), nil
	}
	if value := s.truthOf(e, env, state); value != open {
		return value.String() + s.wrapMark(e, env, state), nil
	}
	return "undecided: the trace ends too soon to tell", s.err
}

// overflowIn finds the first one in evaluating e. It starts afresh, since the scene's evaluator remembers values.
func (s *scene) overflowIn(e *model.Expr, env *eval.Env, state int) (overflow eval.Overflow, found bool) {
	if s.in.BitWidth == 0 || !tree.Mentions(e, width.Computes) {
		return overflow, false
	}
	fresh := eval.New(s.ctx, s.model, s.in, s.options)
	if e.Type.Formula { // an error has been met, and reported, in finding the value
		_, _ = fresh.Holds(e, env, state)
	} else {
		_, _ = fresh.Value(e, env, state)
	}
	if overflows := fresh.Overflows(); len(overflows) > 0 {
		return overflows[0], true
	}
	return overflow, false
}

// wrapMark follows a value whose arithmetic is not exact.
func (s *scene) wrapMark(e *model.Expr, env *eval.Env, state int) string {
	switch overflow, found := s.overflowIn(e, env, state); {
	case !found:
		return ""
	case overflow.ByZero:
		return " (" + quote(overflow.Span) + " divides by zero)"
	default:
		return fmt.Sprintf(" (wrapped: %s does not fit in `%d Int`)", quote(overflow.Span), s.in.BitWidth)
	}
}

// inEveryState has a line for each state, unless the value is the same in all.
func (s *scene) inEveryState(e *model.Expr, env *eval.Env, limit int) (string, error) {
	var values, lines []string
	for state := range s.length() {
		value, err := s.inState(e, env, state, limit)
		if err != nil {
			return "", err
		}
		values, lines = append(values, value), append(lines, s.stateName(state)+": "+value)
	}
	if len(slices.Compact(values)) == 1 {
		return values[0], nil
	}
	return strings.Join(lines, "\n"), nil
}
