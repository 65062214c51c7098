package explain

import (
	"slices"
	"strings"

	"temper/explain/internal/tree"
	"temper/internal/eval"
	"temper/internal/model"
	"temper/internal/recast"
)

// maxSimultaneous limits the events named for one step.
const maxSimultaneous = 3

// choice is how plainly a formula picked a call from among others. A frame condition is not picked.
type choice int

const (
	unpicked    choice = iota + 1
	byCondition        // `some` or `implies`
	byCase             // `or` or `else`
)

// event is a call that holds of a step.
type event struct {
	label  string
	step   int
	picked choice

	stutters bool // its predicate says only that things stay as they are
}

// labeller looks for the formula that describes every step, and reads it at each.
type labeller struct {
	*scene
	stepping tree.Finder // what looks at the next state
	best     []event
	score    choice
}

// events names the step that leaves each state.
func (s *scene) events() []string {
	if !s.in.Temporal && s.line == nil {
		return nil
	}
	l := &labeller{scene: s}
	l.stepping = tree.NewFinder(l.looksAhead)
	for _, module := range s.model.Modules {
		for _, fact := range module.Facts {
			if fact.Sig == nil && !recast.IsLibrary(s.model, module) {
				l.search(s.adopt(fact.Body), nil, yes)
			}
		}
	}
	sought := yes
	if s.command.Check {
		sought = no
	}
	l.search(s.adopt(s.command.Formula), nil, sought)
	if l.best == nil || s.ctx.Err() != nil {
		return nil
	}
	labels := make([]string, l.stateCount())
	for step := range labels {
		labels[step] = labelOf(l.best, step)
	}
	return labels
}

// looksAhead reports whether a node itself relates one state to the next.
func (l *labeller) looksAhead(e *model.Expr) bool {
	if e.Op != model.Call || l.line == nil {
		return e.Op == model.Prime || e.Op == model.After
	}
	return l.callsOrder(e, "next") || l.callsOrder(e, "prev") || recast.CallsUser(l.model, e) && len(l.statesGivenTo(e)) > 1
}

func labelOf(events []event, step int) string {
	var labels []string
	for _, e := range events {
		if e.step == step && !slices.Contains(labels, e.label) {
			labels = append(labels, e.label)
		}
	}
	if len(labels) > maxSimultaneous {
		labels = append(labels[:maxSimultaneous], "…")
	}
	return strings.Join(labels, ", ")
}

func (s *scene) stateCount() int {
	if s.line != nil {
		return len(s.line.Atoms)
	}
	return s.length()
}

// search goes through what must be so if e has a value at the start, for formulas about every step.
func (l *labeller) search(e *model.Expr, env *eval.Env, value truth) {
	if !l.stepping.In(e) || l.ctx.Err() != nil {
		return
	}
	switch {
	case e.Op == model.Not:
		l.search(e.Args[0], env, -value)
	case (e.Op == model.And || e.Op == model.Or) && (value != decisive(e.Op) || len(e.Args) == 1):
		for _, arg := range e.Args {
			l.search(arg, env, value)
		}
	case e.Op == model.Implies && value == no:
		l.search(e.Args[0], env, yes)
		l.search(e.Args[1], env, no)
	case e.Op == model.Let || recast.CallsUser(l.model, e):
		if body, inner := l.enter(e, env); body != nil {
			l.search(body, inner, value)
		}
	case e.Op == model.Always && value == yes:
		var found []event
		for step := range l.length() {
			found = append(found, l.taken(e.Args[0], env, place{step, step}, unpicked)...)
		}
		l.consider(found)
	case e.Op == model.ForAll && value == yes:
		l.searchStates(e, env)
	case (e.Op == model.ForAll || e.Op == model.ForSome) && value == decisive(e.Op):
		if inner := l.witness(e, env, 0, value); inner != nil {
			l.search(e.Args[0], inner, value)
		}
	}
}

// searchStates reads `all s: State, ... | body` at each state.
func (l *labeller) searchStates(e *model.Expr, env *eval.Env) {
	variables := tree.Variables(e.Decls)
	i := slices.IndexFunc(variables, func(v *model.Var) bool { return l.isState(v.Type) })
	if i < 0 {
		return
	}
	var found []event
	l.bindings(e, env, 0, func(inner *eval.Env) bool {
		found = append(found, l.taken(e.Args[0], inner, place{step: l.stateOf(tree.VarRef(variables[i]), inner)}, unpicked)...)
		return true
	})
	l.consider(found)
}

// consider keeps the formula that tells most about the steps.
func (l *labeller) consider(events []event) {
	picked, score := map[int]choice{}, choice(0)
	for _, e := range events {
		picked[e.step] = max(picked[e.step], e.picked)
	}
	for _, how := range picked {
		score += how
	}
	if score > l.score {
		l.best, l.score = events, score
	}
}

func (l *labeller) witness(e *model.Expr, env *eval.Env, position int, value truth) (found *eval.Env) {
	l.bindings(e, env, position, func(inner *eval.Env) bool {
		if l.truthOf(e.Args[0], inner, position) == value {
			found = inner
		}
		return found == nil
	})
	return found
}

// place is where a formula is read, and the step that it is about. They differ where states are atoms.
type place struct{ position, step int }

// taken finds the calls that make a formula true, or an expression non-empty.
func (l *labeller) taken(e *model.Expr, env *eval.Env, at place, picked choice) (events []event) {
	if !l.stepping.In(e) {
		return nil
	}
	holds := func(part *model.Expr) bool {
		if !part.Type.Formula {
			part = model.Formula(model.IsSome, part.Span, part)
		}
		return l.truthOf(part, env, at.position) == yes
	}
	switch e.Op {
	case model.And:
		for _, arg := range e.Args {
			if found := l.taken(arg, env, at, picked); len(found) > 0 && (events == nil || found[0].picked > events[0].picked) {
				events = found
			}
		}
	case model.Or, model.Union, model.IsSome, model.IsOne, model.Join:
		// Events may be reified, as in `some { f: File | upload[f] }`.
		for _, arg := range e.Args {
			if events != nil && (events[0].stutters || !l.changesNothing(events[0].step)) {
				break
			}
			if !holds(arg) {
				continue
			}
			if found := l.taken(arg, env, at, byCase); events == nil || found != nil && found[0].stutters {
				events = found
			}
		}
	case model.Implies:
		if holds(e.Args[0]) {
			return l.taken(e.Args[1], env, at, max(picked, byCondition))
		}
	case model.IfElse:
		if test := l.truthOf(e.Args[0], env, at.position); test != open {
			return l.taken(branch(e, test), env, at, byCase)
		}
	case model.ForSome, model.ForOne, model.Comprehension:
		if inner := l.witness(e, env, at.position, yes); inner != nil {
			return l.taken(e.Args[0], inner, at, max(picked, byCondition))
		}
	case model.ForAll:
		l.bindings(e, env, at.position, func(inner *eval.Env) bool {
			events = append(events, l.taken(e.Args[0], inner, at, picked)...)
			return true
		})
	case model.Let:
		if body, inner := l.enter(e, env); body != nil {
			return l.taken(body, inner, at, picked)
		}
	case model.Call:
		return l.called(e, env, at, picked)
	}
	return events
}
