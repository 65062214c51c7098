package relax

import (
	"slices"
	"strings"

	"temper/analysis"
	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/source"
)

// Spill is an `iden`, a `*r` or a `univ` whose atoms all count, those of other types too.
type Spill struct {
	*model.Expr
	meant model.Type // the atoms that it seems to be about
}

// Spills finds those in some formulas. One that a join or an intersection trims is none.
func Spills(m *model.Model, formulas ...*model.Expr) []Spill {
	f := spillFinder{seen: map[*model.Expr]bool{}}
	for _, sig := range m.Sigs {
		if sig.Parent == model.Univ && !sig.Meta && !recast.IsLibrary(m, sig.Module) {
			f.declared = f.declared.Merge(sig.Type)
		}
	}
	for _, formula := range formulas {
		f.visit(formula, false, model.Type{})
	}
	return f.found
}

type spillFinder struct {
	declared model.Type
	seen     map[*model.Expr]bool
	found    []Spill
}

// visit is told whether each tuple of e counts, and the type of what e is compared with.
func (f *spillFinder) visit(e *model.Expr, counts bool, beside model.Type) {
	if f.seen[e] {
		return
	}
	f.seen[e] = true
	for _, decl := range e.Decls {
		f.visit(decl.Bound, true, model.Type{})
	}
	if counts && isUsers(e.Span) && (e.Op == model.Iden || e.Op == model.ReflexiveClosure || e.Op == model.SigRef && e.Sig == model.Univ) {
		f.add(e, beside)
	}
	for i, arg := range e.Args {
		switch e.Op {
		case model.In, model.Equal:
			f.visit(arg, i == 0 || e.Op == model.Equal, e.Args[1-i].Type)
		case model.Union, model.Transpose, model.IfElse, model.Prime, model.Difference:
			f.visit(arg, counts && (i == 0 || e.Op != model.Difference), beside)
		case model.Let:
			f.visit(arg, counts || i == 0, beside)
		default:
			f.visit(arg, e.Type.Formula || e.Op == model.Cardinality || e.Op == model.Call, model.Type{})
		}
	}
	if e.Op == model.Call {
		f.visit(e.Func.Body, counts, beside)
	}
}

func (f *spillFinder) add(e *model.Expr, beside model.Type) {
	candidates := []model.Type{beside, f.declared}
	if e.Op == model.ReflexiveClosure {
		candidates = []model.Type{beside, e.Args[0].Type, f.declared}
	}
	for _, candidate := range candidates {
		var meant model.Type
		for _, sig := range slices.Concat(candidate.Products...) {
			meant = meant.Merge(sig.Type)
		}
		if meant.HasTuple() && !meant.Intersects(model.Int.Type) {
			if !slices.ContainsFunc(f.found, func(s Spill) bool { return s.Span == e.Span }) {
				f.found = append(f.found, Spill{e, meant})
			}
			return
		}
	}
}

// Trimmed is a problem in which some spills hold only what they seem to be about.
func Trimmed(p *model.Problem, spills []Spill) *model.Problem {
	trim := recast.NewRewriter(p.Model, func(e *model.Expr) {
		i := slices.IndexFunc(spills, func(s Spill) bool { return s.Span == e.Span && s.Op == e.Op })
		switch {
		case i < 0:
		case e.Op == model.SigRef:
			*e = model.Expr{Op: model.Difference, Type: e.Type, Span: e.Span, Args: []*model.Expr{new(*e), tree.SigRef(model.Int)}}
		default:
			*e = model.Expr{Op: model.Domain, Type: e.Type, Span: e.Span, Args: []*model.Expr{tree.OfType(spills[i].meant), new(*e)}}
		}
	})
	trimmed := *p
	trimmed.Goal, trimmed.Facts = trim.Rewrite(p.Goal), slices.Clone(p.Facts)
	for i, fact := range p.Facts {
		if !recast.IsLibrary(p.Model, fact.Fact.Module) {
			trimmed.Facts[i].Formula = trim.Rewrite(fact.Formula)
		}
	}
	return &trimmed
}

// Edit writes in the root module what Trimmed makes of a spill.
func (s Spill) Edit(m *model.Model) source.Edit {
	if s.Op == model.SigRef {
		return source.Edit{Span: s.Span, Text: "(univ - Int)"}
	}
	var names []string
	for _, columns := range s.meant.Products {
		names = append(names, analysis.NameOf(m, nil, columns[0]))
	}
	set := strings.Join(names, " + ")
	if len(names) > 1 {
		set = "(" + set + ")"
	}
	return source.Edit{Span: s.Span, Text: "(" + set + " <: " + s.Span.Text() + ")"}
}
