package analysis

import (
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// metaModel makes the signatures that stand for a model's own signatures and fields.
type metaModel struct {
	*checker
	atoms           map[model.Object]*model.Sig
	static, mutable []*model.Sig
}

// declareMeta adds `sig$`, `field$` and their atoms to a model that has a `$` in some name.
func (c *checker) declareMeta() {
	if !c.usesMeta {
		return
	}
	var sigs []*model.Sig
	for _, module := range c.model.Modules {
		sigs = append(sigs, module.Sigs...)
	}
	m := metaModel{checker: c, atoms: map[model.Object]*model.Sig{}}
	allSigs := m.add(c.model.Root, &model.Sig{Abstract: true, Parent: model.Univ}, "sig$")
	allFields := m.add(c.model.Root, &model.Sig{Abstract: true, Parent: model.Univ}, "field$")
	for _, sig := range sigs {
		m.addAtom(allSigs, sig, sig.Name+"$", sigRef(sig), sig.Var, c.model.Varies(sig))
		for _, field := range sig.Fields {
			value := &model.Expr{Op: model.FieldRef, Field: field, Type: field.Type}
			m.addAtom(allFields, field, sig.Name+"$"+field.Name, value, field.Var, field.Var)
		}
	}
	for _, sig := range sigs {
		var parent []*model.Sig
		if atom := m.atoms[sig.Parent]; atom != nil {
			parent = append(parent, atom)
		}
		m.define(m.atoms[sig], "fields", unionOf(m.fieldAtoms(sig, false)), false)
		m.define(m.atoms[sig], "parent", unionOf(parent), false)
		m.define(m.atoms[sig], "subfields", unionOf(m.fieldAtoms(sig, true)), false)
	}
	m.emptyUnless(allSigs, allSigs.Children)
	m.emptyUnless(allFields, allFields.Children)
	m.addGroup("static$", m.static)
	m.addGroup("var$", m.mutable)
}

func (m *metaModel) add(module *model.Module, sig *model.Sig, name string) *model.Sig {
	sig.Name, sig.Module, sig.Meta = name, module, true
	module.Sigs = append(module.Sigs, sig)
	module.Names[name] = append(module.Names[name], sig)
	m.completeSig(sig)
	adopt(sig)
	return sig
}

func (m *metaModel) addAtom(parent *model.Sig, of model.Object, name string, value *model.Expr, declaredVar, varies bool) {
	declared := of.Declaration()
	atom := m.add(declared.Module, &model.Sig{Mult: ast.MultOne, Parent: parent}, name)
	atom.Private = declared.Private
	m.atoms[of] = atom
	m.define(atom, "value", value, varies)
	if declaredVar {
		m.mutable = append(m.mutable, atom)
	} else {
		m.static = append(m.static, atom)
	}
}

// define lists the field in the root, where every module finds the meta fields.
func (m *metaModel) define(atom *model.Sig, name string, value *model.Expr, mutable bool) {
	field := &model.Field{
		Declared: model.Declared{Name: name, Module: atom.Module},
		Owner:    atom, Var: mutable, Type: atom.Type.Product(value.Type), Mult: ast.MultSet, Bound: value, Defined: true,
	}
	atom.Fields = append(atom.Fields, field)
	m.model.Root.Names[name] = append(m.model.Root.Names[name], field)
}

func (m *metaModel) fieldAtoms(sig *model.Sig, descend bool) []*model.Sig {
	var atoms []*model.Sig
	for _, field := range sig.Fields {
		atoms = append(atoms, m.atoms[field])
	}
	if descend {
		for _, child := range sig.Children {
			atoms = append(atoms, m.fieldAtoms(child, true)...)
		}
	}
	return atoms
}

func (m *metaModel) addGroup(name string, members []*model.Sig) {
	group := &model.Sig{Supersets: members, EqualsSupersets: true}
	if len(members) == 0 {
		group = &model.Sig{Supersets: []*model.Sig{model.Univ}}
	}
	m.emptyUnless(m.add(m.model.Root, group, name), members)
}

func (m *metaModel) emptyUnless(sig *model.Sig, members []*model.Sig) {
	if root := m.model.Root; len(members) == 0 {
		body := model.Formula(model.IsEmpty, source.Span{}, sigRef(sig))
		root.Facts = append(root.Facts, &model.Fact{Declared: model.Declared{Name: sig.Name + "fact", Module: root}, Body: body})
	}
}

func sigRef(sig *model.Sig) *model.Expr {
	return &model.Expr{Op: model.SigRef, Sig: sig, Type: sig.Type}
}

// unionOf gives no signatures the type of univ, since a field of empty type could not be joined.
func unionOf(sigs []*model.Sig) *model.Expr {
	if len(sigs) == 0 {
		return &model.Expr{Op: model.SigRef, Sig: model.None, Type: model.Univ.Type}
	}
	union := sigRef(sigs[0])
	for _, sig := range sigs[1:] {
		union = &model.Expr{Op: model.Union, Type: union.Type.Union(sig.Type), Args: []*model.Expr{union, sigRef(sig)}}
	}
	return union
}

// metaAtoms lists the meta signatures that a bound of this type ranges over, if it ranges over no others.
func (c *checker) metaAtoms(t model.Type) (atoms []*model.Sig, isMeta bool) {
	sigs, fields := c.model.Root.Names["sig$"], c.model.Root.Names["field$"]
	if len(sigs) == 0 || len(fields) == 0 {
		return nil, false
	}
	allSigs, ofSigs := sigs[len(sigs)-1].(*model.Sig)
	allFields, ofFields := fields[len(fields)-1].(*model.Sig)
	if !ofSigs || !ofFields || !t.HasTuple() || !t.Within(allSigs.Type.Merge(allFields.Type)) {
		return nil, false
	}
	for _, parent := range []*model.Sig{allSigs, allFields} {
		for _, atom := range parent.Children {
			if atom.Type.Intersects(t) {
				atoms = append(atoms, atom)
			}
		}
	}
	return atoms, true
}

// expandMeta types the body once for each atom, since `x.value` has another type for each.
func (c *checker) expandMeta(q *ast.Quantified, v *model.Var, bound term, atoms []*model.Sig) term {
	defer func(repeated bool) { c.repeated, c.metaDepth = repeated, c.metaDepth-1 }(c.repeated)
	c.repeated, c.metaDepth = true, c.metaDepth+1
	var cases []term
	for _, atom := range atoms {
		if !c.spend(bound.size) {
			return c.tooLarge(q.Span)
		}
		value := c.leaf(model.Expr{Op: model.SigRef, Sig: atom, Type: atom.Type, Span: v.NameSpan})
		c.locals = append(c.locals, local{Var: v, value: &callee{candidates: []candidate{{term: value}}}})
		member, body := c.formulaOf(model.In, v.Span, value, bound), c.quantifiedBody(q)
		c.locals = c.locals[:len(c.locals)-1]
		switch q.Op {
		case ast.All:
			cases = append(cases, c.formulaOf(model.Implies, q.Span, member, body))
		case ast.Some:
			cases = append(cases, c.formulaOf(model.And, q.Span, member, body))
		default:
			cases = append(cases, c.build(model.Expr{Op: model.IfElse, Span: q.Span}, c.formulaOf(model.And, q.Span, member, body), value, c.nothing(1, q.Span)))
		}
	}
	expanded := c.combineCases(q, cases)
	c.silence(expanded.Expr)
	return expanded
}

func (c *checker) combineCases(q *ast.Quantified, cases []term) term {
	switch q.Op {
	case ast.All:
		return c.formulaOf(model.And, q.Span, cases...)
	case ast.Some:
		return c.formulaOf(model.Or, q.Span, cases...)
	}
	union := c.nothing(1, q.Span)
	for _, member := range cases {
		union = c.build(model.Expr{Op: model.Union, Span: q.Span}, union, member)
	}
	return union
}
