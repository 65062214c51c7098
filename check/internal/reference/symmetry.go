package reference

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// No formula can name an atom of a declared signature. So renaming such atoms turns an instance into an
// instance, and it is enough to look for one of each family of renamings. This file does so in three
// steps, each of which renames only what the steps before it have left free. None removes a constraint.

// reserve renames the atoms of an exact signature to be known ones.
// Below a signature whose order is fixed that freedom is spent, and the solver chooses the members.
func (e *encoder) reserve(sig *model.Sig) {
	size, certain := e.sizes[sig], matrix{arity: 1}
	_, ordered := e.orders[sig]
	for _, child := range sig.Children {
		if ordered {
			e.forgetOrders(child)
			continue
		}
		e.reserve(child)
		certain = e.union(certain, e.certain[child])
	}
	e.certain[sig] = certain
	exact := size.exactly && !sig.Var
	if !exact && sig.Parent != model.Univ {
		return
	}
	own := e.newAtoms(size.atoms - len(certain.cells))
	if e.possible[sig] = e.union(certain, own); exact {
		e.certain[sig] = e.possible[sig]
	}
	if !ordered {
		e.classes = append(e.classes, own)
	}
}

func (e *encoder) forgetOrders(sig *model.Sig) {
	delete(e.orders, sig)
	e.certain[sig] = matrix{arity: 1}
	for _, child := range sig.Children {
		e.forgetOrders(child)
	}
}

// order is a pair of fields that, in every instance, put all the atoms of a signature in a line.
type order struct{ first, next *model.Field }

// findOrders recognises `one sig O { first: set S, next: S -> S } { pred/totalOrder[S, first, next] }`,
// where nothing is `var` and S has an exact scope.
func (e *encoder) findOrders() {
	e.orders = map[*model.Sig]order{}
	for _, module := range e.model.Modules {
		for _, fact := range module.Facts {
			holder, body := fact.Sig, fact.Body
			for body.Op == model.And && len(body.Args) == 1 {
				body = body.Args[0]
			}
			if holder == nil || holder.Mult != ast.MultOne || holder.Var || len(holder.Fields) != 2 || body.Op != model.TotalOrder {
				continue
			}
			sig, first, next := body.Args[0].Sig, holder.Fields[0], holder.Fields[1]
			isSig := func(x *model.Expr) bool { return x.Op == model.SigRef && x.Sig == sig }
			reads := func(x *model.Expr, field *model.Field) bool {
				return x.Op == model.Join && x.Args[1].Op == model.FieldRef && x.Args[1].Field == field && !field.Var &&
					(x.Args[0].Op == model.VarRef || x.Args[0].Op == model.SigRef && x.Args[0].Sig == holder)
			}
			if !isSig(body.Args[0]) || !reads(body.Args[1], first) || !reads(body.Args[2], next) ||
				!isSig(first.Bound) || next.Bound.Op != model.Product || !isSig(next.Bound.Args[0]) || !isSig(next.Bound.Args[1]) {
				continue
			}
			if size := e.sizes[sig]; size.exactly && size.atoms > 0 && !sig.Var && !sig.Builtin && !sig.Enum && !e.options.NoSymmetry {
				e.orders[sig] = order{first, next}
			}
		}
	}
}

// fixOrders renames the atoms of an ordered signature to follow the order.
// An enumeration is another matter: the language says that it is ordered as it is written.
func (e *encoder) fixOrders() {
	fix := func(o order) {
		holder, atoms := e.sig(o.first.Owner, 0), e.certain[o.first.Bound.Sig].cells
		next := matrix{arity: 2}
		for i := 1; i < len(atoms); i++ {
			next.cells = append(next.cells, cell{atoms[i-1].tuple*e.base + atoms[i].tuple, yes})
		}
		e.fields[o.first] = e.inEachState(false, func() matrix { return e.product(holder, matrix{1, atoms[:min(1, len(atoms))]}) })
		e.fields[o.next] = e.inEachState(false, func() matrix { return e.product(holder, next) })
	}
	for _, sig := range e.model.Sigs {
		if o, ordered := e.orders[sig]; ordered {
			fix(o)
		}
	}
	for _, o := range e.model.EnumOrders() {
		fix(order{o.First, o.Next})
	}
}

// comparedCells is how much of a comparison is written. Any start of it is as sound as the whole.
const comparedCells = 100

// preferLeastRenaming reads the witnesses, signatures and fields as one word of bits. Among the
// renamings within classes one has the least word, so no exchange of two atoms makes that word less.
func (e *encoder) preferLeastRenaming() {
	word := slices.Clone(e.witnesses)
	for state := range e.steps {
		for _, sig := range e.model.Sigs {
			if state == 0 || sig.Var {
				word = append(word, e.sig(sig, state))
			}
		}
		for _, sig := range e.model.Sigs {
			for _, field := range sig.Fields {
				if state == 0 || field.Var {
					word = append(word, e.fields[field][state])
				}
			}
		}
	}
	for _, class := range e.classes {
		for i := 1; i < len(class.cells); i++ {
			e.requireNoGain(word, class.cells[i-1].tuple, class.cells[i].tuple)
		}
	}
}

// requireNoGain says that exchanging two atoms does not make the word less, where true is less than false.
func (e *encoder) requireNoGain(word []matrix, a, b int) {
	same, compared := yes, 0
	for _, m := range word {
		exchanged := func(tuple int) (other int) {
			for column, place := 0, 1; column < m.arity; column, place = column+1, place*e.base {
				switch atom := tuple / place % e.base; atom {
				case a:
					other += b * place
				case b:
					other += a * place
				default:
					other += atom * place
				}
			}
			return other
		}
		var earlier []int // of each two tuples that change places
		for _, c := range m.cells {
			if other := exchanged(c.tuple); other != c.tuple {
				earlier = append(earlier, min(c.tuple, other))
			}
		}
		slices.Sort(earlier)
		for _, tuple := range slices.Compact(earlier) {
			is, becomes := m.has(tuple), m.has(exchanged(tuple))
			e.require(e.any(-same, is, -becomes))
			if same, compared = e.and(same, e.implies(is, becomes)), compared+1; compared == comparedCells {
				return
			}
		}
	}
}
