package printer

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"temper/internal/model"
)

// symbol is a declaration, a free variable, or one binding of a variable.
type symbol struct {
	object   model.Object
	spelling string
	outer    *symbol          // the binding around this one
	hidden   *symbol          // an outer binding of the same variable
	uses     map[*symbol]bool // what is named within this binding's scope
}

type names struct {
	symbols   map[model.Object]*symbol
	unbound   []*symbol // declarations and free variables, in order of appearance
	bindings  []*symbol // each after those around it
	innermost *symbol
}

func newNames() names { return names{symbols: map[model.Object]*symbol{}} }

func (p *printer) newSymbol(o model.Object) *symbol {
	if p.Name != nil {
		return &symbol{object: o, spelling: p.Name(o)}
	}
	return &symbol{object: o, spelling: o.Declaration().Name}
}

func (p *printer) symbol(s *symbol) {
	p.length++
	p.tokens = append(p.tokens, token{symbol: s})
}

// refer prints the name of o, which e stands for.
func (p *printer) refer(o model.Object, e *model.Expr) {
	s := p.symbols[o]
	if s == nil {
		s = p.newSymbol(o)
		if p.Name == nil && e != nil && e.Op != model.VarRef && e.Op != model.FieldRef {
			s.spelling = writtenQualifier(e, s.spelling) + s.spelling
		}
		p.symbols[o], p.unbound = s, append(p.unbound, s)
	}
	if p.innermost != nil {
		p.innermost.uses[s] = true
	}
	p.symbol(s)
}

// writtenQualifier is the `ord/` of a node written `ord/next` or `ord/nexts[s]`.
func writtenQualifier(e *model.Expr, name string) string {
	const longestName = 200
	text := e.Span.Text()
	head, _, _ := strings.Cut(text[:min(len(text), longestName)], "[")
	if qualifier, ok := strings.CutSuffix(head, "/"+name); ok && !strings.ContainsAny(qualifier, " \t\r\n.(*") {
		return qualifier + "/"
	}
	return ""
}

// declare prints a variable at its binder. Its scope starts with enter.
func (p *printer) declare(v *model.Var) *symbol {
	s := p.newSymbol(v)
	p.symbol(s)
	return s
}

func (p *printer) enter(s *symbol) {
	s.outer, s.hidden, s.uses = p.innermost, p.symbols[s.object], map[*symbol]bool{}
	p.innermost, p.symbols[s.object], p.bindings = s, s, append(p.bindings, s)
}

// leave ends the scopes that were entered inside outer's.
func (p *printer) leave(outer *symbol) {
	for s := p.innermost; s != outer; s = s.outer {
		delete(s.uses, s)
		p.symbols[s.object] = s.hidden
		if s.outer != nil {
			maps.Copy(s.outer.uses, s.uses)
		}
	}
	p.innermost = outer
}

// spell settles every name. A variable gives way to whatever it would hide, and one that nobody
// wrote gives way to every other name.
func (p *printer) spell() {
	taken := map[string]bool{}
	for _, s := range slices.Concat(p.unbound, p.bindings) {
		taken[s.spelling] = taken[s.spelling] || !s.introduced()
	}
	p.spellUnbound(taken)
	for _, s := range p.bindings {
		if s.spelling == "this" { // only a signature or a receiver can bind it
			s.spelling = "self"
		} else if !s.introduced() && !s.hides(s.spelling) {
			continue
		}
		around := map[string]bool{}
		for outer := s.outer; outer != nil; outer = outer.outer {
			around[outer.spelling] = true
		}
		s.spelling = Fresh(s.spelling, func(name string) bool { return taken[name] || around[name] })
	}
	for i, t := range p.tokens {
		if t.symbol != nil {
			p.tokens[i].text = t.symbol.spelling
		}
	}
}

