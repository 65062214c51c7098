package analysis

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

const (
	maxMacroDepth = 20
	maxExpansion  = 500_000 // nodes that macros and quantifiers over meta signatures add to a model
)

// expansion is the state of expanding macros and quantifiers over meta signatures.
type expansion struct {
	spent     int
	metaDepth int
	runaway   bool // the macro being expanded is too deep, so the rest of it is skipped
	exhausted *source.Diagnostic
	expanded  map[*model.Macro]bool
}

func (c *checker) declareMacro(syntax *ast.Macro) {
	if syntax.Name == nil {
		return
	}
	macro := &model.Macro{Declared: c.declared(syntax.Name, syntax.Span, syntax.Doc, syntax.Private), Syntax: syntax}
	for _, name := range syntax.Params {
		c.report(invalidName(name, "$"))
		param := c.newVar(name, name.Span, model.Type{})
		if at := slices.IndexFunc(macro.Params, func(v *model.Var) bool { return v.Name == name.Text }); at >= 0 {
			c.duplicate(param, macro.Params[at])
		}
		macro.Params = append(macro.Params, param)
	}
	if c.declareUnique(macro) {
		c.module.Macros = append(c.module.Macros, macro)
	}
}

func (c *checker) useMacro(name *ast.Name, macros []model.Object) callee {
	if len(macros) > 1 {
		return c.value(c.bad(name.Span, c.ambiguousName(name, macros)))
	}
	c.refer(name, macros[0])
	return c.expandIfComplete(callee{name: name, span: name.Span, macro: macros[0].(*model.Macro)})
}

// passToMacro takes a formula too, or a function or macro that is short of arguments.
func (c *checker) passToMacro(f callee, o operand) callee {
	arg := c.application(o.arg)
	if !arg.incomplete() {
		t := c.seal(c.finish(arg))
		arg = c.value(c.resolve(t, t.Type))
	}
	f.span, f.macroArgs = o.site.Range(), append(slices.Clip(f.macroArgs), arg)
	return c.expandIfComplete(f)
}

func (c *checker) substitute(name *ast.Name, l *local) callee {
	c.refer(name, l.Var)
	if !c.spend(l.value.size()) {
		return c.value(c.tooLarge(name.Span))
	}
	own := *l.value // applying it changes its candidates
	own.candidates = slices.Clone(own.candidates)
	for i, k := range own.candidates {
		own.candidates[i].args = slices.Clip(k.args)
	}
	return own
}

func (f *callee) size() (size int32) {
	for _, k := range f.candidates {
		size += k.size
		for _, arg := range k.args {
			size += arg.size
		}
	}
	return size + 1
}

// expandIfComplete types the body where the macro is declared, so it sees no local of the caller.
func (c *checker) expandIfComplete(f callee) callee {
	if len(f.macroArgs) < len(f.macro.Params) {
		return f
	}
	switch {
	case c.runaway:
		return c.value(c.bad(f.span, nil))
	case c.depth >= maxMacroDepth:
		c.runaway = true
		return c.value(c.bad(f.span, nil))
	case !c.spend(1):
		return c.value(c.tooLarge(f.span))
	}
	caller := c.scope
	c.scope = scope{module: f.macro.Module, noCalls: c.noCalls, stateless: c.stateless, repeated: true, depth: c.depth + 1, site: c.site}
	if caller.depth == 0 {
		c.site = f.span
	}
	result := c.macroBody(f.macro, f.macroArgs)
	c.scope = caller
	if c.depth == 0 && c.runaway {
		c.runaway = false
		return c.value(c.bad(f.span, source.Errorf(f.span, "limit", "macros nest more than %d deep in `%s`; a macro cannot be recursive", maxMacroDepth, f.macro.Name)))
	}
	return result
}

func (c *checker) macroBody(macro *model.Macro, args []callee) callee {
	if c.expanded == nil {
		c.expanded = map[*model.Macro]bool{}
	}
	c.expanded[macro] = true
	for i, param := range macro.Params {
		c.locals = append(c.locals, local{Var: param, value: &args[i]})
	}
	body := macro.Syntax.Body
	if block, ok := body.(*ast.Block); ok && len(block.Items) == 1 {
		body = block.Items[0]
	}
	result := c.application(body)
	if result.incomplete() {
		return result
	}
	return c.value(c.seal(c.finish(result)))
}

// referToUnusedMacros finds the references in macros that nothing expands. Their errors do not count.
func (c *checker) referToUnusedMacros() {
	for _, module := range c.model.Modules {
		for _, macro := range module.Macros {
			if module.Builtin || c.expanded[macro] {
				continue
			}
			c.enter(module)
			c.repeated, c.depth, c.runaway = true, 1, false
			unknown := slices.Repeat([]callee{c.value(c.bad(macro.NameSpan, nil))}, len(macro.Params))
			c.salvage(c.finish(c.macroBody(macro, unknown))).notes.each(c.keepReference)
		}
	}
}

// spend reports whether the model can take so many more expanded nodes.
func (c *checker) spend(nodes int32) bool {
	c.spent += int(nodes)
	return c.spent <= maxExpansion
}

func (c *checker) tooLarge(span source.Span) term {
	if c.exhausted == nil {
		if c.depth > 0 {
			span = c.site
		}
		c.exhausted = source.Errorf(span, "limit", "macros and quantifiers over meta signatures expand to more than %d nodes", maxExpansion)
	}
	return c.bad(span, c.exhausted)
}
