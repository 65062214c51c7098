package feature

import (
	"fmt"
	"slices"

	"temper/internal/model"
)

// isMutable reports whether a relation can differ from state to state.
func isMutable(o model.Object) bool {
	switch o := o.(type) {
	case *model.Sig:
		return o.Var
	case *model.Field:
		return o.Var || o.Idiom != model.Immutable
	}
	return false
}

// hasVar reports whether the model writes time as Alloy 6 does.
func hasVar(m *model.Model) bool {
	return slices.ContainsFunc(m.Sigs, func(sig *model.Sig) bool {
		return sig.Var || slices.ContainsFunc(sig.Fields, func(f *model.Field) bool { return f.Var })
	})
}

// mutability says whether a signature, field or function changes with time, and by which idiom.
func mutability(m *model.Model, o model.Object) string {
	const declaredVar = "Mutable: it is declared `var`, and `%s'` is its value in the next state."
	switch o := o.(type) {
	case *model.Sig:
		switch {
		case o.Var:
			return fmt.Sprintf(declaredVar, o.Name)
		case o.EqualsSupersets && m.Varies(o):
			return "Mutable: it equals what is `var`."
		case m.Trace != nil && o == m.Trace.State:
			return "Its atoms are the states of the trace."
		case !o.Builtin && (m.Trace != nil || hasVar(m)):
			return "Immutable: the same in every state."
		}
	case *model.Field:
		switch {
		case o.Var:
			return fmt.Sprintf(declaredVar, o.Name)
		case o.Idiom == model.GlobalState:
			return fmt.Sprintf("Mutable, by the global state idiom: it is declared in the state signature. "+
				"In an LTL formula, `%s` is `s.%[1]s` for the current state `s`.", o.Name)
		case o.Idiom == model.LocalState:
			return fmt.Sprintf("Mutable, by the local state idiom: its last column is the state. "+
				"In an LTL formula, `%s` is `%[1]s.s` for the current state `s`.", o.Name)
		case m.Trace != nil || hasVar(m):
			return "Immutable: the same in every state."
		}
		return explicitState(m, o)
	case *model.Func:
		return when(o.Implicit, "It depends on the current state, in which an LTL formula that calls it is read.")
	}
	return ""
}

// explicitState describes a field that is indexed by a signature of util/ordering. Nothing says
// that such a signature is time, so neither does the sentence.
func explicitState(m *model.Model, field *model.Field) string {
	if field.Type.IsBad() {
		return ""
	}
	columns := field.Type.Products[0]
	for _, module := range m.Modules {
		if module.Name != "util/ordering" || len(module.Args) != 1 || module.Args[0].Enum {
			continue
		}
		const sentence = "If the ordered signature `%s` stands for time, this field is mutable by the %s state idiom."
		switch ordered := module.Args[0]; ordered {
		case field.Owner:
			return fmt.Sprintf(sentence, ordered.Name, "global")
		case columns[len(columns)-1]:
			return fmt.Sprintf(sentence, ordered.Name, "local")
		}
	}
	return ""
}
