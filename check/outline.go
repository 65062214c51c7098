package check

import (
	"encoding/binary"

	"temper/internal/model"
	"temper/internal/source"
)

// outline spells out a problem without its positions, numbering objects in the order they are met.
type outline struct {
	bytes   []byte
	numbers map[any]int
	objects []any
	spans   []source.Span
	before  *outline // one that this goes on from, if any
}

func outlineOfFacts(problem *model.Problem) *outline {
	o, m := &outline{numbers: map[any]int{}}, problem.Model
	for _, sig := range append([]*model.Sig{nil, model.Univ, model.None, model.Int, model.SeqInt, model.String}, m.Sigs...) {
		o.first(sig)
	}
	for _, sig := range m.Sigs {
		o.sig(sig)
	}
	if o.flags(m.Trace != nil); m.Trace != nil {
		o.first(m.Trace.State)
	}
	o.ints(len(problem.Facts))
	for _, fact := range problem.Facts {
		o.expr(fact.Formula)
	}
	return o
}

func (o *outline) goal(problem *model.Problem) {
	command := problem.Command
	o.flags(command.Check)
	o.ints(command.Overall, command.BitWidth, command.MaxSeq, command.MinSteps, command.MaxSteps, len(command.Scopes))
	for _, given := range command.Scopes {
		o.first(given.Sig)
		o.ints(given.Size, given.UpTo, given.Step)
		o.flags(given.Exactly)
	}
	o.expr(problem.Goal)
}

func (o *outline) ints(numbers ...int) {
	for _, n := range numbers {
		o.bytes = binary.AppendVarint(o.bytes, int64(n))
	}
}

func (o *outline) flags(flags ...bool) {
	bits := 0
	for i, flag := range flags {
		if flag {
			bits |= 1 << i
		}
	}
	o.ints(bits)
}

func (o *outline) text(text string) {
	o.ints(len(text))
	o.bytes = append(o.bytes, text...)
}

// first writes an object's number, and reports whether the object is new.
func (o *outline) first(object any) bool {
	if o.before != nil {
		if number, met := o.before.numbers[object]; met {
			o.ints(^number)
			return false
		}
	}
	number, met := o.numbers[object]
	if !met {
		number = len(o.objects)
		o.numbers[object], o.objects = number, append(o.objects, object)
	}
	o.ints(number)
	return !met
}

func (o *outline) sig(sig *model.Sig) {
	o.text(sig.Module.Prefix + sig.Name)
	o.flags(sig.Abstract, sig.Var, sig.Enum, sig.Meta, sig.Exact, sig.EqualsSupersets)
	o.ints(int(sig.Mult), len(sig.Supersets), len(sig.Fields))
	o.first(sig.Parent)
	o.first(sig.This)
	for _, superset := range sig.Supersets {
		o.first(superset)
	}
	for _, field := range sig.Fields {
		o.first(field)
		o.flags(field.Var, field.Defined, field.DisjointSets)
		o.ints(int(field.Mult), len(field.DisjointFrom))
		o.expr(field.Bound)
	}
}

func (o *outline) expr(e *model.Expr) {
	if !o.first(e) {
		return
	}
	o.spans = append(o.spans, e.Span)
	o.ints(int(e.Op), e.Int, int(e.Left), int(e.Right), len(e.Args))
	o.flags(e.Seq)
	switch e.Op {
	case model.SigRef:
		o.first(e.Sig)
	case model.FieldRef:
		o.first(e.Field)
	case model.VarRef, model.Let:
		o.first(e.Var)
	case model.Text:
		o.text(e.Text)
	case model.Call:
		if o.first(e.Func) {
			o.text(e.Func.Name)
			o.decls(e.Func.Params)
			o.expr(e.Func.Body)
		}
	}
	o.decls(e.Decls)
	for _, arg := range e.Args {
		o.expr(arg)
	}
}

func (o *outline) decls(decls []*model.Decl) {
	o.ints(len(decls))
	for _, decl := range decls {
		o.ints(len(decl.Vars), int(decl.Mult))
		o.flags(decl.Disj)
		for _, variable := range decl.Vars {
			o.first(variable)
			o.text(variable.Name)
			o.spans = append(o.spans, variable.NameSpan)
		}
		o.expr(decl.Bound)
	}
}
