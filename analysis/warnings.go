package analysis

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/rescope"
	"temper/internal/source"
)

// warn inspects every accepted expression, now that the bodies of all functions are known.
func (c *checker) warn() {
	in := inspector{checker: c}
	for _, e := range c.accepted {
		in.visit(e)
	}
	for _, d := range in.found {
		c.report(&d)
	}
	c.warnOfLabels()
	c.warnOfWideLiterals(in.widest)
}

// silence exempts generated code from warnings.
func (c *checker) silence(e *model.Expr) {
	if c.silent == nil {
		c.silent = map[*model.Expr]bool{}
	}
	c.silent[e] = true
}

// inspector finds what is legal but cannot be meant.
type inspector struct {
	*checker
	found      []source.Diagnostic
	quantified map[*model.Var]bool

	path           []*model.Expr // down to the node in hand
	relevantToName map[*model.Expr]relevance
	equated        bool // the types in hand were narrowed by `=`, to which a tuple matters though it cannot match
	widest         int  // the bits that the numbers so far need
}

func (c *checker) inspect(e *model.Expr) []source.Diagnostic {
	in := inspector{checker: c}
	in.visit(e)
	return in.found
}

func (in *inspector) add(e *model.Expr, code, format string, args ...any) {
	in.found = append(in.found, *warning(e.Span, code, format, args...))
}

// visit reports whether the value of e may differ from state to state.
func (in *inspector) visit(e *model.Expr) (varies bool) {
	if len(in.silent) > 0 && in.silent[e] {
		return true
	}
	in.path = append(in.path, e)
	for _, decl := range e.Decls {
		varies = in.visit(decl.Bound) || varies
		in.bindAtoms(decl)
	}
	for _, arg := range e.Args {
		varies = in.visit(arg) || varies
	}
	if e.Op == model.Number {
		in.widest = max(in.widest, rescope.WidthOf(e.Int))
	} else if isBranching(e) {
		in.checkBranches(in.path)
	}
	in.path = in.path[:len(in.path)-1]
	if e.Op != model.Bad && !slices.ContainsFunc(e.Args, func(arg *model.Expr) bool { return !arg.Type.HasTuple() }) {
		in.checkTypes(e)
	}
	if in.firstAlloy6.File == nil {
		return false
	}
	if e.Op.IsTemporal() && e.Op != model.Before && !varies {
		in.add(e, "static-operand", "nothing in %s is `var`, so the temporal operator has no effect", quote(e.Span))
		return true // one warning is enough for nested operators
	}
	return varies || in.variesItself(e)
}

func (in *inspector) bindAtoms(decl *model.Decl) {
	if in.firstAlloy6.File == nil {
		return
	}
	if in.quantified == nil {
		in.quantified = map[*model.Var]bool{}
	}
	for _, v := range decl.Vars {
		in.quantified[v] = true
	}
}

// variesItself takes a parameter or a `let` name to vary, since what is substituted for it may.
func (in *inspector) variesItself(e *model.Expr) bool {
	switch e.Op {
	case model.VarRef:
		return !in.quantified[e.Var]
	case model.Call:
		return in.callVaries(e.Func)
	}
	return mayVary(e)
}

func mayVary(e *model.Expr) bool {
	switch e.Op {
	case model.SigRef:
		// Atoms of `var` signatures come and go in univ and in a signature equal to them.
		return e.Sig.Var || e.Sig == model.Univ || e.Sig.EqualsSupersets
	case model.FieldRef:
		return e.Field.Var || e.Field.Defined
	}
	return e.Op == model.Iden || e.Op == model.ReflexiveClosure || e.Op == model.Before || e.Op == model.Bad || e.Type.IsBad()
}

func (c *checker) callVaries(f *model.Func) bool {
	varies, known := c.varying[f]
	if known {
		return varies
	}
	if c.varying == nil {
		c.varying = map[*model.Func]bool{}
	}
	c.varying[f] = true // for a recursive call
	c.varying[f] = find(f.Body, func(e *model.Expr) bool { return mayVary(e) || e.Op == model.Call && c.callVaries(e.Func) }) != nil
	return c.varying[f]
}

// checkTypes is given only operands that can hold a tuple, so one cause gets one warning.
func (in *inspector) checkTypes(e *model.Expr) {
	if len(e.Args) == 0 {
		return
	}
	x, y := e.Args[0], e.Args[len(e.Args)-1]
	disjoint := func(code, effect string) {
		if !x.Type.Intersects(y.Type) {
			in.add(e, code, "%s, so %s", contrast(x, y), effect)
		}
	}
	if comparesWithItself(e, x, y) {
		in.add(e, "same-operands", "%s is compared with itself, so the result is always the same", quote(x.Span))
	}
	switch e.Op {
	case model.Join:
		if e.Type.IsEmpty() {
			in.add(e, "always-empty", "%s, so the join is always empty", joinMismatch(x, y))
		}
	case model.Domain, model.Range:
		if e.Type.IsEmpty() {
			in.add(e, "always-empty", "%s, so the restriction is always empty", contrast(x, y))
		}
	case model.Intersection:
		disjoint("always-empty", "their intersection is always empty")
	case model.Difference:
		disjoint("no-effect", "the difference takes nothing away")
	case model.Equal:
		disjoint("disjoint-comparison", "they are equal only if both are empty")
	case model.In:
		disjoint("disjoint-comparison", "the first is in the second only if it is empty")
	case model.Closure:
		if x.Type.Join(x.Type).IsEmpty() {
			in.add(e, "no-effect", "%s is %s, whose steps cannot follow each other, so the closure adds nothing", quote(x.Span), describe(x.Type))
		}
	case model.Cardinality:
		if isArithmetic(x) || x.Op == model.Call && x.Func.Body != nil && isArithmetic(x.Func.Body) {
			in.add(e, "count-of-number", "%s is one number, so %s is always 1; to compute with a size, write `(#x)` in parentheses", quote(x.Span), quote(e.Span))
		}
	case model.SumAtoms:
		if x.Type.Arity() == 1 && !x.Type.Intersects(model.Int.Type) {
			in.add(e, "always-empty", "%s is %s and holds no integer, so the sum is always 0", quote(x.Span), describe(x.Type))
		}
	}
}

func comparesWithItself(e, x, y *model.Expr) bool {
	return (e.Op == model.Equal || e.Op == model.In && e.Right == ast.MultNone) && x.Op == y.Op &&
		x.Span != y.Span && x.Span.File != nil && e.Span.Covers(x.Span) && e.Span.Covers(y.Span) && x.Span.Text() == y.Span.Text() && sameMeaning(x, y, x.Span)
}

// sameMeaning compares what the names in two copies of a text stand for, which macros and overloading
// can make differ. The variables that the text declares itself lie within own.
func sameMeaning(x, y *model.Expr, own source.Span) bool {
	return x.Op == y.Op && x.Sig == y.Sig && x.Field == y.Field && x.Func == y.Func && x.Int == y.Int && x.Text == y.Text &&
		(x.Var == y.Var || own.Covers(x.Var.NameSpan)) &&
		slices.EqualFunc(x.Args, y.Args, func(a, b *model.Expr) bool { return sameMeaning(a, b, own) }) &&
		slices.EqualFunc(x.Decls, y.Decls, func(a, b *model.Decl) bool { return sameMeaning(a.Bound, b.Bound, own) })
}

func isArithmetic(e *model.Expr) bool {
	return e.Op == model.Number || model.Cardinality <= e.Op && e.Op <= model.ShiftRightUnsigned
}
