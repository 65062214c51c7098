package analysis

import (
	"fmt"
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// quote shows a piece of the user's text on one short line.
func quote(span source.Span) string {
	const limit = 40
	text := span.Text()
	short := []rune(strings.Join(strings.Fields(text[:min(len(text), 8*limit)]), " "))
	if len(short) > limit {
		short = append(short[:limit-1], '…')
	}
	return "`" + strings.ReplaceAll(string(short), "`", "'") + "`"
}

// describe names a type in words.
func describe(t model.Type) string {
	const shown = 4
	if len(t.Products) == 0 {
		return "a formula"
	}
	text := model.Type{Products: t.Products[:min(len(t.Products), shown)]}.String()
	if len(t.Products) > shown {
		text += " + …"
	}
	switch {
	case t.Arity() > 1:
		return "a relation `" + text + "`"
	case t.IsEmpty():
		return "an empty set"
	}
	return "a set of `" + text + "`"
}

func count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func article(noun string) string {
	if strings.ContainsRune("aeiou", rune(noun[0])) {
		return "an " + noun
	}
	return "a " + noun
}

func noun(o model.Object) string {
	switch o := o.(type) {
	case *model.Sig:
		return "signature"
	case *model.Field:
		return "field"
	case *model.Macro:
		return "macro"
	case *model.Assert:
		return "assertion"
	case *model.Func:
		if o.Result == nil {
			return "predicate"
		}
		return "function"
	}
	return "parameter"
}

var symbols = map[model.Op]string{
	model.Union: "+", model.Difference: "-", model.Intersection: "&", model.Override: "++", model.In: "in", model.Equal: "=",
	model.Transpose: "~", model.Closure: "^", model.ReflexiveClosure: "*",
}

// mismatch explains why the types of e's operands do not fit its operator.
func mismatch(e *model.Expr) *source.Diagnostic {
	x, y := e.Args[max(len(e.Args)-2, 0)], e.Args[len(e.Args)-1]
	is := func(e *model.Expr) string { return quote(e.Span) + " is " + describe(e.Type) }
	arity := func(format string, args ...any) *source.Diagnostic {
		return source.Errorf(e.Span, "arity", format, args...)
	}
	switch e.Op {
	case model.Call:
		return arity("an argument of `%s` has the wrong number of columns", e.Func.Name)
	case model.Transpose, model.Closure, model.ReflexiveClosure:
		return arity("`%s` needs a binary relation, but %s", symbols[e.Op], is(x))
	case model.Domain:
		return arity("`<:` needs a set on its left, but %s", is(x))
	case model.Range:
		return arity("`:>` needs a set on its right, but %s", is(y))
	case model.Join:
		return arity("a join needs a relation on one side, but %s and %s", is(x), is(y))
	case model.IfElse:
		return arity("the two branches must be alike, but %s and %s", is(x), is(y))
	}
	if e.Op == model.Equal && (x.Type.Formula || y.Type.Formula) {
		return source.Errorf(e.Span, "not-a-relation", "`=` compares sets and relations, but %s and %s; formulas are compared with `iff`", is(x), is(y))
	}
	if symbol := symbols[e.Op]; symbol != "" {
		return arity("the two sides of `%s` must have the same number of columns, but %s and %s", symbol, is(x), is(y))
	}
	return arity("a set or relation is needed here, but %s", is(y))
}

// joinMismatch says why two relations have no column to join on.
func joinMismatch(x, y *model.Expr) string {
	if y.Op == model.FieldRef && x.Type.Arity() == 1 && y.Type.Arity() > 1 && (!y.IsStatelessRead() || y.Field.Idiom == model.LocalState) {
		return fmt.Sprintf("`%s` is a field of `%s`, but %s is %s", y.Field.Name, y.Field.Owner.Name, quote(x.Span), describe(x.Type))
	}
	return contrast(x, y)
}

// contrast gives the types of two operands that have nothing in common.
func contrast(x, y *model.Expr) string {
	if x.Op == model.SigRef && y.Op == model.SigRef {
		return fmt.Sprintf("%s and %s are disjoint", quote(x.Span), quote(y.Span))
	}
	return fmt.Sprintf("%s is %s and %s is %s", quote(x.Span), describe(x.Type), quote(y.Span), describe(y.Type))
}

// likeliest is the candidate that an error is explained by: the user's own before the library's.
func (f *callee) likeliest() candidate {
	return preferring(f.candidates, func(k candidate) bool {
		return k.object != nil && k.object.Declaration().Module != nil && !k.object.Declaration().Module.Builtin
	})[0]
}

// failedCall keeps the function, for signature help and to tell whether the caller is embedded.
func (c *checker) failedCall(f callee, k candidate, d *source.Diagnostic, parts ...term) term {
	if f.spoiled && f.contested {
		d = nil
	}
	if d != nil && k.pending != nil {
		d.Related = append(d.Related, source.Note{Span: k.pending.NameSpan, Message: "`" + k.pending.Name + "` is declared here"})
	}
	t := c.bad(f.span, d, parts...)
	if t.Func = k.pending; f.contested {
		t.notes = t.notes.then(&note{reference: reference(c.module, f.name, k.object), repeated: c.repeated})
	}
	return t
}

// misapplied explains why no candidate can take arg.
func (c *checker) misapplied(f callee, arg term) term {
	k := f.likeliest()
	if k.pending != nil {
		args := append(slices.Clip(k.args), arg)
		at := misfit(k.pending, args)
		param, wrong := paramAt(k.pending, at), c.salvage(args[at])
		d := source.Errorf(wrong.Span, "arguments", "`%s` needs %s for `%s`, but %s is %s", k.pending.Name, describe(param.Type), param.Name, quote(wrong.Span), describe(wrong.Type))
		return c.failedCall(f, k, c.explainStateless(d, wrong), args...)
	}
	left, right := c.salvage(arg), c.salvage(k.term)
	d := mismatch(&model.Expr{Op: model.Join, Span: f.span, Args: []*model.Expr{left.Expr, right.Expr}})
	if right.Op == model.Call {
		d = source.Errorf(f.span, "arguments", "`%s` takes %s, so %s is one too many", right.Func.Name, count(len(right.Args), "argument"), quote(left.Span))
	} else if right.Type.Formula {
		d = source.Errorf(f.span, "not-a-relation", "%s is a formula, so it cannot be joined", quote(right.Span))
	}
	return c.failedCall(f, k, c.explainStateless(c.explainStateless(d, left), right), left, right)
}

// underapplied explains a function or macro that is short of arguments.
func (c *checker) underapplied(f callee) term {
	const format = "`%s` takes %s, but is given %d"
	if f.macro != nil {
		return c.bad(f.span, source.Errorf(f.span, "arguments", format, f.macro.Name, count(len(f.macro.Params), "argument"), len(f.macroArgs)))
	}
	k := f.likeliest()
	d := source.Errorf(f.span, "arguments", format, k.pending.Name, count(paramCount(k.pending), "argument"), len(k.args))
	if len(k.args) == 0 && strings.HasPrefix(strings.TrimLeft(f.span.File.Text[f.span.End:], " \t"), "(") {
		d.Code, d.Message = codeCallParentheses, d.Message+"; arguments go in square brackets"
	}
	return c.failedCall(f, k, d, k.args...)
}

func unfitChoice(ch *choice) *source.Diagnostic {
	d := source.Errorf(ch.name.Span, "no-meaning-fits", "no meaning of `%s` has a type that fits here", ch.name.Text)
	for _, k := range ch.candidates[:min(len(ch.candidates), maxListed)] {
		d.Related = append(d.Related, source.Note{Span: k.object.Declaration().NameSpan, Message: meaning(ch.module, k.object) + " gives " + describe(k.Type)})
	}
	return d
}

// maxListed is how many meanings of a name a message shows.
const maxListed = 8

func meaning(from *model.Module, o model.Object) string {
	if field, ok := o.(*model.Field); ok {
		if field.Owner.Module == from {
			return "the field of `" + field.Owner.Name + "`"
		}
		return "the field of `" + qualifiedName(from, field.Owner) + "`"
	}
	if declared := o.Declaration(); declared.Module == from && declared.NameSpan.File != nil {
		line, _ := declared.NameSpan.Position()
		return fmt.Sprintf("the %s on line %d", noun(o), line)
	}
	return "the " + noun(o) + " `" + qualifiedName(from, o) + "`"
}

func (c *checker) ambiguousName(name *ast.Name, objects []model.Object) *source.Diagnostic {
	return c.ambiguous(&choice{name: name, module: c.module}, objects)
}

func (c *checker) ambiguousChoice(ch *choice, tied []candidate) *source.Diagnostic {
	var objects []model.Object
	for _, k := range tied {
		objects = append(objects, k.object)
	}
	return c.ambiguous(ch, objects)
}

func (c *checker) ambiguous(ch *choice, objects []model.Object) *source.Diagnostic {
	d := source.Errorf(ch.name.Span, "ambiguous-name", "")
	var meanings []string
	for _, o := range objects[:min(len(objects), maxListed)] {
		meanings = append(meanings, meaning(ch.module, o))
		d.Related = append(d.Related, source.Note{Span: o.Declaration().NameSpan, Message: meanings[len(meanings)-1]})
		if text, ok := c.qualify(ch, o); ok {
			d.Fixes = append(d.Fixes, replaceWith(ch.name.Span, text))
		}
	}
	d.Message = fmt.Sprintf("`%s` is ambiguous: it could be %s", ch.name.Text, strings.Join(meanings, " or "))
	return d
}

// qualify spells the name of a choice so that it means only o.
func (c *checker) qualify(ch *choice, o model.Object) (text string, ok bool) {
	field, isField := o.(*model.Field)
	if !isField {
		text = qualifiedName(ch.module, o)
		return text, len(lookup(ch.module, text, kindOf(o))) == 1 && strings.Contains(text, "/")
	}
	text = field.Name
	if ch.inSig {
		text = "@" + text
	}
	return "(" + NameOf(c.model, ch.module, field.Owner) + " <: " + text + ")", field.Idiom != model.GlobalState
}
