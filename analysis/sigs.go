package analysis

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// sigSyntax is what is written about a signature, and how far it has been resolved.
type sigSyntax struct {
	*ast.Sig
	enum     *model.Sig // for a member of an enumeration
	entered  bool
	resolved bool
	orphaned bool // it has no parent that can be used
}

func (c *checker) declareParams(params []ast.ModuleParam) {
	for _, param := range params {
		declared := c.declared(param.Name, param.Name.Span, "", false)
		if c.module == c.model.Root {
			c.addSig(&model.Sig{Declared: declared, Exact: param.Exactly}, &sigSyntax{Sig: &ast.Sig{}})
			continue
		}
		v := &model.Var{Declared: declared}
		if i := parameter(c.module, v.Name); i >= 0 {
			c.duplicate(v, c.module.Params[i])
		}
		c.module.Params = append(c.module.Params, v)
		c.referToDeclaration(v)
	}
}

func (c *checker) declareSigs(s *ast.Sig) {
	for _, name := range s.Names {
		declared := c.declared(name, s.Span, s.Doc, s.Private)
		c.addSig(&model.Sig{Declared: declared, Abstract: s.Abstract, Var: s.Var, Mult: s.Mult}, &sigSyntax{Sig: s})
	}
}

func (c *checker) declareEnum(e *ast.Enum) {
	if e.Name == nil {
		return
	}
	enum := &model.Sig{Declared: c.declared(e.Name, e.Span, e.Doc, e.Private), Abstract: true, Enum: true}
	c.addSig(enum, &sigSyntax{Sig: &ast.Sig{}})
	if len(e.Members) == 0 {
		c.errorf(e.Name.Span, "invalid-signature", "enumeration `%s` needs at least one member", enum.Name)
	}
	for _, name := range e.Members {
		member := &model.Sig{Declared: c.declared(name, name.Span, "", e.Private), Mult: ast.MultOne}
		c.addSig(member, &sigSyntax{Sig: &ast.Sig{}, enum: enum})
	}
}

// addSig keeps a duplicate too, though nothing can name it, so that its fields are still checked.
func (c *checker) addSig(sig *model.Sig, syntax *sigSyntax) {
	c.declareUnique(sig)
	c.module.Sigs = append(c.module.Sigs, sig)
	c.sigSyntax[sig] = syntax
}

// resolveSigs builds the hierarchy, and lists each signature after those it inherits from.
func (c *checker) resolveSigs() {
	for _, module := range c.model.Modules {
		for _, sig := range module.Sigs {
			c.resolveSig(sig)
		}
	}
	for _, module := range c.model.Modules {
		for _, sig := range module.Sigs {
			adopt(sig)
		}
		for i, param := range module.Params {
			param.Type = module.Args[i].Type
		}
	}
	c.warnOfEnumOrder()
}

// warnOfEnumOrder marks the first member of each enumeration that the Analyzer would put out of its
// place. It orders the members as it resolves them, which is the order of the model's Sigs.
func (c *checker) warnOfEnumOrder() {
	met, warned := map[*model.Sig]int{}, map[*model.Sig]bool{}
	for _, sig := range c.model.Sigs {
		enum := sig.Parent
		if enum == nil || !enum.Enum || warned[enum] {
			continue
		}
		if due := enum.Children[met[enum]]; due != sig {
			warned[enum] = true
			c.warnf(sig.NameSpan, "enum-order", "the Analyzer orders `%s` before `%s`, because an earlier signature is declared in it; Temper keeps the order written here. Declare `%s` first, and the two agree", sig.Name, due.Name, enum.Name)
		}
		met[enum]++
	}
}

func adopt(sig *model.Sig) {
	if sig.Parent != nil && !sig.Parent.Builtin {
		sig.Parent.Children = append(sig.Parent.Children, sig)
	}
}

func (c *checker) resolveSig(sig *model.Sig) {
	syntax := c.sigSyntax[sig]
	if sig.Builtin || syntax.entered {
		return
	}
	syntax.entered = true
	switch parents := c.parents(sig, syntax); {
	case len(parents) == 0:
		sig.Parent = model.Univ
	case syntax.Inherits == ast.SubsetOf || syntax.Inherits == ast.EqualTo:
		c.makeSubset(sig, syntax, parents)
	default:
		c.extend(sig, parents[0])
	}
	syntax.resolved = true
	c.completeSig(sig)
}

