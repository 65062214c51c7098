package analysis

import (
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// kinds is a set of kinds of declaration.
type kinds uint8

const (
	sigKind kinds = 1 << iota
	fieldKind
	funcKind
	macroKind
	assertKind

	valueKinds = sigKind | fieldKind | funcKind
)

func kindOf(o model.Object) kinds {
	switch o.(type) {
	case *model.Sig:
		return sigKind
	case *model.Field:
		return fieldKind
	case *model.Func:
		return funcKind
	case *model.Macro:
		return macroKind
	case *model.Assert:
		return assertKind
	}
	return 0
}

var builtinSigs = map[string]*model.Sig{
	"univ": model.Univ, "none": model.None, "Int": model.Int, "seq/Int": model.SeqInt, "String": model.String,
}

// lookup lists what a name, qualified or not, can mean in a module.
func lookup(from *model.Module, name string, wanted kinds) []model.Object {
	if strings.Contains(name, "/") {
		return lookupQualified(from, name, wanted&^fieldKind)
	}
	return declaredIn(from.Nameable, from, name, wanted)
}

// lookupQualified follows aliases to a module, and prefers its own declarations to those it opens.
func lookupQualified(from *model.Module, name string, wanted kinds) []model.Object {
	aliases := strings.Split(strings.TrimPrefix(name, "this/"), "/")
	name, aliases = aliases[len(aliases)-1], aliases[:len(aliases)-1]
	module := from
	for _, alias := range aliases {
		at := slices.IndexFunc(module.Imports, func(i *model.Import) bool {
			return i.Alias == alias && i.Module != nil && (module == from || !i.Private)
		})
		if at < 0 {
			return nil
		}
		module = module.Imports[at].Module
	}
	if own := declaredIn(module.Nameable[:1], from, name, wanted); len(own) > 0 || wanted == macroKind {
		return filter(own, func(o model.Object) bool { return module == from || !o.Declaration().Private })
	}
	return declaredIn(module.Nameable, from, name, wanted)
}

func declaredIn(modules []*model.Module, from *model.Module, name string, wanted kinds) []model.Object {
	var found []model.Object
	for _, module := range modules {
		objects := module.Names[name]
		for i, o := range objects {
			// As in the Analyzer, `private` hides a macro only from a qualified name.
			switch kind := kindOf(o); {
			case kind&wanted == 0 || module != from && kind != macroKind && o.Declaration().Private:
			case found == nil:
				found = objects[i : i+1 : i+1] // one meaning, the usual case, needs no copy
			default:
				found = append(found, o)
			}
		}
	}
	return found
}

// parameter is the index of the module's parameter with that name, or -1.
func parameter(module *model.Module, name string) int {
	return slices.IndexFunc(module.Params, func(p *model.Var) bool { return p.Name == name })
}

// meanings is lookup with what no module declares: built-in signatures, arguments and meta names.
func (c *checker) meanings(from *model.Module, name string, wanted kinds) []model.Object {
	if sig := builtinSigs[name]; sig != nil {
		return []model.Object{sig}
	}
	if root := c.model.Root; name == "sig$" || name == "field$" {
		return declaredIn(root.Nameable[:1], root, name, sigKind)
	}
	found := lookup(from, name, wanted)
	if i := parameter(from, name); i >= 0 && !slices.Contains(found, model.Object(from.Args[i])) {
		found = append(found, from.Args[i])
	}
	if from != c.model.Root && wanted&fieldKind != 0 {
		for _, o := range c.model.Root.Names[name] {
			if field, ok := o.(*model.Field); ok && field.Owner.Meta {
				found = append(found, o)
			}
		}
	}
	return found
}

func (c *checker) sigsNamed(from *model.Module, name string) []*model.Sig {
	if own := strings.TrimPrefix(name, "this/"); own != name && parameter(from, own) >= 0 {
		return []*model.Sig{from.Args[parameter(from, own)]}
	}
	var sigs []*model.Sig
	for _, o := range c.meanings(from, name, sigKind) {
		sigs = append(sigs, o.(*model.Sig))
	}
	return sigs
}

// findSig resolves a name that must be a signature. It is nil after an error.
func (c *checker) findSig(name *ast.Name) *model.Sig {
	return findOne(c, name, c.sigsNamed(c.module, name.Text), sigKind)
}

// findOne refers to the only meaning of a name, or reports that there is none or more than one.
func findOne[T model.Object](c *checker, name *ast.Name, found []T, wanted kinds) (only T) {
	switch len(found) {
	case 0:
		c.report(c.unknownName(name, wanted))
	case 1:
		c.refer(name, found[0])
		return found[0]
	default:
		var objects []model.Object
		for _, o := range found {
			objects = append(objects, o)
		}
		c.report(c.ambiguousName(name, objects))
	}
	return only
}

// declared starts the declaration of a name in the current module.
func (c *checker) declared(name *ast.Name, span source.Span, doc string, private bool) model.Declared {
	c.checkName(name)
	return model.Declared{Name: name.Text, NameSpan: name.Span, Span: span, Doc: doc, Module: c.module, Private: private}
}

// declare makes a name known in the current module.
func (c *checker) declare(o model.Object) {
	name := o.Declaration().Name
	c.module.Names[name] = append(c.module.Names[name], o)
	c.hasCrowds = c.hasCrowds || len(c.module.Names[name]) > crowded
	c.referToDeclaration(o)
}

// declareUnique is declare for the kinds that cannot be overloaded.
func (c *checker) declareUnique(o model.Object) bool {
	d := o.Declaration()
	earlier := declaredIn(c.module.Nameable[:1], c.module, d.Name, kindOf(o))
	if i := parameter(c.module, d.Name); i >= 0 && kindOf(o) == sigKind {
		earlier = append(earlier, c.module.Params[i])
	}
	if len(earlier) > 0 {
		c.duplicate(o, earlier[0])
		return false
	}
	c.declare(o)
	return true
}

func (c *checker) duplicate(o, earlier model.Object) {
	d := source.Errorf(o.Declaration().NameSpan, "duplicate", "`%s` is already declared here, as %s", o.Declaration().Name, article(noun(earlier)))
	d.Related = []source.Note{{Span: earlier.Declaration().NameSpan, Message: "the earlier declaration"}}
	c.report(d)
}

func (c *checker) checkName(name *ast.Name) bool {
	d := invalidName(name, "$/")
	c.report(d)
	return d == nil
}

func invalidName(name *ast.Name, forbidden string) *source.Diagnostic {
	if at := strings.IndexAny(name.Text, forbidden); at >= 0 {
		return source.Errorf(name.Span, "invalid-name", "a declared name cannot contain `%c`", name.Text[at])
	}
	return nil
}
