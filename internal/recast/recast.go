// Package recast restates the paper's traces, and formulas about them, in Alloy 6's time, so that
// the evaluator can read a formula in any state as the user wrote it.
package recast

import (
	"maps"
	"slices"

	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/timeline"
)

// Trace is an instance in which only a signature for the current state varies.
type Trace struct {
	Instance  *instance.Instance
	Ends      bool // the paper's trace has no loop; Instance has one all the same
	*Rewriter      // for letters and stateless reads; spans stay as they are
}

var operatorOfLetter = map[model.Op]model.Op{
	model.LetterX: model.After, model.LetterG: model.Always, model.LetterF: model.Eventually,
	model.LetterU: model.Until, model.LetterR: model.Releases,
}

// Of recasts an instance of a model that opens `trace`, whose states are those of line.
func Of(m *model.Model, original *instance.Instance, line *timeline.Line) Trace {
	now := &model.Sig{Var: true, Type: line.Sig.Type, Supersets: []*model.Sig{line.Sig}}
	whole, in := original.States[0], *original
	in.States, in.Loop, in.Temporal = nil, line.Loop, true
	for _, atom := range line.Atoms {
		sigs := maps.Clone(whole.Sigs)
		sigs[now] = instance.Relation{Arity: 1, Tuples: []instance.Tuple{{atom}}}
		in.States = append(in.States, instance.State{Sigs: sigs, Fields: whole.Fields})
	}
	ends := in.Loop == timeline.NoLoop
	if ends {
		in.Loop = len(in.States) - 1
	}
	return Trace{&in, ends, NewRewriter(m, func(e *model.Expr) {
		switch {
		case e.Op.IsLetter():
			e.Op = operatorOfLetter[e.Op]
		case e.IsStatelessRead():
			e.Op, e.Args = model.Join, []*model.Expr{
				{Op: model.FieldRef, Field: e.Field, Type: e.Field.Type}, {Op: model.SigRef, Sig: now, Type: now.Type},
			}
			if e.Field.Idiom == model.GlobalState {
				slices.Reverse(e.Args)
			}
		}
	})}
}