// completeSig gives a signature with known parents its type.
func (c *checker) completeSig(sig *model.Sig) {
	switch {
	case sig.IsSubset():
		for _, superset := range sig.Supersets {
			sig.Type = sig.Type.Merge(superset.Type)
		}
	case sig.Parent.Enum:
		sig.Type = sig.Parent.Type
	default:
		sig.Type = model.Type{Products: [][]*model.Sig{{sig}}}
	}
	sig.This = &model.Var{Declared: model.Declared{Name: "this"}, Type: sig.Type}
	if sig.Var {
		c.sawAlloy6(sig.NameSpan)
	}
	c.model.Sigs = append(c.model.Sigs, sig)
}

// parents resolves what a signature inherits from, and leaves out any that has an error.
func (c *checker) parents(sig *model.Sig, syntax *sigSyntax) []*model.Sig {
	if syntax.enum != nil {
		c.resolveSig(syntax.enum)
		return []*model.Sig{syntax.enum}
	}
	var parents []*model.Sig
	for _, name := range syntax.Parents {
		c.enter(sig.Module)
		c.repeated = c.repeated || len(syntax.Names) > 1
		parent := c.findSig(name)
		if parent == nil {
			continue
		}
		if c.resolveSig(parent); !parent.Builtin && !c.sigSyntax[parent].resolved {
			c.errorf(name.Span, "cyclic-inheritance", "`%s` inherits from itself", sig.Name)
		} else if !slices.Contains(parents, parent) {
			parents = append(parents, parent)
		}
	}
	if len(parents) == 0 && len(syntax.Parents) > 0 && syntax.Inherits != ast.Extends {
		syntax.orphaned = true
		return []*model.Sig{model.Univ}
	}
	return parents
}

func (c *checker) makeSubset(sig *model.Sig, syntax *sigSyntax, parents []*model.Sig) {
	parents = slices.DeleteFunc(parents, func(s *model.Sig) bool { return s == model.None })
	if len(parents) == 0 {
		c.errorf(sig.NameSpan, "invalid-signature", "`%s` cannot be a subset of `none` alone", sig.Name)
		syntax.orphaned = true
	}
	if len(parents) == 0 || slices.Contains(parents, model.Univ) {
		parents = []*model.Sig{model.Univ}
	}
	if sig.Abstract {
		c.errorf(sig.NameSpan, "invalid-signature", "`%s` is a subset signature, so it cannot be `abstract`", sig.Name)
	}
	sig.Supersets, sig.EqualsSupersets = parents, syntax.Inherits == ast.EqualTo && !syntax.orphaned
}

func (c *checker) extend(sig, parent *model.Sig) {
	sig.Parent = parent
	reject := func(why string) {
		c.errorf(sig.NameSpan, "invalid-signature", "`%s` cannot extend `%s`, %s", sig.Name, parent.Name, why)
	}
	switch {
	case parent == model.Univ:
	case parent.Builtin:
		reject("which is built in; a subset is written with `in`")
		sig.Parent = model.Univ
	case parent.IsSubset():
		reject("which is a subset signature; write `in` for `extends`")
		sig.Parent, sig.Supersets, c.sigSyntax[sig].orphaned = nil, []*model.Sig{parent}, true
	case parent.Parent.Enum:
		reject("which is a member of an enumeration")
	case parent.Enum && sig.Mult != ast.MultOne:
		reject("an enumeration, unless it is a `one sig`")
	case parent.Var && !sig.Var:
		c.warnStaticPart(sig, parent)
	case sig.Var && !parent.Var:
		c.warnf(sig.NameSpan, "redundant-var", "`%s` cannot change, since it extends the static `%s`; a `var` subset is written with `in`", sig.Name, parent.Name)
	}
}

func (c *checker) warnStaticPart(sig, parent *model.Sig) {
	c.warnf(sig.NameSpan, "static-in-var", "`%s` is static, so that part of `%s` never changes", sig.Name, parent.Name)
}

// inherits reports whether sig has the fields of owner.
func inherits(sig, owner *model.Sig) bool {
	seen := map[*model.Sig]bool{}
	var search func(*model.Sig) bool
	search = func(s *model.Sig) bool {
		if seen[s] {
			return false
		}
		seen[s] = true
		return s.Within(owner) || slices.ContainsFunc(s.Supersets, search)
	}
	return sig.Within(owner) || sig.IsSubset() && search(sig)
}
