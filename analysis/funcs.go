package analysis

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// declaredFunc is a function whose body has yet to be checked.
type declaredFunc struct {
	*model.Func
	body ast.Expr
}

func (c *checker) declareFuncs() {
	for _, module := range c.model.Modules {
		for _, paragraph := range module.Syntax.Paragraphs {
			if f, ok := paragraph.(*ast.Func); ok && f.Name != nil {
				c.enter(module)
				c.declareFunc(f)
			}
		}
	}
}

func (c *checker) declareFunc(syntax *ast.Func) {
	f := &model.Func{Declared: c.declared(syntax.Name, syntax.Span, syntax.Doc, syntax.Private)}
	c.noCalls, c.stateless = true, c.mayEmbed(c.module) && writesLetter(syntax.Body)
	if receiver := syntax.Receiver; receiver != nil {
		decl := c.signatureDecl(receiver)
		decl.Vars = []*model.Var{{Declared: model.Declared{Name: "this", Span: receiver.Span}, Type: decl.Bound.Type}}
		c.locals = append(c.locals, local{Var: decl.Vars[0]})
		f.Params = append(f.Params, decl)
	}
	for _, param := range syntax.Params {
		f.Params = append(f.Params, c.declareParam(param))
	}
	if syntax.Result != nil {
		f.Result = c.signatureDecl(syntax.Result)
	}
	c.module.Funcs = append(c.module.Funcs, f)
	c.funcs = append(c.funcs, declaredFunc{f, syntax.Body})
	c.declare(f)
}

func (c *checker) declareParam(param *ast.Decl) *model.Decl {
	if param.Var {
		c.report(ignoredVar(param))
	}
	if param.Private || param.DisjointSets || param.Defined {
		c.errorf(param.Span, "invalid-declaration", "a parameter cannot be `private`, have `disj` after its colon, or be defined with `=`")
	}
	decl := c.signatureDecl(param.Bound)
	decl.Disj = param.Disj
	for _, name := range param.Names {
		c.report(invalidName(name, "$"))
		v := c.newVar(name, param.Span, decl.Bound.Type)
		if earlier := c.local(name.Text); earlier != nil {
			c.duplicate(v, earlier.Var)
		}
		decl.Vars = append(decl.Vars, v)
		c.locals = append(c.locals, local{Var: v})
	}
	return decl
}

// signatureDecl types the bound of a parameter or a result.
func (c *checker) signatureDecl(e ast.Expr) *model.Decl {
	mult, bound := c.variableBound(e)
	if temporal := find(bound.Expr, func(e *model.Expr) bool { return e.Op.IsTemporal() || e.Op.IsLetter() }); temporal != nil {
		c.errorf(temporal.Span, "invalid-declaration", "the bound of a parameter or a result cannot have a temporal operator")
	}
	c.accept(bound, bound.Span)
	return &model.Decl{Mult: mult, Bound: bound.Expr}
}

func (c *checker) funcBody(f declaredFunc) term {
	for _, decl := range f.Params {
		for _, v := range decl.Vars {
			c.locals = append(c.locals, local{Var: v})
		}
	}
	if f.Result == nil {
		return c.formula(f.body)
	}
	body := c.settle(c.relation(f.body))
	got, want := body.Type, f.Result.Bound.Type
	switch {
	case got.IsBad() || want.IsBad():
	case got.Arity() != want.Arity():
		return c.flag(body, source.Errorf(body.Span, "arity", "`%s` is declared to give %s, but its body is %s", f.Name, describe(want), describe(got)))
	case got.HasTuple() && want.HasTuple() && !got.Intersects(want):
		return c.flag(body, warning(body.Span, "disjoint-result", "`%s` is declared to give %s, but its body is %s", f.Name, describe(want), describe(got)))
	}
	return body
}

func paramCount(f *model.Func) int {
	n := 0
	for _, decl := range f.Params {
		n += len(decl.Vars)
	}
	return n
}

func paramAt(f *model.Func, i int) *model.Var {
	for _, decl := range f.Params {
		if i < len(decl.Vars) {
			return decl.Vars[i]
		}
		i -= len(decl.Vars)
	}
	return nil
}

// misfit is the index of the first argument that cannot be passed for its parameter, or -1.
func misfit(f *model.Func, args []term) int {
	for i, arg := range args {
		want := paramAt(f, i).Type
		if arg.Type.IsBad() || want.IsBad() {
			continue
		}
		if !arg.Type.SharesArity(want) || arg.Type.HasTuple() && want.HasTuple() && !arg.Type.Intersects(want) {
			return i
		}
	}
	return -1
}

// callType narrows a result that is declared in terms of the parameters to the types of the arguments.
func callType(f *model.Func, args []term) model.Type {
	if f.Result == nil {
		return model.Boolean
	}
	declared := f.Result.Bound.Type
	var narrowed map[*model.Var]model.Type
	for i, arg := range args {
		param := paramAt(f, i)
		if arg.Type.IsBad() || param.Type.IsBad() || !arg.Type.SharesArity(param.Type) {
			return model.Type{}
		}
		if mentions(f.Result.Bound, param) {
			if narrowed == nil {
				narrowed = map[*model.Var]model.Type{}
			}
			narrowed[param] = arg.Type.OfArityOf(param.Type)
		}
	}
	if narrowed == nil {
		return declared
	}
	if t := retype(f.Result.Bound, narrowed); !t.IsInt() && t.Arity() == declared.Arity() {
		return t
	}
	return declared
}

func mentions(e *model.Expr, v *model.Var) bool {
	return e.Var == v ||
		slices.ContainsFunc(e.Args, func(arg *model.Expr) bool { return mentions(arg, v) }) ||
		slices.ContainsFunc(e.Decls, func(d *model.Decl) bool { return mentions(d.Bound, v) })
}

// retype is the type that e has when its variables have other types.
func retype(e *model.Expr, vars map[*model.Var]model.Type) model.Type {
	switch {
	case e.Op == model.VarRef && !vars[e.Var].IsBad():
		return vars[e.Var]
	case e.Op == model.Let:
		vars[e.Var] = retype(e.Args[0], vars)
		return retype(e.Args[1], vars)
	case e.Op == model.Comprehension:
		var columns []model.Type
		for _, decl := range e.Decls {
			bound := retype(decl.Bound, vars)
			for _, v := range decl.Vars {
				vars[v] = bound
				columns = append(columns, bound)
			}
		}
		return productOf(columns)
	case e.Op == model.Prime || model.Union <= e.Op && e.Op <= model.IfElse:
		last := len(e.Args) - 1
		b := retype(e.Args[last], vars)
		if last == 0 {
			return operatorType(e.Op, b, b)
		}
		return operatorType(e.Op, retype(e.Args[last-1], vars), b)
	}
	return e.Type
}
