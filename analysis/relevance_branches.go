package analysis

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// isBranching reports whether e is a union or an if-else of relations.
func isBranching(e *model.Expr) bool {
	return e.Op == model.Union || e.Op == model.IfElse && !e.Type.Formula
}

// branches are the last two operands.
func branches(e *model.Expr) []*model.Expr { return e.Args[max(len(e.Args)-2, 0):] }

// checkBranches marks those of the last node of a path whose type has nothing that matters to the nodes around it.
func (in *inspector) checkBranches(path []*model.Expr) {
	e := path[len(path)-1]
	if len(path) > 1 && isBranching(path[len(path)-2]) {
		return // it has been checked with its parent
	}
	in.equated = false
	// Where nothing matters, the operator around it has a warning. A macro's branch may matter in another use.
	if relevant := in.relevantAt(path); relevant.Intersects(e.Type) && path[0].Span.Covers(e.Span) {
		in.markIrrelevant(e, relevant)
	}
}

func (in *inspector) markIrrelevant(e *model.Expr, relevant model.Type) {
	for _, branch := range branches(e) {
		switch {
		case !branch.Type.HasTuple() || !e.Span.Covers(branch.Span):
		case !branch.Type.Intersects(relevant) && in.equated:
			in.add(branch, "irrelevant-branch", "%s is irrelevant here by its type, except perhaps to whether the two sides differ: it is %s, and only %s can match",
				quote(branch.Span), describe(branch.Type), describe(relevant))
		case !branch.Type.Intersects(relevant):
			in.add(branch, "irrelevant-branch", "%s is irrelevant here by its type: it is %s, and only %s matters",
				quote(branch.Span), describe(branch.Type), describe(relevant))
		case isBranching(branch):
			in.markIrrelevant(branch, relevant)
		}
	}
}

// relevantAt is the part of the type of a path's last node that can matter. In doubt, that is all of it.
func (in *inspector) relevantAt(path []*model.Expr) model.Type {
	e := path[len(path)-1]
	if len(path) == 1 {
		return e.Type
	}
	above, parent := path[:len(path)-1], path[len(path)-2]
	if !slices.Contains(branches(parent), e) || slices.ContainsFunc(parent.Args, func(arg *model.Expr) bool { return arg.Type.IsBad() }) {
		return e.Type
	}
	first, last := branches(parent)[0], parent.Args[len(parent.Args)-1]
	var forFirst, forLast model.Type
	switch parent.Op {
	case model.Equal, model.In:
		in.equated = in.equated || parent.Op == model.Equal
		forFirst, forLast = comparedTypes(parent.Op, first.Type, last.Type)
	case model.Let:
		if e == first {
			return in.relevantToUses(above)
		}
		return in.relevantAt(above)
	case model.Prime:
		return in.relevantAt(above)
	case model.Product:
		if hasMultiplicity(parent) {
			return e.Type
		}
		fallthrough
	case model.Union, model.IfElse, model.Intersection, model.Difference, model.Join, model.Domain, model.Range, model.Transpose:
		forFirst, forLast = relevantParts(parent.Op, in.relevantAt(above), first.Type, last.Type)
	default:
		return e.Type
	}
	if e == last {
		return forLast
	}
	return forFirst
}

// hasMultiplicity reports whether a product demands something of each tuple of one side.
func hasMultiplicity(e *model.Expr) bool {
	counts := func(mult ast.Mult) bool { return mult != ast.MultNone && mult != ast.MultSet }
	return e.Op == model.Product && (counts(e.Left) || counts(e.Right) || slices.ContainsFunc(e.Args, hasMultiplicity))
}

// relevance is what relevantToUses has found for a name.
type relevance struct {
	model.Type
	equated bool
}

// relevantToUses is what matters to any use of the name that the last node of a path, a `let`, binds.
func (in *inspector) relevantToUses(path []*model.Expr) (relevant model.Type) {
	let := path[len(path)-1]
	if known, ok := in.relevantToName[let]; ok {
		in.equated = in.equated || known.equated
		return known.Type
	}
	var walk func(path []*model.Expr, e *model.Expr)
	walk = func(path []*model.Expr, e *model.Expr) {
		if path = append(path, e); e.Op == model.VarRef && e.Var == let.Var {
			relevant = relevant.Merge(in.relevantAt(path))
		}
		for _, decl := range e.Decls {
			walk(path, decl.Bound)
		}
		for _, arg := range e.Args {
			walk(path, arg)
		}
	}
	if walk(slices.Clone(path), let.Args[1]); relevant.IsBad() {
		relevant = let.Args[0].Type
	}
	if in.relevantToName == nil {
		in.relevantToName = map[*model.Expr]relevance{}
	}
	in.relevantToName[let] = relevance{relevant, in.equated}
	return relevant
}
