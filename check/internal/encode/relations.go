package encode

import (
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/shortcut"
)

// relations are the matrices of what the solver chooses, each made when it is first read.
type relations struct {
	// An atom belongs for good to at most one most specific signature: its home. Only its existence may vary.
	homes    map[*model.Sig]matrix.Matrix
	values   map[relationKey]*relation
	bounding map[relationKey]bool // fields whose bounds are being encoded
}

// relationKey names a *model.Sig, *model.Field or *logic.Skolem in a state; if it does not vary, in state 0.
type relationKey struct {
	of    any
	state int
}

type relation struct {
	matrix.Matrix
	fixed int // the circuit's count of fixed nodes when the cells were last simplified
}

func newRelations() relations {
	return relations{homes: map[*model.Sig]matrix.Matrix{}, values: map[relationKey]*relation{}, bounding: map[relationKey]bool{}}
}

// relation finds or makes a matrix, and drops the tuples that requirements have ruled out since.
func (e *Encoder) relation(key relationKey, build func() matrix.Matrix) matrix.Matrix {
	r := e.values[key]
	if r == nil {
		built := build()
		if r = e.values[key]; r == nil { // a field whose bound reads the field has been made meanwhile
			r = &relation{Matrix: built}
			e.values[key] = r
		}
	}
	if r.fixed != e.Circuit.Fixed() {
		if slices.ContainsFunc(r.Cells, func(cell matrix.Cell) bool { return e.Circuit.Known(cell.Lit) != cell.Lit }) {
			r.Matrix = e.algebra.Map(r.Matrix, func(cell matrix.Cell) circuit.Lit { return e.Circuit.Known(cell.Lit) })
		}
		r.fixed = e.Circuit.Fixed()
	}
	return r.Matrix
}

func atomSet(atoms ...int) matrix.Matrix {
	m := matrix.Matrix{Arity: 1, Cells: make([]matrix.Cell, 0, len(atoms))}
	for _, atom := range atoms {
		m.Put(matrix.Key(atom), circuit.True)
	}
	return m
}

// chosenFrom is a relation that may have any of the tuples that upper may have.
func (e *Encoder) chosenFrom(upper matrix.Matrix) matrix.Matrix {
	return e.algebra.Map(upper, func(cell matrix.Cell) circuit.Lit {
		if e.Circuit.Known(cell.Lit) == circuit.False {
			return circuit.False
		}
		return e.input()
	})
}

// placeAtoms gives each atom its choice of homes, and keeps each signature within its scope.
func (e *Encoder) placeAtoms() {
	options := make([][]*model.Sig, e.universe.FirstInt)
	certain := make([]bool, e.universe.FirstInt)
	for _, sig := range e.problem.Model.Sigs {
		e.homes[sig] = matrix.Matrix{Arity: 1}
		for _, atom := range e.universe.Certain[sig] {
			certain[atom] = true
		}
		if !sig.Abstract || len(sig.Children) == 0 {
			for _, atom := range e.universe.Spare(sig) {
				options[atom] = append(options[atom], sig)
			}
		}
	}
	for atom, sigs := range options {
		e.spend(len(sigs))
		lits := make([]circuit.Lit, len(sigs))
		for i, sig := range sigs {
			// An atom that can come and go needs no further choice of whether it exists, unless a scope counts it.
			if len(sigs) > 1 || !certain[atom] && (!comesAndGoes(sig) || e.counted(sig)) || !e.may(shortcut.ImpliedHomes) {
				lits[i] = e.input()
			}
			home := e.homes[sig]
			home.Put(matrix.Key(atom), lits[i])
			e.homes[sig] = home
		}
		e.require(e.Circuit.AtMostOne(lits))
		if certain[atom] {
			e.require(e.Circuit.Any(lits...))
		}
	}
	for _, sig := range e.problem.Model.Sigs {
		if size := e.sizeLimit(sig); size < len(e.universe.Possible[sig]) {
			e.require(e.atLeast(e.everIn(sig).Lits(), size+1).Not())
		}
	}
}

// sizeLimit is the most atoms that a signature has over all states.
func (e *Encoder) sizeLimit(sig *model.Sig) int {
	if sig.Var && sig.Mult == ast.MultOne { // the Analyzer lets it be another atom in each state, whatever its scope
		return len(e.universe.Possible[sig])
	}
	return e.universe.Sizes[sig].Size
}

// counted reports whether a signature, or one that it extends, has more possible atoms than its scope.
func (e *Encoder) counted(sig *model.Sig) bool {
	return sig != model.Univ && (e.sizeLimit(sig) < len(e.universe.Possible[sig]) || e.counted(sig.Parent))
}

