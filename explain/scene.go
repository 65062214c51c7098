package explain

import (
	"context"

	"temper/check"
	"temper/explain/internal/tree"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/timeline"
)

// scene is an instance on which formulas are evaluated as the user wrote them. The paper's trace is
// recast as one of Alloy 6, in which only a signature for the current state varies.
type scene struct {
	ctx       context.Context
	model     *model.Model
	command   *model.Command
	in        *instance.Instance
	line      *timeline.Line // nil unless the states are atoms
	ends      bool           // the paper's trace has no loop; in has one all the same
	options   eval.Options
	evaluator *eval.Evaluator
	recaster  *recast.Rewriter // nil unless the trace is the paper's
	temporal  tree.Finder
	err       error // why the latest evaluation that failed did so
}

func newScene(ctx context.Context, r check.Result, options check.Options) *scene {
	m := r.Problem.Model
	s := &scene{
		ctx: ctx, model: m, command: r.Problem.Command, in: r.Instance, line: timeline.Find(m, r.Instance), options: evaluation(options),
		temporal: tree.NewFinder(func(e *model.Expr) bool { return e.Op.IsTemporal() || e.Op == model.VarRef && e.Type.Formula }),
	}
	if m.Trace != nil && s.line != nil {
		trace := recast.Of(m, s.in, s.line)
		s.in, s.ends, s.recaster = trace.Instance, trace.Ends, trace.Rewriter
	}
	s.evaluator = eval.New(ctx, m, s.in, s.options)
	return s
}

// adopt makes a formula of the model one that the scene can evaluate. Spans stay as they are.
func (s *scene) adopt(e *model.Expr) *model.Expr {
	if s.recaster == nil {
		return e
	}
	return s.recaster.Rewrite(e)
}

func singleton(atom int) instance.Relation {
	return instance.Relation{Arity: 1, Tuples: []instance.Tuple{{atom}}}
}

// hasCurrentState is false if the command names its states itself, or has none.
func (s *scene) hasCurrentState() bool { return s.in.Temporal && (s.line == nil || s.command.Embedded) }

func (s *scene) length() int { return len(s.in.States) }

func (s *scene) period() int { return s.length() - s.in.Loop }

// stateAt is the state at a position of the infinite trace.
func (s *scene) stateAt(position int) int {
	if position < s.length() {
		return position
	}
	return s.in.Loop + (position-s.in.Loop)%s.period()
}

// horizon is the last position that an operator at from needs to look at.
func (s *scene) horizon(e *model.Expr, env *eval.Env, from int) int {
	if s.ends {
		return s.length() - 1
	}
	positions, err := s.evaluator.Horizon(e, env)
	s.ok(err)
	return max(positions, from+s.period()) - 1
}

func (s *scene) ok(err error) bool {
	if err != nil {
		s.err = err
	}
	return err == nil
}

func (s *scene) value(e *model.Expr, env *eval.Env, position int) (instance.Relation, bool) {
	if s.ends && s.temporal.In(e) {
		return instance.Relation{}, s.ok(errNeedsLoop)
	}
	value, err := s.evaluator.Value(e, env, position)
	return value, s.ok(err)
}

// enter gives what a call, a `let` or the name of a formula stands for. The body is nil if there is none.
func (s *scene) enter(e *model.Expr, env *eval.Env) (body *model.Expr, inner *eval.Env) {
	if e.Op == model.VarRef {
		body, inner, _ = env.Definition(e.Var)
		return body, inner
	}
	body, inner, err := s.evaluator.Enter(e, env)
	s.ok(err)
	return body, inner
}

// bindings visits those of a quantifier until visit returns false, and reports whether it left none out.
func (s *scene) bindings(e *model.Expr, env *eval.Env, position int, visit func(*eval.Env) bool) bool {
	return s.ok(s.evaluator.Bindings(e, env, position, visit))
}
