package eval_test

import (
	"context"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"testing"

	"temper/analysis"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// fixture is a model with one instance, at bit width 4.
type fixture struct {
	t        testing.TB
	model    *model.Model
	instance *instance.Instance
	options  eval.Options
}

// newFixture takes each state as "A: a b; r: a-b b-a". A relation that a state leaves out keeps its value.
func newFixture(t testing.TB, text string, states ...string) *fixture {
	t.Helper()
	noFiles := func(string) (*syntax.Parsed, error) { return nil, fs.ErrNotExist }
	f := &fixture{t: t, model: analysis.Analyze(syntax.Parse(source.NewFile("model.als", text)), noFiles)}
	if source.HasErrors(f.model.Diagnostics) {
		t.Fatalf("%+v", f.model.Diagnostics)
	}
	f.instance = &instance.Instance{BitWidth: 4, MaxSeq: 3, Temporal: len(states) > 1}
	for n := -8; n < 8; n++ {
		f.instance.Atoms = append(f.instance.Atoms, instance.Atom{Name: strings.Replace(strconv.Itoa(n), "-", "~", 1), Sig: model.Int, Index: n})
	}
	values := map[string]string{}
	for _, description := range states {
		for part := range strings.SplitSeq(description, ";") {
			name, tuples, _ := strings.Cut(part, ":")
			values[strings.TrimSpace(name)] = tuples
		}
		state := instance.State{Sigs: map[*model.Sig]instance.Relation{}, Fields: map[*model.Field]instance.Relation{}}
		for _, sig := range f.model.Sigs {
			state.Sigs[sig] = f.relation(1, values[sig.Name])
			for _, field := range sig.Fields {
				state.Fields[field] = f.relation(field.Type.Arity(), values[field.Name])
			}
		}
		f.instance.States = append(f.instance.States, state)
	}
	return f
}

func (f *fixture) relation(arity int, text string) instance.Relation {
	var tuples []instance.Tuple
	for _, row := range strings.Fields(text) {
		var tuple instance.Tuple
		for name := range strings.SplitSeq(row, "-") {
			tuple = append(tuple, f.atom(name))
		}
		tuples = append(tuples, tuple)
	}
	return instance.NewRelation(arity, tuples)
}

func (f *fixture) atom(name string) int {
	if id := slices.IndexFunc(f.instance.Atoms, func(a instance.Atom) bool { return a.Name == name }); id >= 0 {
		return id
	}
	atom := instance.Atom{Name: name}
	if text, err := strconv.Unquote(name); err == nil {
		atom.Sig, atom.Text = model.String, text
	}
	f.instance.Atoms = append(f.instance.Atoms, atom)
	return len(f.instance.Atoms) - 1
}

func (f *fixture) parse(text string) *model.Expr {
	f.t.Helper()
	e, diagnostics := analysis.Expression(f.model, text, nil)
	if source.HasErrors(diagnostics) {
		f.t.Fatalf("%s: %+v", text, diagnostics)
	}
	return e
}

func (f *fixture) evaluator() *eval.Evaluator {
	return eval.New(context.Background(), f.model, f.instance, f.options)
}

func (f *fixture) show(r instance.Relation) string {
	var rows []string
	for _, tuple := range r.Tuples {
		var names []string
		for _, atom := range tuple {
			names = append(names, f.instance.Atoms[atom].Name)
		}
		rows = append(rows, strings.Join(names, "-"))
	}
	return strings.Join(rows, " ")
}

// wantValues checks expressions in the first state. A negative number is written ~1.
func (f *fixture) wantValues(cases map[string]string) {
	f.t.Helper()
	for text, want := range cases {
		if got, err := f.evaluator().Value(f.parse(text), nil, 0); err != nil || f.show(got) != want {
			f.t.Errorf("%s = {%s}, %v; want {%s}", text, f.show(got), err, want)
		}
	}
}

// want checks that each formula has that truth in the first state.
func (f *fixture) want(truth bool, formulas ...string) {
	f.t.Helper()
	for _, text := range formulas {
		if got, err := f.evaluator().Holds(f.parse(text), nil, 0); err != nil || got != truth {
			f.t.Errorf("%s is %v, %v", text, got, err)
		}
	}
}

// problem has the model's facts, other than appended ones, and its first command.
func (f *fixture) problem() *model.Problem {
	command := f.model.Commands[0]
	p := &model.Problem{Model: f.model, Command: command, Goal: command.Formula}
	for _, fact := range f.model.Root.Facts {
		if fact.Sig == nil {
			p.Facts = append(p.Facts, model.Constraint{Fact: fact, Formula: fact.Body})
		}
	}
	return p
}
