package model

import (
	"slices"
	"strings"
)

// The operations below bound the result of the relational operator of the same name. Each yields
// the zero Type where the arities do not fit. They also take a type of mixed arities, which an
// overloaded name has until it is resolved. No operation changes its operands.

// maxProducts keeps the type of a product of unions small; past it, types are widened.
const maxProducts = 1024

// IsBad reports whether t is the type of an expression with an error.
func (t Type) IsBad() bool { return !t.Formula && len(t.Products) == 0 }

// IsEmpty reports whether t is the type of a relation that can hold no tuple.
func (t Type) IsEmpty() bool { return len(t.Products) > 0 && !t.HasTuple() }

// HasTuple reports whether t is the type of a relation that can hold a tuple.
func (t Type) HasTuple() bool {
	return slices.ContainsFunc(t.Products, func(p []*Sig) bool { return p[0] != None })
}

// IsInt reports whether an expression of type t may stand where a number is wanted.
func (t Type) IsInt() bool {
	return slices.ContainsFunc(t.Products, func(p []*Sig) bool { return len(p) == 1 && p[0] == Int })
}

// HasArity reports whether one of t's products has n columns.
func (t Type) HasArity(n int) bool {
	return slices.ContainsFunc(t.Products, func(p []*Sig) bool { return len(p) == n })
}

// SharesArity reports whether t and u have products with the same number of columns.
func (t Type) SharesArity(u Type) bool {
	return slices.ContainsFunc(t.Products, func(p []*Sig) bool { return u.HasArity(len(p)) })
}

// Intersects reports whether one tuple can be of both types.
func (t Type) Intersects(u Type) bool {
	for _, p := range t.Products {
		for _, q := range u.Products {
			if overlap(p, q) {
				return true
			}
		}
	}
	return false
}

// Within reports whether each of t's products lies within one of u's.
func (t Type) Within(u Type) bool {
	for _, p := range t.Products {
		if !slices.ContainsFunc(u.Products, func(q []*Sig) bool { return within(p, q) }) {
			return false
		}
	}
	return u.Formula || !t.Formula
}

// Equal reports whether t and u are the same type.
func (t Type) Equal(u Type) bool { return t.Within(u) && u.Within(t) }

// OfArity keeps the products with n columns.
func (t Type) OfArity(n int) Type {
	return t.filter(func(p []*Sig) bool { return len(p) == n })
}

// OfArityOf keeps the products with an arity that u has too. It is the type of a difference.
func (t Type) OfArityOf(u Type) Type {
	return t.filter(func(p []*Sig) bool { return u.HasArity(len(p)) })
}

// Merge has every product of t and of u, whatever their arities.
func (t Type) Merge(u Type) Type {
	merged := Type{Formula: t.Formula || u.Formula, Products: t.Products}
	if len(t.Products) == 0 {
		merged.Products = u.Products
	} else if !u.Within(merged) {
		merged.Products = append(make([][]*Sig, 0, len(t.Products)+len(u.Products)), t.Products...)
		for _, q := range u.Products {
			merged.add(q)
		}
	}
	return merged
}

// Union is the type of `t + u` and of `t ++ u`.
func (t Type) Union(u Type) Type { return t.OfArityOf(u).Merge(u.OfArityOf(t)) }

// Intersect is the type of `t & u`.
func (t Type) Intersect(u Type) Type {
	return t.combine(u, func(p, q []*Sig) []*Sig {
		switch {
		case len(p) != len(q):
			return nil
		case within(p, q):
			return p
		case within(q, p):
			return q
		case !overlap(p, q):
			return nothing(len(p))
		}
		common := make([]*Sig, len(p))
		for i := range p {
			common[i] = p[i].Meet(q[i])
		}
		return common
	})
}

// Product is the type of `t -> u`.
func (t Type) Product(u Type) Type {
	if len(t.Products)*len(u.Products) > maxProducts {
		t, u = t.widen(), u.widen()
	}
	return t.combine(u, concat)
}

// Join is the type of `t . u`.
func (t Type) Join(u Type) Type {
	if len(t.Products)*len(u.Products) > maxProducts && t.Arity()+u.Arity() > 4 {
		t, u = t.widen(), u.widen()
	}
	return t.combine(u, func(p, q []*Sig) []*Sig {
		last := len(p) - 1
		if p[last].Meet(q[0]) == None {
			return nothing(len(p) + len(q) - 2)
		}
		return concat(p[:last:last], q[1:])
	})
}

// RestrictDomain is the type of `set <: t`.
func (t Type) RestrictDomain(set Type) Type {
	return t.combine(set, func(p, q []*Sig) []*Sig { return restrict(p, 0, q) })
}

