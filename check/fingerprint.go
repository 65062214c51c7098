package check

import (
	"crypto/rand"
	"crypto/sha256"
	"slices"
	"sync"

	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/source"
	"temper/translate"
)

// Fingerprint is equal for two commands only if they have the same answer under the same Options.
// It covers all that the checker is given but positions, comments, other commands and the
// functions and assertions that the command does not reach.
func Fingerprint(m *model.Model, command *model.Command) [32]byte {
	return Fingerprinter(m)(command)
}

// Fingerprinter is Fingerprint for many commands, and reads the declarations and facts only once.
func Fingerprinter(m *model.Model) func(*model.Command) [32]byte {
	var common *outline
	var digest [32]byte
	return func(command *model.Command) (fingerprint [32]byte) {
		err := contain(func() error {
			if common == nil {
				common = outlineOf(m)
				digest = sha256.Sum256(common.bytes)
			}
			own := outline{bytes: slices.Clone(digest[:]), numbers: map[any]int{}, before: common}
			own.add(command)
			fingerprint = sha256.Sum256(own.bytes)
			return nil
		})
		if err != nil {
			return sha256.Sum256([]byte(rand.Text())) // equal to no other, so nothing is kept
		}
		return fingerprint
	}
}

// Carry restates a result over a command with the same Fingerprint.
func Carry(r Result, m *model.Model, command *model.Command) Result {
	old := r.Problem
	if old != nil {
		// It succeeded for the other command, and so it does for this one.
		r.Problem, _ = translate.Problem(m, command)
	}
	outlines := sync.OnceValues(func() (before, after *outline) {
		if old == nil {
			return &outline{}, &outline{}
		}
		return outlineOfProblem(old), outlineOfProblem(r.Problem)
	})
	move := func(d *source.Diagnostic) *source.Diagnostic {
		if d == nil {
			return nil
		}
		before, after := outlines()
		moved := &source.Diagnostic{Span: command.Span, Severity: d.Severity, Code: d.Code, Message: d.Message}
		if i := slices.Index(before.spans, d.Span); i >= 0 && d.Span.File != nil {
			moved.Span = after.spans[i]
		}
		return moved
	}
	r.Err, r.NoProof = move(r.Err), move(r.NoProof)
	if r.Instance != nil {
		these, those := declaredIn(old), declaredIn(r.Problem)
		twins := make(map[any]any, len(these))
		for i, object := range these {
			twins[object] = those[i]
		}
		r.Instance = restate(r.Instance, func(object any) any {
			if twin, listed := twins[object]; listed {
				return twin
			}
			before, after := outlines()
			if number, met := before.numbers[object]; met {
				return after.objects[number]
			}
			return nil
		})
	}
	return r
}

// declaredIn lists what an instance usually names, in an order that the fingerprint settles. Carry
// runs on a keystroke, and this takes a small part of the time of an outline.
func declaredIn(problem *model.Problem) []any {
	objects := []any{model.Univ, model.None, model.Int, model.SeqInt, model.String}
	for _, sig := range problem.Model.Sigs {
		objects = append(objects, sig)
		for _, field := range sig.Fields {
			objects = append(objects, field)
		}
	}
	formulas := []*model.Expr{problem.Goal}
	for _, fact := range problem.Facts {
		formulas = append(formulas, fact.Formula)
	}
	met := map[*model.Expr]bool{} // translated formulas share their parts
	var enter func(*model.Expr) bool
	enter = func(e *model.Expr) bool {
		if met[e] {
			return false
		}
		met[e] = true
		for _, decl := range e.Decls {
			for _, v := range decl.Vars {
				objects = append(objects, v)
			}
		}
		if e.Op == model.Call {
			model.Walk(e.Func.Body, enter)
		}
		return true
	}
	for _, formula := range formulas {
		model.Walk(formula, enter)
	}
	return objects
}

// outlineOfProblem also has the variables that the embedding makes.
func outlineOfProblem(problem *model.Problem) *outline {
	o := outlineOf(problem.Model)
	o.add(problem.Command, problem)
	return o
}

func restate(old *instance.Instance, twin func(any) any) *instance.Instance {
	in := *old
	in.Atoms, in.Witnesses, in.States = slices.Clone(old.Atoms), nil, nil
	in.Scopes = rekeyed(old.Scopes, twin)
	for i, atom := range in.Atoms {
		if atom.Sig != nil {
			in.Atoms[i].Sig = twin(atom.Sig).(*model.Sig)
		}
	}
	for _, witness := range old.Witnesses {
		// An instance that was found by asking for more, such as an event, has witnesses for that too.
		if witness.Var, _ = twin(witness.Var).(*model.Var); witness.Var != nil {
			in.Witnesses = append(in.Witnesses, witness)
		}
	}
	for _, state := range old.States {
		in.States = append(in.States, instance.State{Sigs: rekeyed(state.Sigs, twin), Fields: rekeyed(state.Fields, twin)})
	}
	return &in
}

func rekeyed[K comparable, V any](old map[K]V, twin func(any) any) map[K]V {
	values := make(map[K]V, len(old))
	for key, value := range old {
		values[twin(key).(K)] = value
	}
	return values
}
