package encode

import (
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/matrix"
	"temper/internal/model"
	"temper/internal/shortcut"
)

// order is a fact `pred/totalOrder[sig, S.first, S.next]`, as util/ordering states it.
type order struct {
	sig         *model.Sig
	first, next *model.Field
	declared    bool // it follows the members of an enumeration
}

// fixOrders makes an order constant wherever its atoms are interchangeable, since any order of them
// is then as good as another. It returns the formulas that this has made true.
func (e *Encoder) fixOrders() map[*model.Expr]bool {
	settled := map[*model.Expr]bool{}
	enumOrders := e.problem.Model.EnumOrders()
	for _, constraint := range e.problem.Facts {
		model.Walk(constraint.Formula, func(f *model.Expr) bool {
			if o, ok := asOrder(f); ok {
				e.orders = append(e.orders, o)
				o.declared = slices.ContainsFunc(enumOrders, func(enum model.EnumOrder) bool { return enum.Formula == f })
				settled[f] = e.may(shortcut.ConstantOrders) && e.fixOrder(o)
			}
			return f.Op == model.And || f.Op == model.Always || f.Op == model.ForAll && e.surelyBinds(f, constraint.Fact)
		})
	}
	return settled
}

// surelyBinds recognises the quantifier that closes the appended fact of a signature that cannot be empty.
func (e *Encoder) surelyBinds(quantifier *model.Expr, fact *model.Fact) bool {
	return fact != nil && fact.Sig != nil && quantifier.Decls[0].Vars[0] == fact.Sig.This && len(e.universe.Certain[fact.Sig]) > 0
}

func asOrder(f *model.Expr) (order, bool) {
	if f.Op != model.TotalOrder || f.Args[0].Op != model.SigRef {
		return order{}, false
	}
	o := order{sig: f.Args[0].Sig, first: f.Args[1].SingletonField(), next: f.Args[2].SingletonField()}
	return o, o.first != nil && o.next != nil && !o.sig.Builtin
}

func (e *Encoder) fixOrder(o order) bool {
	u := e.universe
	atoms, owner := u.Certain[o.sig], u.Certain[o.first.Owner]
	switch {
	case len(atoms) == 0 || len(atoms) != len(u.Possible[o.sig]) || len(owner) != 1 || o.first.Owner != o.next.Owner:
		return false
	case o.first.Var || o.next.Var || e.values[relationKey{of: o.first}] != nil || e.values[relationKey{of: o.next}] != nil:
		return false
	case !orders(o.first, o.sig) || !orders(o.next, o.sig):
		return false
	}
	class := slices.IndexFunc(u.Classes, func(class []int) bool { return slices.Equal(class, atoms) })
	switch {
	case o.declared:
		if len(atoms) != len(o.sig.Children) || slices.ContainsFunc(o.sig.Children, func(member *model.Sig) bool { return len(u.Certain[member]) != 1 }) {
			return false
		}
	case class < 0:
		return false
	default:
		u.Classes = slices.Delete(u.Classes, class, class+1)
	}
	first, next := matrix.Matrix{Arity: 2}, matrix.Matrix{Arity: 3}
	first.Put(e.algebra.Pack(owner[0], atoms[0]), circuit.True)
	for i := 1; i < len(atoms); i++ {
		next.Put(e.algebra.Pack(owner[0], atoms[i-1], atoms[i]), circuit.True)
	}
	e.values[relationKey{of: o.first}], e.values[relationKey{of: o.next}] = &relation{Matrix: first}, &relation{Matrix: next}
	return true
}

// orders reports whether a field ranges over sig alone, so that the order says all there is to say of it.
func orders(field *model.Field, sig *model.Sig) bool {
	plain := true
	model.Walk(field.Bound, func(e *model.Expr) bool {
		plain = plain && (e.Op == model.Product || e.Op == model.SigRef && e.Sig == sig)
		return plain
	})
	return plain
}
