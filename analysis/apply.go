package analysis

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// callee is the head of an application with the arguments met so far. `a.f`, `f[a]` and `a.f[b]`
// all give arguments to f, one at a time, and each meaning of f makes of them a call or a join.
type callee struct {
	name       *ast.Name // nil if the head is not a name
	span       source.Span
	candidates []candidate
	contested  bool // the name has several meanings
	spoiled    bool // an earlier error hides which is meant

	macro     *model.Macro // still short of arguments
	macroArgs []callee
}

// candidate is one meaning of a callee: a term, or a function that is short of arguments.
type candidate struct {
	term
	object  model.Object
	pending *model.Func
	args    []term
}

func (k candidate) isValue() bool { return k.pending == nil && !k.Type.IsBad() }

// operand is an argument, and the join or box that passes it.
type operand struct {
	arg  ast.Expr
	site ast.Expr
}

func (c *checker) value(t term) callee {
	return callee{span: t.Span, candidates: append(c.candidates.take(1), candidate{term: t})}
}

// incomplete reports whether the callee means nothing without more arguments.
func (f *callee) incomplete() bool {
	return f.macro != nil || !slices.ContainsFunc(f.candidates, func(k candidate) bool { return k.pending == nil })
}

// flatten appends the operands of an application in the order in which its head takes them.
func flatten(e ast.Expr, operands []operand) (ast.Expr, []operand) {
	var head ast.Expr
	switch e := e.(type) {
	case *ast.Paren:
		return flatten(e.X, operands)
	case *ast.Box:
		head, operands = flatten(e.Target, operands)
		for _, arg := range e.Args {
			operands = append(operands, operand{arg, e})
		}
		return head, operands
	case *ast.Binary:
		if e.Op == ast.Join {
			head, operands = flatten(e.Y, operands)
			return head, append(operands, operand{e.X, e})
		}
	}
	return e, operands
}

func (c *checker) application(e ast.Expr) callee {
	outer := len(c.operands)
	defer func() { c.operands = c.operands[:outer] }()
	var head ast.Expr
	head, c.operands = flatten(e, c.operands)
	operands := c.operands[outer:]
	var f callee
	switch name, _ := head.(*ast.Name); {
	case len(operands) > 0 && c.isCrowdedPath(head):
		f, operands = c.applyPath(head, operands[0]), operands[1:]
	case name == nil && len(operands) > 0:
		f = c.value(c.unbounded(c.expr(head)))
	case name == nil:
		f = c.value(c.expr(head))
	case name.Text == "disj":
		return c.value(c.disjoint(e.Range(), c.relations(operands)))
	case len(operands) > 0 && c.spellsDisj(name):
		return c.value(c.flag(c.disjoint(e.Range(), c.relations(operands)), oldDisj(name.Span)))
	case name.Text == "pred/totalOrder":
		return c.value(c.totalOrder(e.Range(), c.relations(operands)))
	case (name.Text == "int" || name.Text == "sum") && len(operands) > 0:
		f, operands = c.value(c.sumOf(operands[0].site.Range(), c.relation(operands[0].arg))), operands[1:]
	case len(operands) > 0 && c.crowdOf(name) != nil:
		f, operands = c.applyCrowd(c.crowdOf(name), name, operands[0]), operands[1:]
	default:
		f = c.name(name)
	}
	for _, o := range operands {
		if f.macro != nil {
			f = c.passToMacro(f, o)
		} else {
			f = c.apply(f, c.relation(o.arg), o)
		}
	}
	return f
}

func (c *checker) relations(operands []operand) []term {
	terms := make([]term, len(operands))
	for i, o := range operands {
		terms[i] = c.relation(o.arg)
	}
	return terms
}

// apply gives one more argument to each candidate, and drops those that cannot take it.
func (c *checker) apply(f callee, arg term, o operand) callee {
	f.span = o.site.Range()
	if only := f.candidates[0]; !f.contested && only.pending == nil && only.Op == model.SigRef && only.Sig == model.Int && arg.Type.IsInt() {
		return c.value(arg) // `Int[x]`, the cast of old, changes nothing
	}
	f.spoiled = f.spoiled || arg.Type.IsBad()
	kept := f.candidates[:0] // left as it is if nothing is kept
	for _, k := range f.candidates {
		if c.advance(&k, arg, o) {
			kept = append(kept, k)
		}
	}
	if len(kept) == 0 {
		return c.value(c.misapplied(f, arg))
	}
	f.candidates = kept
	return f
}

func (c *checker) advance(k *candidate, arg term, o operand) bool {
	span := o.site.Range()
	if k.pending != nil {
		if k.args == nil {
			k.args = make([]term, 0, paramCount(k.pending))
		}
		k.args = append(k.args, arg)
		return c.complete(k, span)
	}
	shape := model.Expr{Op: model.Join, Span: span, Type: arg.Type.Join(k.Type)}
	if joined, ok := c.stateJoined(arg, k.term, shape.Type, o); ok {
		k.term = joined
		return true
	}
	if shape.Type.IsBad() && !arg.Type.IsBad() && !k.Type.IsBad() {
		return false
	}
	if shape.Type.Arity() > maxArity {
		k.term = c.build(shape, arg, k.term)
	} else {
		k.term = c.node(shape, arg, k.term)
	}
	return true
}

// complete makes the call once a function has all its arguments; it reports whether they fit.
func (c *checker) complete(k *candidate, span source.Span) bool {
	if len(k.args) < paramCount(k.pending) {
		return true
	}
	if misfit(k.pending, k.args) >= 0 {
		return false
	}
	shape := model.Expr{Op: model.Call, Func: k.pending, Span: span, Type: callType(k.pending, k.args)}
	call := c.node(shape, k.args...)
	if shape.Type.IsBad() {
		call = c.flag(call, nil)
	}
	call.weight += k.weight
	k.term, k.pending, k.args = call, nil, nil
	return true
}

