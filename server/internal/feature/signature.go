package feature

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/syntax"
)

// Signature is the heading of a predicate, function or macro.
type Signature struct {
	Label  string
	Params [][2]int // the bytes of Label that each parameter takes
	Doc    Text
}

// SignatureHelp is what a call around the cursor may mean.
type SignatureHelp struct {
	Signatures []Signature
	Active     int // the likeliest of them
	Argument   int // the one that the cursor is in, counting a receiver
}

// Signatures describes the innermost call whose brackets are open at offset.
func Signatures(parsed *syntax.Parsed, m *model.Model, offset int) (SignatureHelp, bool) {
	c := newCursor(parsed, m, offset)
	if c == nil {
		return SignatureHelp{}, false
	}
	for _, f := range slices.Backward(innermost(c.frames)) {
		callees, argument := c.call(f)
		if len(callees) == 0 {
			continue
		}
		help := SignatureHelp{Argument: argument, Active: c.likeliest(f, callees, argument)}
		for _, callee := range callees {
			help.Signatures = append(help.Signatures, signatureOf(callee))
		}
		return help, true
	}
	return SignatureHelp{}, false
}

// call lists what the bracket of a frame may be calling, and which argument is being written.
func (c *cursor) call(f *frame) (callees []model.Object, argument int) {
	name := c.at(f.opener - 1)
	if !c.at(f.opener).is("[") || name.kind != nameToken {
		return nil, 0
	}
	isHeading := f == c.frames[1] && (c.opensDeclarations(f.opener) || c.at(0).is("open"))
	if isHeading || slices.ContainsFunc(c.binders(), func(b binder) bool { return b.name.text == name.text }) {
		return nil, 0
	}
	for _, o := range c.named(name.text) {
		if o.Declaration().Name == lastSegment(name.text) && len(paramsOf(o)) > 0 {
			callees = append(callees, o)
		}
	}
	if c.at(f.opener - 2).is(".") {
		return callees, f.commas + 1
	}
	return callees, f.commas
}

// likeliest prefers the meaning that the type checker chose, and then one with enough parameters.
func (c *cursor) likeliest(f *frame, callees []model.Object, argument int) int {
	for _, ref := range referencesAt(c.model, c.at(f.opener-1).end-1) {
		for i, callee := range callees {
			if identityOf(callee) == identityOf(ref.Object) && argument < len(paramsOf(callee)) {
				return i
			}
		}
	}
	return max(0, slices.IndexFunc(callees, func(o model.Object) bool { return argument < len(paramsOf(o)) }))
}

func signatureOf(o model.Object) Signature {
	d := o.Declaration()
	keyword, result := "let", ""
	var params []string
	switch o := o.(type) {
	case *model.Macro:
		for _, v := range o.Params {
			params = append(params, v.Name)
		}
	case *model.Func:
		if keyword = "pred"; o.Result != nil {
			keyword, result = "fun", ": "+boundText(o.Result.Mult, o.Result.Bound)
		}
		for _, decl := range o.Params {
			for _, v := range decl.Vars {
				params = append(params, v.Name+": "+paramBound(decl))
			}
		}
	}
	s := Signature{Label: words(when(d.Private, "private"), keyword, d.Name), Doc: Text{}.prose(d.Doc)}
	separator := "["
	for _, param := range params {
		s.Label += separator + param
		s.Params = append(s.Params, [2]int{len(s.Label) - len(param), len(s.Label)})
		separator = ", "
	}
	s.Label += when(len(params) > 0, "]") + result
	return s
}

// paramBound leaves out `one`, which is the default.
func paramBound(decl *model.Decl) string {
	if decl.Mult == ast.MultOne {
		return boundText(ast.MultNone, decl.Bound)
	}
	return boundText(decl.Mult, decl.Bound)
}
