package translate

import (
	"temper/internal/model"
	"temper/internal/source"
)

// polarity is the set of ways in which a formula is used by what the solver must satisfy.
type polarity uint8

const (
	positive polarity = 1 << iota
	negative
	exact // inside an expression, or under `one` or `lone`

	both = positive | negative
)

func (p polarity) flipped() polarity { return p&exact | p&positive<<1 | p&negative>>1 }

// operandPolarity is that of e's operand i, given e's own.
func operandPolarity(e *model.Expr, i int, p polarity) polarity {
	switch {
	case !passesPolarity(e):
		return exact
	case e.Op == model.Not || e.Op == model.ForNo || e.Op == model.Implies && i == 0:
		return p.flipped()
	case e.Op == model.Iff || e.Op == model.IfElse && i == 0:
		return p | p.flipped()
	}
	return p
}

// uses records the polarities of nodes. A call passes its own to the body, and a `let` name to its value.
type uses struct {
	of     map[*model.Expr]polarity
	values map[*model.Var]*model.Expr
}

func newUses() uses { return uses{map[*model.Expr]polarity{}, map[*model.Var]*model.Expr{}} }

func (u uses) add(e *model.Expr, p polarity) {
	if e == nil || u.of[e]&p == p {
		return
	}
	u.of[e] |= p
	switch e.Op {
	case model.Let:
		u.values[e.Var] = e.Args[0]
		u.add(e.Args[1], p)
		return
	case model.VarRef:
		u.add(u.values[e.Var], p)
	case model.Call:
		u.add(e.Func.Body, p)
	}
	for _, decl := range e.Decls {
		u.add(decl.Bound, exact)
	}
	for i, arg := range e.Args {
		u.add(arg, operandPolarity(e, i, p))
	}
}

// paragraph is a body that the user wrote.
type paragraph struct {
	model.Object
	body     *model.Expr
	embedded bool
	negated  bool // an assertion or a check
}

func (p paragraph) module() *model.Module { return p.Declaration().Module }

func (p paragraph) span() source.Span { return p.Declaration().Span }

func (p paragraph) polarity() polarity {
	if p.negated {
		return negative
	}
	return positive
}

func (p paragraph) isFunc() bool {
	_, isFunc := p.Object.(*model.Func)
	return isFunc
}

// sig is the signature of an appended fact.
func (p paragraph) sig() *model.Sig {
	if fact, ok := p.Object.(*model.Fact); ok {
		return fact.Sig
	}
	return nil
}

// paragraphsOf lists a module's bodies. A function that can be read in two ways is there twice.
func paragraphsOf(m *model.Model, module *model.Module) (list []paragraph) {
	add := func(p paragraph) {
		if p.body != nil {
			list = append(list, p)
		}
	}
	for _, fact := range module.Facts {
		add(paragraph{fact, fact.Body, fact.Embedded, false})
	}
	for _, assertion := range module.Asserts {
		add(paragraph{assertion, assertion.Body, assertion.Embedded, true})
	}
	for _, f := range module.Funcs {
		add(paragraph{f, f.Body, f.Implicit, false})
		if f.Stateless != nil {
			add(paragraph{f.Stateless, f.Stateless.Body, true, false})
		}
	}
	for _, c := range m.Commands {
		if c.Module == module && c.Syntax != nil && c.Syntax.Body != nil {
			add(paragraph{c, c.Formula, c.Embedded, c.Check})
		}
	}
	return list
}

// userParagraphs lists the bodies outside the built-in library.
func userParagraphs(m *model.Model) (list []paragraph) {
	for _, module := range m.Modules {
		if !module.Builtin {
			list = append(list, paragraphsOf(m, module)...)
		}
	}
	return list
}

// usesIn finds the polarities that the facts, assertions and commands of a model give its formulas.
func usesIn(m *model.Model) uses {
	u := newUses()
	for _, p := range userParagraphs(m) {
		if !p.isFunc() {
			u.add(p.body, p.polarity())
		}
	}
	for _, c := range m.Commands {
		if !c.Check {
			u.add(c.Formula, positive)
		}
	}
	return u
}
