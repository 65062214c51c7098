package translate

import (
	"maps"
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

type located struct{ expr, state *model.Expr }

type operandOf struct {
	formula *model.Expr
	index   int
}

type signedFunc struct {
	*model.Func
	negated bool
}

type embedder struct {
	embedded   map[located]*model.Expr
	successors map[*model.Expr]*model.Expr
	states     map[operandOf]*model.Expr
	explicit   map[signedFunc]*model.Func
}

func newEmbedder() embedder {
	return embedder{
		embedded: map[located]*model.Expr{}, successors: map[*model.Expr]*model.Expr{},
		states: map[operandOf]*model.Expr{}, explicit: map[signedFunc]*model.Func{},
	}
}

// embed is ⟦e⟧ at the state s, for e in negation normal form.
func (t *translator) embed(e, s *model.Expr) *model.Expr {
	if t.traitsOf(e)&stateful == 0 {
		return e
	}
	key := located{e, s}
	result := t.embedded[key]
	if result == nil {
		t.step()
		result = t.embedOnce(e, s)
		t.embedded[key] = result
	}
	return result
}

func (t *translator) embedOnce(e, s *model.Expr) *model.Expr {
	switch {
	case e.Op == model.FieldRef || e.Op == model.SigRef:
		return t.read(e, s)
	case e.Op == model.Call && t.traitsOfFunc(e.Func)&stateful != 0:
		return t.embedRecursion(e, s, false)
	case e.Op == model.Not && e.Args[0].Op == model.Call && t.traitsOfFunc(e.Args[0].Func)&temporal != 0:
		return not(t.embedRecursion(e.Args[0], s, true))
	case e.Op.IsLetter() || t.alloy6 && e.Op.IsTemporal():
		return t.embedTemporal(e, s)
	}
	return mapParts(e, func(part *model.Expr) *model.Expr { return t.embed(part, s) })
}

// read is a mutable relation's value in the state s.
func (t *translator) read(e, s *model.Expr) *model.Expr {
	whole := *e
	if t.alloy6 {
		whole.Type = e.Type.Product(s.Type)
	} else {
		whole.Type = e.Field.Type
	}
	value := &model.Expr{Op: model.Join, Type: e.Type, Span: e.Span, Args: []*model.Expr{&whole, s}}
	if !t.alloy6 && e.Field.Idiom == model.GlobalState {
		slices.Reverse(value.Args)
	}
	return value
}

func (t *translator) embedTemporal(e, s *model.Expr) *model.Expr {
	tr := t.names()
	and := func(a, b *model.Expr) *model.Expr { return model.Formula(model.And, e.Span, a, b) }
	// over quantifies the state in which an operand is read.
	over := func(op model.Op, operand int, states *model.Expr, also ...*model.Expr) *model.Expr {
		state := t.stateOf(e, operand)
		body := t.embed(e.Args[operand], state)
		for _, condition := range also {
			body = and(body, condition)
		}
		return quantify(op, e.Span, state.Var, states, body)
	}
	// guarded adds a condition that Alloy 6's traces always meet, since they all loop.
	guarded := func(guard, formula *model.Expr) *model.Expr {
		if t.alloy6 {
			return formula
		}
		return and(guard, formula)
	}
	forever := func(operand int) *model.Expr {
		return guarded(tr.infinite(e.Span), over(model.ForAll, operand, tr.from(s)))
	}

	switch e.Op {
	case model.Prime, model.LetterX, model.After:
		next := t.successor(s)
		return guarded(model.Formula(model.IsSome, e.Span, next), t.embed(e.Args[0], next))
	case model.LetterG, model.Always:
		return forever(0)
	case model.LetterF, model.Eventually:
		return over(model.ForSome, 0, tr.from(s))
	case model.LetterU, model.Until:
		return over(model.ForSome, 1, tr.from(s), over(model.ForAll, 0, tr.upto(s, t.stateOf(e, 1))))
	case model.LetterR, model.Releases:
		release := t.stateOf(e, 0)
		held := over(model.ForAll, 1, tr.set(model.Union, tr.upto(s, release), release))
		return model.Formula(model.Or, e.Span, forever(1), over(model.ForSome, 0, tr.from(s), held))
	}
	fail(e.Span, "past-operator", "the paper's embedding does not cover past operators")
	return nil
}

// stateOf is the variable for the state in which an operand is read. It does not depend on where
// the formula is read, so each operand is embedded once.
func (t *translator) stateOf(formula *model.Expr, operand int) *model.Expr {
	key := operandOf{formula, operand}
	if t.states[key] == nil {
		t.states[key] = varRef(t.names().newVar())
	}
	return t.states[key]
}

func (t *translator) successor(s *model.Expr) *model.Expr {
	if t.successors[s] == nil {
		t.successors[s] = t.names().set(model.Join, s, t.names().next)
	}
	return t.successors[s]
}

// embedRecursion passes the state to a function that cannot be inlined. Under a negation the call
// means ¬⟦NNF(¬body)⟧, so a call that is cut off stays false.
func (t *translator) embedRecursion(e, s *model.Expr, negated bool) *model.Expr {
	for _, arg := range e.Args {
		if t.traitsOf(arg)&stateful != 0 && t.traitsOfFunc(e.Func)&temporal != 0 {
			fail(arg.Span, "recursion", "`%s` calls itself and has a temporal operator, so it cannot take an argument that depends on the state", e.Func.Name)
		}
	}
	key := signedFunc{e.Func, negated}
	// Each polarity is a function of its own, so calls that alternate would be followed twice as deep.
	if other := t.explicit[signedFunc{e.Func, !negated}]; other != nil && other.Body == nil {
		fail(e.Span, "recursion", "`%s` has a temporal operator, so it cannot call itself under a negation or an `iff`", e.Func.Name)
	}
	if t.explicit[key] == nil {
		state := t.names().newVar()
		param := &model.Decl{Vars: []*model.Var{state}, Mult: ast.MultOne, Bound: t.names().all()}
		f := &model.Func{Declared: e.Func.Declared, Params: append(slices.Clip(e.Func.Params), param), Result: e.Func.Result}
		t.explicit[key] = f
		if f.Body = t.embed(t.nnf(t.inline(e.Func.Body, nil), negated), varRef(state)); negated {
			f.Body = not(f.Body)
		}
	}
	explicit := *e
	explicit.Func = t.explicit[key]
	explicit.Args = append(mapped(e.Args, func(arg *model.Expr) *model.Expr { return t.embed(arg, s) }), s)
	return &explicit
}

// isExplicit reports whether embedRecursion made f.
func (em *embedder) isExplicit(f *model.Func) bool {
	return slices.Contains(slices.Collect(maps.Values(em.explicit)), f)
}
