package logic

import (
	"temper/internal/model"
	"temper/internal/shortcut"
)

// manyBindings is the number from which one body over chosen atoms beats a body for each binding.
const manyBindings = 12

// worthChoosing reports whether a quantifier has several variables, all single atoms of declared signatures, with many bindings between them.
func (l *Lowerer) worthChoosing(e *model.Expr) bool {
	if !l.may(shortcut.ChosenAtoms) || higherOrder(e) {
		return false
	}
	variables, bindings := 0, 1
	for _, decl := range e.Decls {
		atoms := 0
		for _, columns := range decl.Bound.Type.Products {
			if columns[0].Builtin {
				return false
			}
			atoms += len(l.options.Possible[columns[0]])
		}
		for range decl.Vars {
			variables, bindings = variables+1, min(bindings*atoms, manyBindings)
		}
	}
	return variables > 1 && bindings == manyBindings && !l.computes(e)
}

// computes reports whether a quantifier has arithmetic in it, which its bindings share or fold away, and chosen atoms cannot.
func (l *Lowerer) computes(e *model.Expr) bool {
	found, known := l.arithmetic[e]
	if !known {
		model.Reach(func(part *model.Expr) {
			_, is := arithmeticOps[part.Op]
			found = found || is || part.Op == model.Cardinality || part.Op == model.Sum || model.Less <= part.Op && part.Op <= model.GreaterEqual
		}, e)
		l.arithmetic[e] = found
	}
	return found
}

// chosenAtom is a variable that the solver binds, under a guard that makes it one atom.
func (l *Lowerer) chosenAtom(slot int) *Term {
	t := l.term(Label{Op: Variable, Arity: 1, N: slot, Text: "chosen"})
	l.setKeys(t, 1)
	return t
}
