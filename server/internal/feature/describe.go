package feature

import (
	"fmt"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// Kind sorts the things that have a name.
type Kind uint8

// The kinds.
const (
	KindModule Kind = iota
	KindSig
	KindEnum
	KindMember
	KindField
	KindPred
	KindFun
	KindMacro
	KindFact
	KindAssert
	KindCommand
	KindParameter
	KindVariable
	KindKeyword
	KindSnippet
)

func kindOf(o model.Object) Kind {
	switch o := o.(type) {
	case *model.Sig:
		switch {
		case o.Enum:
			return KindEnum
		case o.Parent != nil && o.Parent.Enum:
			return KindMember
		}
		return KindSig
	case *model.Field:
		return KindField
	case *model.Func:
		if o.Result == nil {
			return KindPred
		}
		return KindFun
	case *model.Macro:
		return KindMacro
	case *model.Fact:
		return KindFact
	case *model.Assert:
		return KindAssert
	case *model.Command:
		return KindCommand
	}
	return KindVariable
}

// longestExcerpt bounds, in characters, what is quoted from one declaration.
const longestExcerpt = 400

// excerpt is the text of a span on one line.
func excerpt(span source.Span) string {
	text := strings.Join(strings.Fields(span.Text()), " ")
	if runes := []rune(text); len(runes) > longestExcerpt {
		return string(runes[:longestExcerpt]) + " …"
	}
	return text
}

func words(parts ...string) string {
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

func when(condition bool, word string) string {
	if condition {
		return word
	}
	return ""
}

func namesOf[O model.Object](objects []O, separator string) string {
	names := make([]string, len(objects))
	for i, o := range objects {
		names[i] = o.Declaration().Name
	}
	return strings.Join(names, separator)
}

// heading is an object's declaration without its body.
func heading(o model.Object) string {
	d := o.Declaration()
	switch o := o.(type) {
	case *model.Sig:
		return sigHeading(o)
	case *model.Field:
		return fieldHeading(o)
	case *model.Func, *model.Macro:
		return signatureOf(o).Label
	case *model.Fact:
		return "fact " + d.Name
	case *model.Assert:
		return "assert " + d.Name
	case *model.Command:
		return words(o.Kind(), d.Name, scopeText(o.Syntax))
	case *model.Var:
		return typed(d.Name, o.Type)
	}
	return d.Name
}

func typed(name string, t model.Type) string {
	if t.IsBad() {
		return name
	}
	return name + ": " + t.String()
}

func sigHeading(sig *model.Sig) string {
	if sig.Builtin {
		return sig.Name
	}
	if sig.Enum {
		return fmt.Sprintf("enum %s { %s }", sig.Name, namesOf(sig.Children, ", "))
	}
	parents := ""
	switch {
	case sig.EqualsSupersets:
		parents = "= " + namesOf(sig.Supersets, " + ")
	case sig.IsSubset():
		parents = "in " + namesOf(sig.Supersets, " + ")
	case sig.Parent != nil && sig.Parent != model.Univ:
		parents = "extends " + sig.Parent.Name
	}
	return words(when(sig.Private, "private"), when(sig.Var, "var"), when(sig.Abstract, "abstract"),
		sig.Mult.String(), "sig", sig.Name, parents)
}

func fieldHeading(field *model.Field) string {
	name := words(when(field.Private && !field.Owner.Private, "private"), when(field.Var, "var"), field.Name)
	if field.Defined {
		return name + " = " + boundText(ast.MultNone, field.Bound)
	}
	return name + ": " + when(field.DisjointSets, "disj ") + boundText(field.Mult, field.Bound)
}

// boundText is a bound as it was written, with its multiplicity spelt out if it is a set.
func boundText(mult ast.Mult, bound *model.Expr) string {
	if bound == nil {
		return "?"
	}
	text := excerpt(bound.Span)
	if sig := bound.Sig; bound.Op == model.SigRef && !sig.Builtin {
		text = sig.Name // a module's parameter reads better as its argument
	} else if text == "" {
		text = bound.Type.String()
	}
	if bound.Type.Arity() > 1 && mult == ast.MultSet {
		return text
	}
	return words(mult.String(), text)
}

// scopeSpan is the part of a command after `for`, without `expect`. It is empty at the end of the
// command's formula if there is no scope.
func scopeSpan(c *ast.Command) source.Span {
	var first, last ast.Node
	if n := len(c.Scopes); n > 0 {
		first, last = c.Scopes[0], c.Scopes[n-1]
	}
	if c.Overall != nil {
		first = c.Overall
	}
	switch {
	case last != nil:
		return first.Range().To(last.Range())
	case first != nil:
		return first.Range()
	case c.Body != nil:
		return point(c.Span.File, c.Body.Range().End)
	case c.Target != nil:
		return point(c.Span.File, c.Target.Span.End)
	}
	return point(c.Span.File, c.Span.End)
}

func scopeText(c *ast.Command) string {
	if c == nil || size(scopeSpan(c)) == 0 {
		return ""
	}
	return "for " + excerpt(scopeSpan(c))
}

// describe is what hover says of a name.
func describe(m *model.Model, o model.Object) Text {
	var text Text
	switch o := o.(type) {
	case *model.Sig:
		text = text.code(sigOutline(o)).prose(builtinDocs[o])
	case *model.Field:
		text = text.code(fmt.Sprintf("sig %s { %s }", o.Owner.Name, heading(o)))
		text = text.prose(typeSentence(o.Type))
	default:
		text = text.code(heading(o))
	}
	return text.prose(mutability(m, o)).prose(o.Declaration().Doc).prose(origin(m, o))
}

var builtinDocs = map[*model.Sig]string{
	model.Univ:   "The set of all atoms.",
	model.None:   "The empty set.",
	model.Int:    "The integers that fit the command's bit width.",
	model.SeqInt: "The integers that index a sequence.",
	model.String: "The strings in the model.",
}

func sigOutline(sig *model.Sig) string {
	if sig.Builtin || sig.Enum {
		return sigHeading(sig)
	}
	if len(sig.Fields) == 0 {
		return sigHeading(sig) + " {}"
	}
	fields := make([]string, len(sig.Fields))
	for i, field := range sig.Fields {
		fields[i] = "  " + fieldHeading(field)
	}
	return sigHeading(sig) + " {\n" + strings.Join(fields, ",\n") + "\n}"
}

func typeSentence(t model.Type) string {
	return when(!t.IsBad(), "Type: `"+t.String()+"`")
}

func origin(m *model.Model, o model.Object) string {
	module := o.Declaration().Module
	if module == nil || module == m.Root {
		return ""
	}
	return "From `" + moduleTitle(module) + "`."
}

func moduleTitle(module *model.Module) string {
	return module.Name + when(len(module.Args) > 0, "["+namesOf(module.Args, ", ")+"]")
}

func describeModule(imp *model.Import) Text {
	text := Text{}.code("module " + moduleTitle(imp.Module))
	if header := imp.Module.Syntax.Header; header != nil {
		text = text.prose(header.Doc)
	}
	return text.prose(when(imp.Module.Builtin, "Built into Temper."))
}
