package explain

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"temper/analysis"
	"temper/check"
	"temper/internal/eval"
	"temper/internal/model"
	"temper/internal/source"
)

// EveryState asks Evaluate for a line for each state, unless the value is the same in all.
const EveryState = math.MinInt

// Evaluate words the value of a formula or an expression in a state of r's instance. The text may
// name atoms, as `Room0` or `Room$0`, and the variables that the instance shows. A fault in it is a *source.Diagnostic.
func Evaluate(ctx context.Context, r check.Result, options check.Options, text string, state int) (value string, err error) {
	if strings.TrimSpace(text) == "" {
		return "", errors.New("there is no expression to evaluate")
	}
	err = contain(func() error {
		s := newScene(ctx, r, options)
		if state != EveryState {
			if err := checkState(state, s.stateCount()); err != nil {
				return err
			}
		}
		variables, env := s.names(text)
		e, err := s.parse(text, variables)
		if err != nil {
			return err
		}
		if state == EveryState {
			value, err = s.inEveryState(s.adopt(e), env, math.MaxInt)
		} else {
			value, err = s.inState(s.adopt(e), env, s.stateAt(state), math.MaxInt)
		}
		return err
	})
	if errors.Is(err, context.DeadlineExceeded) {
		err = errors.New("the time ran out before the value was known")
	}
	return value, err
}

func checkState(state, count int) error {
	switch {
	case 0 <= state && state < count:
		return nil
	case count == 1:
		return fmt.Errorf("there is no state %d: this instance has only state 0", state)
	}
	return fmt.Errorf("there is no state %d: this trace has states 0 to %d", state, count-1)
}

// names makes variables of the atoms and witnesses that text may mention. The model's own names
// come before those of atoms, and a witness hides both, as it does in its formula.
func (s *scene) names(text string) (variables []*model.Var, env *eval.Env) {
	for i, atom := range s.in.Atoms {
		if atom.Sig == nil || atom.Sig.Builtin {
			continue
		}
		analyzers := atom.Sig.Name + "$" + strconv.Itoa(atom.Index)
		for _, name := range []string{atom.Name, analyzers} {
			if name != atom.Sig.Name && strings.Contains(text, name) && s.model.Root.Names[name] == nil &&
				(name != analyzers || atom.Sig.Module == s.model.Root || s.isOnlyNamed(atom.Sig)) {
				v := &model.Var{Declared: model.Declared{Name: name}, Type: atom.Sig.Type}
				variables, env = append(variables, v), env.Bind(v, singleton(i))
			}
		}
	}
	for _, witness := range slices.Backward(s.in.Witnesses) { // of two with one name, the first is meant
		if witness.InGoal {
			variables, env = append(variables, witness.Var), env.Bind(witness.Var, witness.Value)
		}
	}
	return variables, env
}

func (s *scene) isOnlyNamed(sig *model.Sig) bool {
	return !slices.ContainsFunc(s.model.Sigs, func(other *model.Sig) bool { return other != sig && other.Name == sig.Name })
}

// parse prefers to read a mutable field in the current state, unless the text joins a state by hand.
func (s *scene) parse(text string, variables []*model.Var) (*model.Expr, error) {
	e, faults := analysis.Expression(s.model, text, variables)
	if stateless, doubts := s.parseStateless(text, variables); stateless != nil && (source.HasErrors(faults) || doubts <= len(faults)) {
		return stateless, nil
	}
	if i := slices.IndexFunc(faults, func(d source.Diagnostic) bool { return d.Severity == source.Error }); i >= 0 {
		return nil, &faults[i]
	}
	return e, nil
}

// parseStateless types text as an embedded paragraph would, by putting it beside an LTL letter.
// It counts the warnings, and the expression is nil after an error.
func (s *scene) parseStateless(text string, variables []*model.Var) (e *model.Expr, warnings int) {
	if s.recaster == nil {
		return nil, 0
	}
	const opening = "let it = ("
	for _, letter := range []string{"G", "F", "X"} {
		whole, faults := analysis.Expression(s.model, opening+text+"\n) | "+letter+" (no none)", variables)
		for whole.Op == model.And && len(whole.Args) == 1 {
			whole = whole.Args[0]
		}
		if source.HasErrors(faults) || whole.Op != model.Let || !whole.Args[1].Op.IsLetter() {
			continue
		}
		for _, fault := range faults {
			if len(opening) <= fault.Span.Start && fault.Span.End <= len(opening)+len(text) {
				warnings++
			}
		}
		return whole.Args[0], warnings
	}
	return nil, 0
}
