package model

import "temper/internal/ast"

// The Analyzer gives `pred/totalOrder` a meaning that depends on how its operands are written.

// IsStrictOrder reports whether a TotalOrder is over plain relations. It then demands a first element,
// so that an empty set does not satisfy it, and that first and next hold nothing but elements.
func (e *Expr) IsStrictOrder() bool {
	return isPlain(e.Args[0]) && isPlain(e.Args[1]) && isPlain(e.Args[2])
}

func isPlain(e *Expr) bool {
	switch e.Op {
	case SigRef:
		sig := e.Sig
		for sig.Abstract && len(sig.Children) == 1 { // it is only another name for its child
			sig = sig.Children[0]
		}
		return sig == String || sig == SeqInt || !sig.Builtin && !sig.EqualsSupersets && len(sig.Children) == 0
	case FieldRef:
		return !e.Field.Owner.isSingleton()
	}
	return e.SingletonField() != nil
}

func (sig *Sig) isSingleton() bool { return sig.Mult == ast.MultOne && !sig.Var }

// SingletonField recognises `this.f` and `S.f`, where f is a field of the static `one sig S`.
func (e *Expr) SingletonField() *Field {
	if e.Op != Join || e.Args[1].Op != FieldRef {
		return nil
	}
	receiver, field := e.Args[0], e.Args[1].Field
	if owner := field.Owner; owner.isSingleton() && (receiver.isSig(owner) || receiver.Op == VarRef && receiver.Var == owner.This) {
		return field
	}
	return nil
}

func (e *Expr) isSig(sig *Sig) bool { return e.Op == SigRef && e.Sig == sig }

// EnumOrder is an order that follows the members of an enumeration as they are declared.
type EnumOrder struct {
	Formula     *Expr // the TotalOrder
	Enum        *Sig
	First, Next *Field
}

// EnumOrders finds the signatures that are written as in util/ordering, over an enumeration:
// `one sig S { first: set E, next: E -> E } { pred/totalOrder[E, first, next] }`. Any other order of E is free.
func (m *Model) EnumOrders() (orders []EnumOrder) {
	for _, module := range m.Modules {
		for _, fact := range module.Facts {
			e := fact.Body
			for e.Op == And && len(e.Args) == 1 {
				e = e.Args[0]
			}
			if fact.Sig == nil || len(fact.Sig.Fields) != 2 || e.Op != TotalOrder || e.Args[0].Op != SigRef {
				continue
			}
			o := EnumOrder{e, e.Args[0].Sig, fact.Sig.Fields[0], fact.Sig.Fields[1]}
			if o.Enum.Enum && e.Args[1].SingletonField() == o.First && e.Args[2].SingletonField() == o.Next && o.plainlyDeclared() {
				orders = append(orders, o)
			}
		}
	}
	return orders
}

func (o EnumOrder) plainlyDeclared() bool {
	free := func(mult ast.Mult) bool { return mult == ast.MultNone || mult == ast.MultSet }
	plain := func(f *Field) bool { return free(f.Mult) && !f.Var && !f.Defined }
	pairs := o.Next.Bound
	return plain(o.First) && plain(o.Next) && o.First.Bound.isSig(o.Enum) &&
		pairs.Op == Product && free(pairs.Left) && free(pairs.Right) && pairs.Args[0].isSig(o.Enum) && pairs.Args[1].isSig(o.Enum)
}
