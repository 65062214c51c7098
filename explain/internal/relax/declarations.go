package relax

import (
	"fmt"
	"slices"
	"strings"

	"temper/explain/internal/tree"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/source"
)

// Declaration is a demand on every instance that is not written as a formula. Types and the
// hierarchy of signatures are none: they say what the names mean.
type Declaration struct {
	Span    source.Span
	Demands string // what it asks for, where its text does not say; it goes on from that text

	Exact   *model.Sig // whose scope it makes exact
	Ordered *model.Sig // the same, if it is an `open`

	drop func(*draft)
}

func declarations(m *model.Model, command *model.Command) []Declaration {
	var all []Declaration
	own := slices.DeleteFunc(slices.Clone(m.Sigs), func(sig *model.Sig) bool { return sig.Meta || recast.IsLibrary(m, sig.Module) })
	for _, sig := range own {
		for _, field := range sig.Fields {
			all = append(all, ofField(m, field)...)
		}
	}
	for _, sig := range own {
		if sig.IsSubset() || !isStaged(m, command, sig) {
			all = append(all, ofSig(sig)...)
		}
	}
	return merged(slices.Concat(all, ofScopes(command), ofOpens(m, command)))
}

// merged makes one of those that are written as one, as in `one sig A, B` or a module opened twice.
func merged(all []Declaration) (distinct []Declaration) {
	for _, d := range all {
		i := slices.IndexFunc(distinct, func(other Declaration) bool {
			return other.Span.File == d.Span.File && other.Span.Start == d.Span.Start && other.Demands == d.Demands
		})
		if i < 0 {
			distinct = append(distinct, d)
			continue
		}
		first := distinct[i].drop
		distinct[i].Span.End = max(distinct[i].Span.End, d.Span.End)
		distinct[i].drop = func(draft *draft) {
			first(draft)
			d.drop(draft)
		}
	}
	return distinct
}

func ofField(m *model.Model, field *model.Field) []Declaration {
	onlyCounts := isTypeOnly(field.Bound) && !field.Defined && !field.DisjointSets && field.DisjointFrom == nil
	if onlyCounts && !counts(field.Mult) {
		return nil
	}
	d := Declaration{Span: field.NameSpan.To(field.Span), drop: func(d *draft) {
		bound := tree.OfType(field.Bound.Type)
		if tree.Mentions(field.Bound, func(e *model.Expr) bool { return e.Op == model.Text }) { // or its strings would be gone
			bound = &model.Expr{Op: model.Union, Type: bound.Type, Args: []*model.Expr{bound, field.Bound}}
		}
		f := twin(d.twins, field)
		f.Var = field.Var || field.Defined && hasVar(m)
		f.Mult, f.Bound, f.Defined, f.DisjointSets, f.DisjointFrom = ast.MultSet, twin(d.twins, bound), false, false, nil
	}}
	if field.DisjointFrom != nil {
		d.Span = field.Span
	}
	keyword := source.Span{File: field.Span.File, Start: field.NameSpan.End, End: max(field.NameSpan.End, min(field.Bound.Span.Start, field.Span.End))}
	if onlyCounts && field.Mult == ast.MultOne && !slices.Contains(strings.FieldsFunc(keyword.Text(), isSeparator), "one") {
		d.Demands = "needs exactly one value, as a field with no multiplicity does"
	}
	return []Declaration{d}
}

func isSeparator(r rune) bool { return r <= ' ' || r == ':' || r == '(' }

func counts(mult ast.Mult) bool { return mult != ast.MultNone && mult != ast.MultSet }

// isTypeOnly reports whether a bound allows every relation of its type.
func isTypeOnly(bound *model.Expr) bool {
	switch bound.Op {
	case model.SigRef:
		return !bound.Sig.IsSubset() && bound.Type.Within(bound.Sig.Type) && bound.Sig.Parent != nil && !bound.Sig.Parent.Enum || bound.Sig == model.Univ
	case model.Union, model.Product:
		return !counts(bound.Left) && !counts(bound.Right) && isTypeOnly(bound.Args[0]) && isTypeOnly(bound.Args[1])
	}
	return false
}

func hasVar(m *model.Model) bool {
	return slices.ContainsFunc(m.Sigs, func(sig *model.Sig) bool {
		return sig.Var || slices.ContainsFunc(sig.Fields, func(field *model.Field) bool { return field.Var })
	})
}

func ofSig(sig *model.Sig) (all []Declaration) {
	head := sig.Span.To(sig.NameSpan)
	switch {
	case sig.Parent != nil && sig.Parent.Enum:
		return nil
	case sig.Enum:
		return []Declaration{{Span: sig.Span, Demands: "has exactly " + Atoms(len(sig.Children)), drop: func(d *draft) {
			enum := d.sig(sig)
			enum.Enum, enum.Abstract, enum.Exact = false, false, false
			for _, member := range enum.Children {
				member.Mult = ast.MultLone
			}
		}}}
	}
	if counts(sig.Mult) {
		all = append(all, Declaration{Span: head, drop: func(d *draft) { d.sig(sig).Mult = ast.MultNone }})
	}
	if sig.Abstract && len(sig.Children) > 0 && (len(sig.Children) > 1 || !sig.Children[0].Var) {
		all = append(all, Declaration{Span: head, Demands: "has only the atoms of its extensions", drop: func(d *draft) { d.sig(sig).Abstract = false }})
	}
	if sig.EqualsSupersets {
		all = append(all, Declaration{Span: head, Demands: "has all the atoms that it is declared equal to", drop: func(d *draft) {
			d.sig(sig).EqualsSupersets, d.sig(sig).Var = false, hasVar(d.model)
		}})
	}
	return all
}

// Atoms counts them in words.
func Atoms(count int) string {
	if count == 1 {
		return "1 atom"
	}
	return fmt.Sprint(count, " atoms")
}

func ofScopes(command *model.Command) (all []Declaration) {
	for i, given := range command.Scopes {
		if given.Exactly && given.Sig != model.String {
			all = append(all, Declaration{Span: given.Span, Exact: given.Sig, drop: func(d *draft) { d.command.Scopes[i].Exactly = false }})
		}
	}
	return all
}

// ofOpens finds the signatures that are passed for an `exactly` parameter. Of several such opens, the first stands for all.
func ofOpens(m *model.Model, command *model.Command) (all []Declaration) {
	for _, module := range m.Modules {
		for _, opened := range module.Imports {
			if opened.Syntax == nil || opened.Module == nil || opened.Module.Syntax.Header == nil || module.Builtin {
				continue
			}
			for i, param := range opened.Module.Syntax.Header.Params {
				sig := opened.Module.Args[i]
				if !param.Exactly || !sig.Exact || sig.Enum || isStaged(m, command, sig) ||
					slices.ContainsFunc(all, func(d Declaration) bool { return d.Ordered == sig }) {
					continue
				}
				all = append(all, Declaration{
					Span: opened.Syntax.Span, Demands: "makes the scope of `" + sig.Name + "` exact", Exact: sig, Ordered: sig,
					drop: func(d *draft) { d.sig(sig).Exact = false },
				})
			}
		}
	}
	return all
}