// comesAndGoes reports whether atoms at home in sig may exist in some states only.
func comesAndGoes(sig *model.Sig) bool {
	return sig == model.Univ || sig.Var && comesAndGoes(sig.Parent)
}

func (e *Encoder) everIn(sig *model.Sig) matrix.Matrix {
	parts := []matrix.Matrix{e.homes[sig]}
	for _, child := range sig.Children {
		parts = append(parts, e.everIn(child))
	}
	return e.algebra.UnionAll(parts)
}

func (e *Encoder) sigAt(sig *model.Sig, state int) matrix.Matrix {
	return e.value(e.lowered.Sig(sig), moment{state: state})
}

func (e *Encoder) sig(sig *model.Sig, state int) matrix.Matrix {
	return e.relation(relationKey{sig, state}, func() matrix.Matrix {
		switch {
		case sig == model.Univ:
			return e.existing(state)
		case sig.Builtin:
			return atomSet(e.universe.Possible[sig]...)
		case sig.IsSubset():
			upper := matrix.Matrix{Arity: 1}
			for _, superset := range sig.Supersets {
				upper = e.algebra.Union(upper, matrix.Support(e.sigAt(superset, state)))
			}
			return e.chosenFrom(upper)
		}
		m := e.homes[sig]
		if comesAndGoes(sig) {
			m = e.algebra.Intersection(m, e.chosenFrom(m))
		}
		parts := []matrix.Matrix{atomSet(e.universe.Certain[sig]...), m}
		for _, child := range sig.Children {
			parts = append(parts, e.sigAt(child, state))
		}
		return e.algebra.UnionAll(parts)
	})
}

func (e *Encoder) existing(state int) matrix.Matrix {
	parts := []matrix.Matrix{e.sig(model.Int, 0), e.sig(model.String, 0)}
	for _, sig := range e.problem.Model.Sigs {
		if sig.Parent == model.Univ {
			parts = append(parts, e.sigAt(sig, state))
		}
	}
	return e.algebra.UnionAll(parts)
}

func (e *Encoder) fieldAt(field *model.Field, state int) matrix.Matrix {
	if !field.Var {
		state = 0
	}
	key := relationKey{field, state}
	return e.relation(key, func() matrix.Matrix {
		bound := e.lowered.FieldBounds[field]
		if bound.Looping || bound.Ahead > 0 || e.bounding[key] || !e.may(shortcut.BoundsFromValues) {
			return e.chosenFrom(e.value(e.lowered.Possible(field.Type), moment{}))
		}
		e.bounding[key] = true
		upper := e.declaredTuples(field, bound, state)
		if field.Defined {
			return upper
		}
		return e.chosenFrom(upper)
	})
}

// declaredTuples pairs each owner with the value of the field's bound, which is often far less than its type.
func (e *Encoder) declaredTuples(field *model.Field, bound *logic.Term, state int) matrix.Matrix {
	tuples := matrix.Matrix{Arity: bound.Arity + 1}
	owners := e.sigAt(field.Owner, state)
	for owner := range e.bindings(0, owners) {
		row := e.value(bound, moment{state: state})
		e.spend(len(row.Cells))
		if !field.Defined {
			row = e.sketched(row, len(owners.Cells))
		}
		if !field.Defined && len(tuples.Cells)+len(row.Cells) > maxInputs {
			e.tooLarge("more than %d tuples to choose from", maxInputs)
		}
		for _, cell := range row.Cells {
			present := circuit.True
			if field.Defined {
				present = e.Circuit.And(owner.Lit, cell.Lit)
			}
			tuples.Put(e.algebra.Concat(owner.Key, cell.Key, bound.Arity), present)
		}
	}
	return tuples
}

func (e *Encoder) skolem(skolem *logic.Skolem) matrix.Matrix {
	return e.relation(relationKey{of: skolem}, func() matrix.Matrix {
		return e.chosenFrom(e.value(skolem.Within, moment{}))
	})
}

// declared lists the matrices of the signatures and fields in a state that pass a test of whether they vary.
func (e *Encoder) declared(state int, wanted func(varies bool) bool) []matrix.Matrix {
	var matrices []matrix.Matrix
	for _, sig := range e.problem.Model.Sigs {
		if wanted(e.problem.Model.Varies(sig)) {
			matrices = append(matrices, e.sigAt(sig, state))
		}
		for _, field := range sig.Fields {
			if wanted(field.Var) {
				matrices = append(matrices, e.fieldAt(field, state))
			}
		}
	}
	return matrices
}
