package modelgen_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"temper/check"
	"temper/internal/ast"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/tools/modelgen"
	"temper/translate"
)

// maxChoices limits a model to 2^maxChoices candidate instances for each loop.
const maxChoices = 11

func TestCheckerAgreesWithBruteForce(t *testing.T) {
	for _, style := range modelgen.Styles {
		outcomes := map[check.Outcome]int{}
		for seed, models := uint64(0), setting(t, "TEMPER_SEEDS", 40); models > 0; seed++ {
			m, text := generate(t, seed, modelgen.Options{Style: style, Commands: 12, Tiny: true})
			spaces := spacesOf(m, style)
			if len(spaces[len(spaces)-1].choices) > maxChoices {
				continue
			}
			models--
			noOverflow := seed%4 == 0
			for i, want := range bruteForce(t, m, spaces, eval.Options{NoOverflow: noOverflow}) {
				got, message := decide(m, m.Commands[i], check.Options{NoOverflow: noOverflow})
				outcomes[got.outcome]++
				if got != want {
					t.Errorf("%v %s, but brute force gives %v (noOverflow %v):\n%s", got, message, want, noOverflow, onlyCommand(text, i))
				}
			}
		}
		requireBalance(t, style, outcomes)
	}
}

// bruteForce answers every command by evaluating it on every instance, the shortest traces first.
func bruteForce(t *testing.T, m *model.Model, spaces []*space, o eval.Options) []verdict {
	ctx := context.Background()
	verdicts, problems := make([]verdict, len(m.Commands)), make([]*model.Problem, len(m.Commands))
	for i, c := range m.Commands {
		var err error
		if problems[i], err = translate.Problem(m, c); err != nil {
			t.Fatal(err)
		}
		verdicts[i].outcome = check.Unsat
	}
	facts := *problems[0]
	facts.Goal = model.Formula(model.And, facts.Goal.Span)
	for _, s := range spaces {
		s.each(func(in *instance.Instance) {
			if err := eval.Replay(ctx, &facts, in, o); errors.As(err, new(*eval.Violation)) {
				return
			} else if err != nil {
				t.Fatal(err)
			}
			evaluator := eval.New(ctx, m, in, o)
			for i, problem := range problems {
				if verdicts[i].outcome == check.Sat {
					continue
				}
				holds, err := evaluator.Holds(problem.Goal, nil, 0)
				if err != nil {
					t.Fatalf("%v in %s", err, problem.Goal.Span.Text())
				}
				if holds {
					verdicts[i] = verdict{check.Sat, s.length}
				}
			}
		})
	}
	return verdicts
}

// space is all the ways to fill in the relations of a tiny model, for one length of trace. It makes no
// use of the declarations beyond their types, and leaves it to Replay to discard what breaks them.
type space struct {
	template       instance.Instance
	length, states int
	atoms          map[*model.Sig][]int // by top-level signature
	given, choices []membership
}

// membership puts one tuple in a signature or a field, in one state or in all of them.
type membership struct {
	sig   *model.Sig
	field *model.Field
	tuple instance.Tuple
	state int
}

const everyState = -1

func spacesOf(m *model.Model, style modelgen.Style) (spaces []*space) {
	c := m.Commands[0]
	shortest, longest := 1, 1
	if style == modelgen.Temporal {
		shortest, longest = max(c.MinSteps, 1), c.MaxSteps
	}
	for _, scope := range c.Scopes {
		if m.Trace != nil && scope.Sig == m.Trace.State {
			if longest = scope.Size; scope.Exactly {
				shortest = longest
			}
		}
	}
	for length := shortest; length <= longest; length++ {
		s := &space{length: length, states: 1, atoms: map[*model.Sig][]int{}}
		s.template = instance.Instance{BitWidth: c.BitWidth, Temporal: style == modelgen.Temporal, Scopes: scopesOf(m, c, length)}
		if s.template.Temporal {
			s.states = length
		}
		s.addAtoms(m)
		s.addMemberships(m)
		spaces = append(spaces, s)
	}
	return spaces
}