// finish makes a term of a callee that gets no more arguments.
func (c *checker) finish(f callee) term {
	switch {
	case f.incomplete():
		return c.underapplied(f)
	case !f.contested:
		return f.candidates[0].term
	}
	choice := &choice{name: f.name, module: c.module, inSig: c.sig != nil, repeated: c.repeated, site: c.site}
	choice.candidates = filter(f.candidates, candidate.isValue)
	if f.spoiled || len(choice.candidates) == 0 {
		first := f.candidates[slices.IndexFunc(f.candidates, func(k candidate) bool { return k.pending == nil })]
		return c.bad(f.span, nil, first.term)
	}
	t := c.leaf(model.Expr{Op: model.Bad, Span: f.span})
	t.absorb(choice.candidates[0].term)
	t.notes, t.undecided = nil, &undecided{choice: choice}
	for _, k := range choice.candidates {
		if len(choice.candidates) <= crowded {
			t.Type = t.Type.Merge(k.Type)
		} else { // products that lie within others do no harm, and finding them is quadratic
			t.Type.Formula, t.Type.Products = t.Type.Formula || k.Type.Formula, append(t.Type.Products, k.Type.Products...)
		}
		t.weight, t.faults = min(t.weight, k.weight), min(t.faults, k.faults)
		t.traits |= k.traits
	}
	return t
}

var constants = map[string]model.Expr{
	"iden":     {Op: model.Iden, Type: anyPair},
	"fun/min":  {Op: model.IntMin, Type: model.Int.Type},
	"fun/max":  {Op: model.IntMax, Type: model.Int.Type},
	"fun/next": {Op: model.IntNext, Type: model.Int.Type.Product(model.Int.Type)},
}

// name lists the meanings of a name. A local hides a macro, and a macro hides everything else.
func (c *checker) name(name *ast.Name) callee {
	if !name.Raw {
		if l := c.local(name.Text); l != nil && l.value != nil {
			return c.substitute(name, l)
		} else if l != nil {
			return c.value(c.variable(name, l))
		}
	}
	if macros := c.macros(name); macros != nil {
		return c.useMacro(name, macros)
	}
	if constant, ok := constants[name.Text]; ok {
		constant.Span = name.Span
		return c.value(c.leaf(constant))
	}
	meanings := c.meanings(c.module, name.Text, valueKinds)
	if c.ownFields && len(meanings) > crowded {
		meanings = filter(meanings, func(o model.Object) bool {
			field, ok := o.(*model.Field)
			return !ok || inherits(c.sig, field.Owner)
		})
	}
	return c.callee(name, meanings)
}

func (c *checker) macros(name *ast.Name) []model.Object {
	if name.Raw || !slices.ContainsFunc(c.module.Nameable, func(m *model.Module) bool { return len(m.Macros) > 0 }) {
		return nil
	}
	return lookup(c.module, name.Text, macroKind)
}

// callee makes a candidate of each meaning of a name.
func (c *checker) callee(name *ast.Name, meanings []model.Object) callee {
	f := callee{name: name, span: name.Span, candidates: c.candidates.take(len(meanings))}
	for _, o := range meanings {
		switch o := o.(type) {
		case *model.Sig:
			f.candidates = append(f.candidates, candidate{object: o, term: c.leaf(model.Expr{Op: model.SigRef, Sig: o, Type: o.Type, Span: name.Span})})
		case *model.Field:
			c.addFieldCandidate(&f, o)
		case *model.Func:
			c.addFuncCandidates(&f, o)
		}
	}
	if len(f.candidates) == 0 {
		return c.value(c.bad(name.Span, c.unknownName(name, valueKinds|macroKind)))
	}
	if f.contested = len(f.candidates) > 1; !f.contested {
		c.refer(name, f.candidates[0].object)
	}
	return f
}

// addFieldCandidate reads a field of the enclosing signature as `this.field`, and prefers it.
func (c *checker) addFieldCandidate(f *callee, field *model.Field) {
	own := c.sig != nil && inherits(c.sig, field.Owner)
	if c.ownFields && !own {
		return
	}
	t := c.leaf(model.Expr{Op: model.FieldRef, Field: field, Type: field.Type, Span: f.span})
	switch {
	case field.Type.IsBad():
		t, f.spoiled = c.flag(t, nil), true
	case c.stateless && field.Idiom == model.LocalState:
		t.Type, t.traits = field.StatelessType(), readsLocal
	case c.stateless && field.Idiom == model.GlobalState:
		t.Type, t.traits = field.StatelessType(), readsGlobal
	}
	switch {
	case own && !f.name.Raw && t.traits != readsGlobal:
		t = c.build(model.Expr{Op: model.Join, Span: f.span}, c.varRef(c.sig.This, f.span), t)
	case !own && c.sig != nil && !field.Owner.Meta:
		t.weight++
	}
	f.candidates = append(f.candidates, candidate{object: field, term: t})
}

// addFuncCandidates also offers, inside a signature, the call with `this` as its first argument.
func (c *checker) addFuncCandidates(f *callee, fn *model.Func) {
	if c.noCalls {
		return
	}
	add := func(k candidate) {
		c.complete(&k, f.span)
		f.candidates = append(f.candidates, k)
	}
	add(candidate{object: fn, pending: fn})
	if first := paramAt(fn, 0); c.sig != nil && first != nil && first.Type.Intersects(c.sig.Type) {
		add(candidate{object: fn, pending: fn, args: []term{c.varRef(c.sig.This, f.span)}, term: term{weight: 1}})
	}
}
