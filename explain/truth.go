package explain

import (
	"errors"
	"slices"

	"temper/explain/internal/tree"
	"temper/internal/eval"
	"temper/internal/model"
)

// truth is open where a trace ends too soon to tell, or where evaluation failed.
type truth int8

const (
	no truth = iota - 1
	open
	yes
)

func (t truth) String() string { return [...]string{"false", "undecided", "true"}[t-no] }

var (
	errNeedsLoop = errors.New("an LTL operator under `one`, `lone` or an expression needs a trace with a loop, and this one ends")
	errOverflows = errors.New("it is neither true nor false, since its arithmetic overflows")
)

// truthOf evaluates a formula. On a trace that ends it is yes where the embedding of the formula
// holds, and no where that of its negation does.
func (s *scene) truthOf(e *model.Expr, env *eval.Env, at int) truth {
	if !s.ends || !s.temporal.In(e) {
		return s.evaluated(e, env, at)
	}
	if !s.ok(s.ctx.Err()) {
		return open
	}
	operand := func(i int) truth { return s.truthOf(e.Args[i], env, at) }
	switch e.Op {
	case model.Not:
		return -operand(0)
	case model.And, model.Or:
		sign, best := decisive(e.Op), no
		for i := 0; i < len(e.Args) && best != yes; i++ {
			best = max(best, sign*operand(i))
		}
		return sign * best
	case model.Implies:
		return max(-operand(0), operand(1))
	case model.Iff:
		return operand(0) * operand(1)
	case model.IfElse:
		return min(max(-operand(0), operand(1)), max(operand(0), operand(2)))
	case model.ForAll, model.ForSome, model.ForNo:
		return s.quantified(e, env, at)
	case model.After:
		if at+1 >= s.length() {
			return open
		}
		return s.truthOf(e.Args[0], env, at+1)
	case model.Always, model.Eventually, model.Until, model.Releases:
		return s.awaited(e, env, at)
	case model.Call, model.Let, model.VarRef:
		if body, inner := s.enter(e, env); body != nil {
			return s.truthOf(body, inner, at)
		}
		return s.evaluated(e, env, at)
	}
	s.ok(errNeedsLoop)
	return open
}

func (s *scene) evaluated(e *model.Expr, env *eval.Env, at int) truth {
	holds, err := s.evaluator.Holds(e, env, at)
	switch {
	case !s.ok(err):
		return open
	case holds:
		return yes
	case !s.options.NoOverflow:
		return no
	}
	if fails, err := s.evaluator.Holds(model.Formula(model.Not, e.Span, e), env, at); s.ok(err) && !fails {
		s.ok(errOverflows)
	} else if fails {
		return no
	}
	return open
}

// decisive is the value of an operand that settles an operator, as false does a conjunction.
func decisive(op model.Op) truth {
	if slices.Contains([]model.Op{model.And, model.ForAll, model.Always, model.Releases, model.Historically, model.Triggered}, op) {
		return no
	}
	return yes
}

func (s *scene) quantified(e *model.Expr, env *eval.Env, at int) truth {
	sign, best := decisive(e.Op), no
	complete := s.bindings(e, env, at, func(inner *eval.Env) bool {
		best = max(best, sign*s.truthOf(e.Args[0], inner, at))
		return best != yes
	})
	if !complete {
		best = max(best, open)
	}
	if e.Op == model.ForSome {
		return best
	}
	return -best
}

// awaited treats each operator as `path until goal`, or as the dual of that.
func (s *scene) awaited(e *model.Expr, env *eval.Env, from int) truth {
	sign, reached, passable := decisive(e.Op), no, yes
	for at := from; at < s.length() && passable > reached; at++ {
		reached = max(reached, min(passable, sign*s.truthOf(tree.Body(e), env, at)))
		if len(e.Args) == 2 {
			passable = min(passable, sign*s.truthOf(e.Args[0], env, at))
		}
	}
	return sign * max(reached, min(passable, open))
}