// RestrictRange is the type of `t :> set`.
func (t Type) RestrictRange(set Type) Type {
	return t.combine(set, func(p, q []*Sig) []*Sig { return restrict(p, len(p)-1, q) })
}

// Transpose is the type of `~t`.
func (t Type) Transpose() Type {
	var flipped Type
	for _, p := range t.Products {
		if len(p) == 2 {
			flipped.Products = append(flipped.Products, []*Sig{p[1], p[0]})
		}
	}
	return flipped
}

// Closure is the type of `^t`.
func (t Type) Closure() Type {
	step := t.OfArity(2)
	closure := step
	for paths := step.Join(step); !paths.Within(closure); paths = paths.Join(step) {
		if closure = closure.Merge(paths); len(closure.Products) > maxProducts {
			return closure.widen()
		}
	}
	return closure
}

// String writes t as Alloy does, such as "A->B + C->D".
func (t Type) String() string {
	var parts []string
	if t.Formula {
		parts = append(parts, "formula")
	}
	for _, p := range t.Products {
		names := make([]string, len(p))
		for i, sig := range p {
			names[i] = sig.Name
		}
		parts = append(parts, strings.Join(names, "->"))
	}
	if len(parts) == 0 {
		return "unknown"
	}
	return strings.Join(parts, " + ")
}

// Meet is the narrower of two signatures that are not subsets, or None if they are disjoint.
func (sig *Sig) Meet(other *Sig) *Sig {
	switch {
	case sig.Within(other):
		return sig
	case other.Within(sig):
		return other
	}
	return None
}

func (t Type) filter(keep func([]*Sig) bool) Type {
	drop := func(p []*Sig) bool { return !keep(p) }
	if !slices.ContainsFunc(t.Products, drop) {
		return Type{Products: t.Products}
	}
	return Type{Products: slices.DeleteFunc(slices.Clone(t.Products), drop)}
}

// combine unites what pair makes of each two products; a result without columns is left out.
func (t Type) combine(u Type, pair func(p, q []*Sig) []*Sig) Type {
	var result Type
	for _, p := range t.Products {
		for _, q := range u.Products {
			r := pair(p, q)
			if len(r) == 1 && len(t.Products)*len(u.Products) == 1 && r[0].isOwnType() {
				return r[0].Type // the commonest case needs no memory
			}
			if len(r) > 0 {
				result.add(r)
			}
		}
	}
	return result
}

func (sig *Sig) isOwnType() bool {
	return len(sig.Type.Products) == 1 && sig.Type.Products[0][0] == sig
}

// add keeps t free of products that lie within another. The caller owns t.Products.
func (t *Type) add(p []*Sig) {
	if slices.ContainsFunc(t.Products, func(q []*Sig) bool { return within(p, q) }) {
		return
	}
	t.Products = append(slices.DeleteFunc(t.Products, func(q []*Sig) bool { return within(q, p) }), p)
}

// widen leaves one product of each arity, made of common ancestors.
func (t Type) widen() Type {
	var wide Type
	for _, p := range t.Products {
		at := slices.IndexFunc(wide.Products, func(q []*Sig) bool { return len(q) == len(p) })
		if at < 0 {
			wide.Products = append(wide.Products, slices.Clone(p))
			continue
		}
		for i, sig := range wide.Products[at] {
			for !p[i].Within(sig) {
				sig = sig.Parent
			}
			wide.Products[at][i] = sig
		}
	}
	return wide
}

func within(p, q []*Sig) bool { return slices.EqualFunc(p, q, (*Sig).Within) }

func overlap(p, q []*Sig) bool {
	return slices.EqualFunc(p, q, func(a, b *Sig) bool { return a.Meet(b) != None })
}

func concat(p, q []*Sig) []*Sig {
	switch {
	case len(p) == 0:
		return q
	case len(q) == 0:
		return p
	case p[0] == None || q[0] == None:
		return nothing(len(p) + len(q))
	}
	return slices.Concat(p, q)
}

func restrict(p []*Sig, column int, set []*Sig) []*Sig {
	if len(set) != 1 {
		return nil
	}
	narrowed := p[column].Meet(set[0])
	switch narrowed {
	case p[column]:
		return p
	case None:
		return nothing(len(p))
	}
	p = slices.Clone(p)
	p[column] = narrowed
	return p
}

var nones = slices.Repeat([]*Sig{None}, 8)

// nothing is the product that holds no tuple.
func nothing(arity int) []*Sig {
	if arity <= len(nones) {
		return nones[:arity:arity]
	}
	return slices.Repeat(nones[:1], arity)
}
