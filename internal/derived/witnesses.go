package derived

import (
	"fmt"
	"slices"
	"strings"

	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/recast"
)

// Witness is the value of a variable that the command asks to exist. Under `always` it has one in each state.
type Witness struct {
	Var   *model.Var
	Name  string // the variable's, with its line if another witness has the same
	Label string // as the Analyzer names a Skolem relation: "$show_c"
	Value Series
}

func (r *reader) witnesses(command *model.Command) []Witness {
	search := &witnessSearch{reader: r}
	for _, w := range r.in.Witnesses {
		if w.InGoal {
			search.found = append(search.found, Witness{Var: w.Var, Value: Series{w.Value}})
		}
	}
	if command != nil && r.in.Temporal && !r.ends {
		search.visit(r.adopt(command.Formula), nil, !command.Check, everyState)
	}
	r.name(search.found, command)
	return search.found
}

// everyState stands for the start of the trace, where an `always` is still to come.
const everyState = -1

type witnessSearch struct {
	*reader
	found []Witness
}

// visit goes through what must be so, given that e has a value in a state.
func (s *witnessSearch) visit(e *model.Expr, env *eval.Env, value bool, state int) {
	is := func(ifTrue, ifFalse model.Op) bool { return value && e.Op == ifTrue || !value && e.Op == ifFalse }
	switch {
	case e.Op == model.Not:
		s.visit(e.Args[0], env, !value, state)
	case is(model.And, model.Or) || e.Op == model.And && len(e.Args) == 1:
		for _, arg := range e.Args {
			s.visit(arg, env, value, state)
		}
	case e.Op == model.Implies && !value:
		s.visit(e.Args[0], env, true, state)
		s.visit(e.Args[1], env, false, state)
	case e.Op == model.Let || recast.CallsUser(s.model, e) && state == everyState:
		if body, inner, err := s.evaluator.Enter(e, env); err == nil && body != nil {
			s.visit(body, inner, value, state)
		}
	case is(model.Always, model.Eventually) && state == everyState:
		for state := range s.in.States {
			s.visit(e.Args[0], env, value, state)
		}
	case is(model.ForSome, model.ForAll) || e.Op == model.ForNo && !value:
		s.choose(e, env, e.Op != model.ForAll, state)
	}
}

// choose finds a binding that gives a quantifier's body a value. The solver's own is tried first.
func (s *witnessSearch) choose(e *model.Expr, env *eval.Env, value bool, state int) {
	var chosen *eval.Env
	_ = s.evaluator.Bindings(e, env, max(state, 0), func(inner *eval.Env) bool { // without one, nothing is shown
		if holds, err := s.evaluator.Holds(e.Args[0], inner, max(state, 0)); err == nil && holds == value {
			chosen = inner
		}
		return chosen == nil
	})
	if chosen == nil {
		return
	}
	for _, decl := range e.Decls {
		for _, v := range decl.Vars {
			if bound, ok := chosen.Lookup(v); ok && state != everyState {
				s.record(v, state, bound)
			}
		}
	}
	s.visit(e.Args[0], chosen, value, state)
}

func (s *witnessSearch) record(v *model.Var, state int, value instance.Relation) {
	i := slices.IndexFunc(s.found, func(w Witness) bool { return w.Var == v })
	if i < 0 {
		i = len(s.found)
		s.found = append(s.found, Witness{Var: v, Value: slices.Repeat(Series{{Arity: value.Arity}}, len(s.in.States))})
	}
	if state < len(s.found[i].Value) && len(s.found[i].Value[state].Tuples) == 0 {
		s.found[i].Value[state] = value
	}
}

func (r *reader) name(witnesses []Witness, command *model.Command) {
	uses, names, labels := map[string]int{}, map[string]int{}, map[string]int{}
	for _, w := range witnesses {
		uses[w.Var.Name]++
	}
	for i := range witnesses {
		w := &witnesses[i]
		w.Name, w.Label = w.Var.Name, "$"+r.qualifier(w.Var, command)+w.Var.Name
		if line, _ := w.Var.NameSpan.Position(); uses[w.Name] > 1 {
			w.Name += fmt.Sprintf(" (line %d)", line)
		}
		if names[w.Name]++; names[w.Name] > 1 {
			w.Name += fmt.Sprintf(" #%d", names[w.Name])
		}
		labels[w.Label]++
		w.Label += strings.Repeat("'", labels[w.Label]-1)
	}
}

// qualifier is the predicate that has a variable, or else the command, if that has a name of the user's.
func (r *reader) qualifier(v *model.Var, command *model.Command) string {
	for _, module := range r.model.Modules {
		for _, f := range module.Funcs {
			if f.Span.Covers(v.NameSpan) && (command == nil || command.Target != model.Object(f)) {
				return f.Name + "_"
			}
		}
	}
	if command == nil || command.Name == "" || strings.Contains(command.Name, "$") {
		return ""
	}
	return command.Name + "_"
}