func scopesOf(m *model.Model, c *model.Command, length int) map[*model.Sig]instance.Scope {
	scopes := map[*model.Sig]instance.Scope{}
	for _, scope := range c.Scopes {
		scopes[scope.Sig] = instance.Scope{Size: scope.Size, Exactly: scope.Exactly || scope.Sig.Exact}
	}
	if m.Trace != nil {
		scopes[m.Trace.State] = instance.Scope{Size: length, Exactly: true}
	}
	for _, sig := range m.Sigs {
		switch single := sig.Mult == ast.MultOne || sig.Mult == ast.MultLone; {
		case !single || sig.IsSubset():
		case !sig.Var:
			scopes[sig] = instance.Scope{Size: 1, Exactly: sig.Mult == ast.MultOne}
		case sig.Parent == model.Univ: // it may be another atom in each state
			scopes[sig] = instance.Scope{Size: c.Overall}
		}
	}
	for _, sig := range m.Sigs { // the only child of an abstract signature without a scope gets what the others leave
		unscoped := slices.DeleteFunc(slices.Clone(sig.Children), func(child *model.Sig) bool { return scopes[child].Size > 0 })
		if sig.Abstract && len(unscoped) == 1 {
			scopes[unscoped[0]] = instance.Scope{Size: scopes[sig].Size - (len(sig.Children) - 1)}
		}
	}
	return scopes
}

func (s *space) addAtoms(m *model.Model) {
	add := func(sig *model.Sig, index int) {
		s.atoms[sig] = append(s.atoms[sig], len(s.template.Atoms))
		s.template.Atoms = append(s.template.Atoms, instance.Atom{Name: fmt.Sprint(sig.Name, index), Sig: sig, Index: index})
	}
	half := 1 << s.template.BitWidth >> 1
	for n := -half; n < half; n++ {
		add(model.Int, n)
	}
	for _, sig := range m.Sigs {
		if sig.Parent == model.Univ {
			for index := range s.template.Scopes[sig].Size {
				add(sig, index)
			}
		}
	}
}

func (s *space) tuplesOf(t model.Type) []instance.Tuple {
	var all []instance.Tuple
	for _, product := range t.Products {
		tuples := []instance.Tuple{nil}
		for _, column := range product {
			for column.Parent != nil && column.Parent != model.Univ {
				column = column.Parent
			}
			var longer []instance.Tuple
			for _, tuple := range tuples {
				for _, atom := range s.atoms[column] {
					longer = append(longer, append(slices.Clone(tuple), atom))
				}
			}
			tuples = longer
		}
		all = append(all, tuples...)
	}
	return instance.NewRelation(t.Arity(), all).Tuples
}

func (s *space) addMemberships(m *model.Model) {
	offer := func(member membership, varies bool) {
		if member.state = everyState; !varies {
			s.choices = append(s.choices, member)
			return
		}
		for member.state = range s.states {
			s.choices = append(s.choices, member)
		}
	}
	for _, sig := range m.Sigs {
		for _, tuple := range s.tuplesOf(sig.Type) {
			if sig.Parent == model.Univ && s.template.Scopes[sig].Exactly {
				s.given = append(s.given, membership{sig: sig, tuple: tuple, state: everyState})
			} else {
				offer(membership{sig: sig, tuple: tuple}, sig.Var || sig.EqualsSupersets || sig.Abstract && len(sig.Children) == 1)
			}
		}
		for _, field := range sig.Fields {
			for _, tuple := range s.tuplesOf(field.Type) {
				// The library's order may as well follow the numbers of the atoms, since everything else is tried.
				if !sig.Module.Builtin {
					offer(membership{field: field, tuple: tuple}, field.Var)
				} else if index := s.template.Atoms[tuple[1]].Index; len(tuple) == 2 && index == 0 || len(tuple) == 3 && tuple[2] == tuple[1]+1 {
					s.given = append(s.given, membership{field: field, tuple: tuple, state: everyState})
				}
			}
		}
	}
}

func (s *space) each(visit func(*instance.Instance)) {
	for chosen := range 1 << len(s.choices) {
		members := slices.Clone(s.given)
		for i, choice := range s.choices {
			if chosen>>i&1 == 1 {
				members = append(members, choice)
			}
		}
		in := s.template
		for state := range s.states {
			in.States = append(in.States, stateOf(members, state))
		}
		for in.Loop = range s.states {
			visit(&in)
		}
	}
}

func stateOf(members []membership, index int) instance.State {
	state := instance.State{Sigs: map[*model.Sig]instance.Relation{}, Fields: map[*model.Field]instance.Relation{}}
	for _, member := range members {
		switch {
		case member.state != everyState && member.state != index:
		case member.sig != nil:
			state.Sigs[member.sig] = instance.NewRelation(1, append(state.Sigs[member.sig].Tuples, member.tuple))
		default:
			state.Fields[member.field] = instance.NewRelation(len(member.tuple), append(state.Fields[member.field].Tuples, member.tuple))
		}
	}
	return state
}
