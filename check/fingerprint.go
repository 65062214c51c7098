package check

import (
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/source"
	"temper/translate"
)

// Fingerprint is equal for two commands only if they have the same answer under the same Options.
// Comments, layout, other commands and whatever the command does not reach are left out.
func Fingerprint(m *model.Model, command *model.Command) [32]byte {
	o := newOutline(m, command)
	if err := contain(func() error {
		problem, err := translate.Problem(m, command)
		if err == nil {
			o.problem(problem)
		}
		return err
	}); err != nil {
		o.text(m.Root.Syntax.Source.Text)
	}
	return sha256.Sum256(o.bytes)
}

// Carry restates a result over a command with the same Fingerprint.
func Carry(r Result, m *model.Model, command *model.Command) Result {
	before, after := newOutline(m, command), newOutline(m, command)
	if r.Problem != nil {
		before = newOutline(r.Problem.Model, r.Problem.Command)
		before.problem(r.Problem)
		// It succeeded for the other command, and so it does for this one.
		r.Problem, _ = translate.Problem(m, command)
		after.problem(r.Problem)
	}
	if r.Err != nil {
		moved := source.Errorf(command.Span, r.Err.Code, "%s", r.Err.Message)
		if i := slices.Index(before.spans, r.Err.Span); i >= 0 {
			moved.Span = after.spans[i]
		}
		r.Err = moved
	}
	if r.Instance != nil {
		r.Instance = restate(r.Instance, func(object any) any { return after.objects[before.numbers[object]] })
	}
	return r
}

func restate(old *instance.Instance, twin func(any) any) *instance.Instance {
	in := *old
	in.Atoms, in.Witnesses, in.States = slices.Clone(old.Atoms), slices.Clone(old.Witnesses), nil
	in.Scopes = rekeyed(old.Scopes, twin)
	for i, atom := range in.Atoms {
		if atom.Sig != nil {
			in.Atoms[i].Sig = twin(atom.Sig).(*model.Sig)
		}
	}
	for i, witness := range in.Witnesses {
		in.Witnesses[i].Var = twin(witness.Var).(*model.Var)
	}
	for _, state := range old.States {
		in.States = append(in.States, instance.State{Sigs: rekeyed(state.Sigs, twin), Fields: rekeyed(state.Fields, twin)})
	}
	return &in
}

func rekeyed[K comparable, V any](old map[K]V, twin func(any) any) map[K]V {
	values := make(map[K]V, len(old))
	for key, value := range old {
		values[twin(key).(K)] = value
	}
	return values
}

// outline spells out a problem without its positions, numbering objects in the order they are met.
type outline struct {
	bytes   []byte
	numbers map[any]int
	objects []any
	spans   []source.Span
}

func newOutline(m *model.Model, command *model.Command) *outline {
	o := &outline{numbers: map[any]int{}}
	for _, sig := range append([]*model.Sig{nil, model.Univ, model.None, model.Int, model.SeqInt, model.String}, m.Sigs...) {
		o.first(sig)
	}
	for _, sig := range m.Sigs {
		o.sig(sig)
	}
	if m.Trace != nil {
		o.first(m.Trace.State)
	}
	o.flags(m.Trace != nil, command.Check)
	o.ints(command.Overall, command.BitWidth, command.MaxSeq, command.MinSteps, command.MaxSteps, len(command.Scopes))
	for _, given := range command.Scopes {
		o.first(given.Sig)
		o.ints(given.Size, given.UpTo, given.Step)
		o.flags(given.Exactly)
	}
	return o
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

func (o *outline) problem(problem *model.Problem) {
	o.ints(len(problem.Facts))
	for _, fact := range problem.Facts {
		o.expr(fact.Formula)
	}
	o.expr(problem.Goal)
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
