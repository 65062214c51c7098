// Package relax weakens a problem in the ways that dropping a formula cannot, so that the solver can
// tell what else a conflict needs.
//
// declarations.go lists what signatures, fields and exact scopes demand, and relax.go drops any of that from
// a private copy of the model (copy.go). limits.go lists the bounds that can be raised. identity.go finds
// where `iden`, `*` and `univ` hold more atoms than seems meant.
package relax

import (
	"slices"

	"temper/explain/internal/tree"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/rescope"
	"temper/internal/scope"
)

// Relaxer drops declarations from the problems of one model.
type Relaxer struct {
	Declarations []Declaration

	model *model.Model
	twins copier // made on demand, since a remembered answer needs none
}

// New lists what can be dropped from a command of a model.
func New(m *model.Model, command *model.Command) *Relaxer {
	return &Relaxer{Declarations: declarations(m, command), model: m}
}

// Problem is p with only some of the Declarations. It is good until the next call, which changes its model.
func (r *Relaxer) Problem(p *model.Problem, kept func(declaration int) bool) (*model.Problem, error) {
	bounds, err := scope.Resolve(r.model, p.Command, nil)
	if err != nil {
		return nil, err
	}
	r.restore()
	d := draft{Relaxer: r, command: rescope.Apply(p.Command), bounds: bounds}
	for i, declaration := range r.Declarations {
		if !kept(i) {
			declaration.drop(&d)
		}
	}
	if bounds.MaxSeq > 0 { // by default it follows the overall scope, which giving the sizes may set
		d.command.MaxSeq = bounds.MaxSeq
	}
	relaxed := *p
	relaxed.Command, relaxed.Facts = rescope.Apply(d.command, d.sizes()...), slices.Clone(p.Facts)
	for i, fact := range relaxed.Facts {
		relaxed.Facts[i].Formula = d.waivedIfEmpty(fact)
	}
	return twin(r.twins, &relaxed), nil
}

func (r *Relaxer) restore() {
	if r.twins == nil {
		lean := *r.model
		lean.References, lean.Diagnostics, lean.Commands = nil, nil, nil
		r.twins = copier{}
		r.twins[r.model] = twin(r.twins, &lean)
	}
	for _, sig := range r.model.Sigs {
		s := twin(r.twins, sig)
		s.Mult, s.Abstract, s.Enum, s.Exact, s.EqualsSupersets, s.Var = sig.Mult, sig.Abstract, sig.Enum, sig.Exact, sig.EqualsSupersets, sig.Var
		for _, field := range sig.Fields {
			*twin(r.twins, field) = *twin(r.twins, new(*field))
		}
	}
}

// draft is a relaxed problem in the making.
type draft struct {
	*Relaxer
	command *model.Command
	bounds  *scope.Scope // as they were
}

func (d *draft) sig(original *model.Sig) *model.Sig { return twin(d.twins, original) }

// sizes gives each signature the room that it had, which other declarations would not derive.
func (d *draft) sizes() (sizes []rescope.Bound) {
	for _, sig := range d.model.Sigs {
		relaxed := d.sig(sig)
		if sig.IsSubset() || sig.Meta || relaxed.Enum || isSingleton(relaxed) || isStaged(d.model, d.command, sig) {
			continue
		}
		if size := d.bounds.Sizes[sig].Size + d.extraRoom(sig); size > 0 || relaxed.Mult == ast.MultNone {
			sizes = append(sizes, rescope.Bound{Sig: sig, Size: size})
		}
	}
	return sizes
}

// extraRoom is what a signature gains once the declarations that set its size are gone.
func (d *draft) extraRoom(sig *model.Sig) int {
	relaxed := d.sig(sig)
	switch {
	case relaxed.Exact || isGiven(d.command, sig):
	case isSingleton(sig) && !isSingleton(relaxed), isSummed(d.command, sig) && !relaxed.Abstract:
		return max(d.command.Overall, scope.DefaultSize)
	case isSummed(d.command, sig):
		room := 0
		for _, child := range sig.Children {
			room = max(room, d.extraRoom(child))
		}
		return room
	}
	return 0
}

// waivedIfEmpty lets a signature be empty once it is not exact, which the library's order would not.
func (d *draft) waivedIfEmpty(fact model.Constraint) *model.Expr {
	if module := fact.Fact.Module; module != nil && recast.IsLibrary(d.model, module) {
		for _, sig := range module.Args {
			if sig.Exact && !d.sig(sig).Exact {
				return model.Formula(model.Or, fact.Formula.Span, model.Formula(model.IsEmpty, sig.NameSpan, tree.SigRef(sig)), fact.Formula)
			}
		}
	}
	return fact.Formula
}

// isSingleton reports whether a signature's multiplicity is its scope.
func isSingleton(sig *model.Sig) bool {
	return !sig.Var && (sig.Mult == ast.MultOne || sig.Mult == ast.MultLone)
}

func isGiven(command *model.Command, sig *model.Sig) bool {
	return slices.ContainsFunc(command.Scopes, func(given model.Scope) bool { return given.Sig == sig })
}

// isSummed reports whether a signature's scope is the sum of those of its extensions.
func isSummed(command *model.Command, sig *model.Sig) bool {
	return sig.Abstract && len(sig.Children) > 0 && !isGiven(command, sig) && !isSingleton(sig) &&
		!slices.ContainsFunc(sig.Children, func(child *model.Sig) bool {
			return !isSingleton(child) && !isGiven(command, child) && !isSummed(command, child)
		})
}

// isStaged reports whether the search tries several sizes in a signature's hierarchy.
func isStaged(m *model.Model, command *model.Command, sig *model.Sig) bool {
	for sig.Parent != nil && sig.Parent != model.Univ {
		sig = sig.Parent
	}
	return m.Trace != nil && m.Trace.State.Within(sig) ||
		slices.ContainsFunc(command.Scopes, func(given model.Scope) bool { return given.UpTo > given.Size && given.Sig.Within(sig) })
}