func (p *printer) spellUnbound(taken map[string]bool) {
	declared, claimed := map[string]int{}, map[string]bool{}
	for _, s := range p.unbound {
		if _, isField := s.object.(*model.Field); !s.isVar() && (!isField || !p.Around[s.spelling]) {
			declared[s.spelling]++
		}
	}
	for _, s := range p.unbound {
		_, isField := s.object.(*model.Field)
		switch home := s.object.Declaration().Module; {
		case s.isVar() && (s.introduced() || claimed[s.spelling] || declared[s.spelling] > 0):
			s.spelling = Fresh(s.spelling, func(name string) bool { return taken[name] })
		case !s.isVar() && !isField && p.Name == nil && home != nil && declared[s.spelling] > 1:
			s.spelling = home.Prefix + s.object.Declaration().Name
		}
		claimed[s.spelling], taken[s.spelling] = claimed[s.spelling] || s.isVar(), true
	}
}

func (s *symbol) isVar() bool {
	_, isVar := s.object.(*model.Var)
	return isVar
}

func (s *symbol) introduced() bool {
	return s.isVar() && s.object.Declaration().NameSpan.File == nil && s.object.Declaration().Name != "this"
}

func (s *symbol) hides(name string) bool {
	for used := range s.uses {
		if used.spelling == name {
			return true
		}
	}
	return false
}

// Fresh is name if that is not taken, and otherwise the first of name1, name2, … that is not.
func Fresh(name string, taken func(string) bool) string {
	fresh := name
	for n := 1; taken(fresh); n++ {
		fresh = name + strconv.Itoa(n)
	}
	return fresh
}

// isImplicitThis reports whether e is `this.f` written as `f`, and can be again.
func (p *printer) isImplicitThis(e *model.Expr) bool {
	this, field := e.Args[0], e.Args[1]
	if this.Op != model.VarRef || field.Op != model.FieldRef || e.Span.File == nil || this.Span != e.Span || p.Around[field.Field.Name] {
		return false
	}
	s := p.symbols[this.Var]
	return this.Var.Name == "this" && (s == nil || s.uses == nil)
}

// needsAt reports whether the bare name of a field would be read as a variable, or as `this.field`.
func (p *printer) needsAt(e *model.Expr) bool {
	if p.Around[e.Field.Name] {
		return true
	}
	if e.IsStatelessRead() && e.Field.Idiom == model.GlobalState {
		return p.Sig != nil && slices.ContainsFunc(p.Sig.Module.Nameable, func(module *model.Module) bool {
			return slices.ContainsFunc(module.Names[e.Field.Name], func(o model.Object) bool {
				rival, ok := o.(*model.Field)
				return ok && rival != e.Field && p.Sig.Type.Intersects(rival.Owner.Type)
			})
		})
	}
	return strings.HasPrefix(e.Span.Text(), "@") || p.Sig != nil && p.Sig.Type.Intersects(e.Field.Owner.Type)
}

// isAmbiguous reports whether the name of the field e could be taken for something else. Only a
// meaning whose type fits counts; if fits is nil, any does.
func (p *printer) isAmbiguous(e *model.Expr, fits func(model.Type) bool) bool {
	field, from := e.Field, p.Module
	if e.IsStatelessRead() && field.Idiom == model.GlobalState {
		return false // it has no column for its owner
	}
	if from == nil {
		from = field.Owner.Module
	}
	if from == nil {
		return false
	}
	for _, module := range from.Nameable {
		if !p.Analyzer && opensImplicitly(from, module) {
			continue
		}
		for _, rival := range module.Names[field.Name] {
			if rival != model.Object(field) && (module == from || !rival.Declaration().Private) && competes(rival, fits) {
				return true
			}
		}
	}
	return false
}

func opensImplicitly(from, module *model.Module) bool {
	return module.Name == "util/integer" &&
		!slices.ContainsFunc(from.Imports, func(i *model.Import) bool { return i.Module == module && i.Syntax != nil })
}

func competes(rival model.Object, fits func(model.Type) bool) bool {
	switch rival := rival.(type) {
	case *model.Sig:
		return fits == nil || fits(rival.Type)
	case *model.Field:
		return fits == nil || fits(rival.Type)
	case *model.Func:
		if len(rival.Params) > 0 {
			return fits != nil && fits(rival.Params[0].Bound.Type.Product(model.Univ.Type))
		}
		return rival.Result != nil && (fits == nil || fits(rival.Result.Bound.Type))
	}
	return false
}
