package reference

import (
	"math/bits"
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// universe numbers the atoms, and holds the relations that the solver chooses.
type universe struct {
	atoms, base           int // base is that of the numbers that stand for tuples
	firstInt, firstString int
	width                 int    // of arithmetic
	numerals              matrix // the atoms that stand for numbers: those of Int, but in a claim with wider arithmetic

	certain, possible map[*model.Sig]matrix
	orders            map[*model.Sig]order
	classes           []matrix // sets of atoms that nothing tells apart

	sigs   map[*model.Sig][]matrix // by state
	fields map[*model.Field][]matrix
}

// declare makes the signatures and fields, and requires what their declarations and the scope say.
func (e *encoder) declare() {
	e.certain, e.possible = map[*model.Sig]matrix{}, map[*model.Sig]matrix{}
	e.sigs, e.fields = map[*model.Sig][]matrix{}, map[*model.Field][]matrix{}
	e.findOrders()
	e.layOut()
	var places []matrix
	for _, sig := range e.model.Sigs {
		places = append(places, e.declareSig(sig))
		for _, field := range sig.Fields {
			e.fields[field] = e.inEachState(field.Var, func() matrix { return e.unknown(e.ofType(field.Type, e.possibleIn)) })
		}
	}
	// An atom has one most specific signature, the same in all the states where it exists.
	for atom := range e.firstInt {
		var homes []lit
		for _, place := range places {
			homes = append(homes, place.has(atom))
		}
		e.require(e.counted(ast.MultLone, homes))
	}
	e.fixOrders()
	for _, sig := range e.model.Sigs {
		for _, field := range sig.Fields {
			e.declareField(field)
		}
	}
}

func (e *encoder) newAtoms(count int) matrix {
	if e.atoms+count > maxAtoms {
		refuse("too large: the scope has more than %d atoms", maxAtoms)
	}
	set := matrix{arity: 1}
	for range count {
		set.cells, e.atoms = append(set.cells, cell{e.atoms, yes}), e.atoms+1
	}
	return set
}

// layOut gives each top-level signature as many atoms as its scope.
func (e *encoder) layOut() {
	e.base = maxAtoms
	for _, sig := range e.model.Sigs {
		if sig.Parent == model.Univ {
			e.reserve(sig)
		}
	}
	e.firstInt = e.atoms
	integers := e.newAtoms(1 << e.bitWidth / 2 * 2)
	e.firstString = e.atoms
	e.possible[model.String] = e.newAtoms(len(e.strings))
	e.possible[model.Int], e.numerals = integers, integers
	e.possible[model.SeqInt] = matrix{1, integers.cells[len(integers.cells)/2:][:e.maxSeq]}
	e.possible[model.None] = matrix{arity: 1}
	e.base, e.width = max(e.atoms, 1), e.bitWidth
	if e.width == 0 { // numbers are then wide enough to count the atoms
		e.width = bits.Len(uint(e.base)) + 1
	}
	e.possible[model.Univ] = e.union(integers, e.possible[model.String])
	for _, sig := range e.model.Sigs {
		if sig.Parent == model.Univ {
			e.possible[model.Univ] = e.union(e.possible[model.Univ], e.possible[sig])
		}
		// A child may have the atoms of its parent that are not set aside for another.
		spare := e.possible[sig]
		for _, child := range sig.Children {
			spare = e.difference(spare, e.certain[child])
		}
		for _, child := range sig.Children {
			if e.possible[child] = e.certain[child]; len(e.certain[child].cells) < e.sizes[child].atoms {
				e.possible[child] = e.union(spare, e.certain[child])
			}
		}
	}
}

// ofType is the relation that a type stands for, given the atoms of each signature.
func (e *encoder) ofType(t model.Type, atoms func(*model.Sig) matrix) matrix {
	tuples := matrix{arity: t.Arity()}
	for _, columns := range t.Products {
		product := atoms(columns[0])
		for _, column := range columns[1:] {
			product = e.product(product, atoms(column))
		}
		tuples = e.union(tuples, product)
	}
	return tuples
}

func (e *encoder) possibleIn(sig *model.Sig) matrix { return e.possible[sig] }

func (e *encoder) inEachState(varies bool, value func() matrix) []matrix {
	values := slices.Repeat([]matrix{value()}, e.steps)
	for state := 1; varies && state < e.steps; state++ {
		values[state] = value()
	}
	return values
}

func (e *encoder) sig(sig *model.Sig, state int) matrix {
	switch {
	case sig == model.Univ:
		tops := slices.DeleteFunc(slices.Clone(e.model.Sigs), func(sig *model.Sig) bool { return sig.Parent != model.Univ })
		return e.unionOf(append(tops, model.Int, model.String), state)
	case sig.Builtin:
		return e.possible[sig]
	case sig.EqualsSupersets:
		return e.unionOf(sig.Supersets, state)
	case e.sigs[sig] == nil:
		possible := e.possible[sig]
		if sig.IsSubset() {
			possible = e.ofType(sig.Type, e.possibleIn)
		}
		e.sigs[sig] = e.inEachState(sig.Var, func() matrix {
			return e.union(e.unknown(e.difference(possible, e.certain[sig])), e.certain[sig])
		})
	}
	return e.sigs[sig][state]
}

func (e *encoder) unionOf(sigs []*model.Sig, state int) matrix {
	var cells []cell
	for _, sig := range sigs {
		cells = append(cells, e.sig(sig, state).cells...)
	}
	return e.gather(1, cells)
}

// declareSig returns the atoms that in some state are in sig and in none of its children.
func (e *encoder) declareSig(sig *model.Sig) (own matrix) {
	own, ever := matrix{arity: 1}, matrix{arity: 1}
	for state := range e.steps {
		atoms, children := e.sig(sig, state), e.unionOf(sig.Children, state)
		e.require(e.counted(sig.Mult, atoms.lits()))
		if sig.IsSubset() {
			e.require(e.subset(atoms, e.unionOf(sig.Supersets, state)))
			continue
		}
		e.require(e.subset(children, atoms))
		if sig.Abstract && len(sig.Children) > 0 {
			e.require(e.subset(atoms, children))
		} else {
			own = e.union(own, e.difference(atoms, children))
		}
		if e.sizes[sig].exactly {
			e.require(e.atLeast(e.sizes[sig].atoms, atoms.lits()))
		}
		ever = e.union(ever, atoms)
	}
	if !sig.Var || sig.Mult != ast.MultOne { // a `var one sig` may be another atom in each state, whatever its scope
		e.require(-e.atLeast(e.sizes[sig].atoms+1, ever.lits()))
	}
	return own
}

func (e *encoder) declareField(field *model.Field) {
	owner, bound := e.compile(sigRef(field.Owner), nil), e.compile(field.Bound, nil)
	for _, at := range e.moments(bound.past) {
		value, owners := e.fields[field][at.state], e.sig(field.Owner, at.state)
		typed := e.ofType(field.Type, func(sig *model.Sig) matrix { return e.sig(sig, at.state) })
		conditions := []lit{e.subset(value, typed), e.subset(e.firstColumn(value), owners), e.every(owners, func(atom int) lit {
			env := e.bindAtom(nil, field.Owner.This, atom)
			if field.Owner.Var && field.Owner.Mult == ast.MultOne { // `this` follows the signature under a prime
				env = e.bindExpression(nil, field.Owner.This, owner, nil)
			}
			row, limit := e.image(value, atom, 1), e.set(bound, env, at)
			if field.Defined {
				return e.and(-limit.overflow, e.equal(row, limit.rows))
			}
			return e.and(-limit.overflow, e.conforms(row, field.Mult, bound, env, at))
		})}
		for _, other := range field.DisjointFrom {
			conditions = append(conditions, e.apart(value, e.fields[other][at.state]))
		}
		if field.DisjointSets {
			byValue := e.rotated(value, value.arity-1)
			conditions = append(conditions, e.every(e.join(owners, value), func(tuple int) lit {
				return e.counted(ast.MultLone, e.image(byValue, tuple, value.arity-1).lits())
			}))
		}
		e.require(e.implies(e.visited(at), e.all(conditions...)))
	}
}
