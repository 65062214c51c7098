package translate

import "temper/internal/model"

// substitution replaces a variable, and links to the other replacements.
type substitution struct {
	variable *model.Var
	value    *model.Expr
	outer    *substitution
}

type substituted struct {
	expr *model.Expr
	by   *substitution
}

type inliner struct {
	inlined       map[substituted]*model.Expr
	substitutions map[substitution]*substitution
	references    map[*model.Var]*model.Expr
	recursive     map[*model.Func]bool
	conversions   map[*model.Expr]*model.Expr // what asSet has made of each number
}

func newInliner() inliner {
	return inliner{
		inlined: map[substituted]*model.Expr{}, substitutions: map[substitution]*substitution{},
		references: map[*model.Var]*model.Expr{}, recursive: map[*model.Func]bool{},
		conversions: map[*model.Expr]*model.Expr{},
	}
}

// extend returns the same pointer for the same replacements, so that like calls share one body.
func (in *inliner) extend(outer *substitution, variable *model.Var, value *model.Expr) *substitution {
	key := substitution{variable, value, outer}
	if value.Op == model.VarRef {
		if in.references[value.Var] == nil {
			in.references[value.Var] = value
		}
		key.value = in.references[value.Var]
	}
	if in.substitutions[key] == nil {
		in.substitutions[key] = &key
	}
	return in.substitutions[key]
}

// inline replaces the calls and `let` names that depend on the current state by what they stand
// for. Nothing is captured: only recursion could put a variable under its own binder, and
// recursive calls stay.
func (t *translator) inline(e *model.Expr, by *substitution) *model.Expr {
	if e.Op == model.VarRef {
		for s := by; s != nil; s = s.outer {
			if s.variable == e.Var {
				return s.value
			}
		}
	}
	if len(e.Args) == 0 && e.Op != model.Call {
		return e
	}
	key := substituted{e, by}
	result := t.inlined[key]
	if result == nil {
		t.step()
		result = t.inlineOnce(e, by)
		t.inlined[key] = result
	}
	return result
}

func (t *translator) inlineOnce(e *model.Expr, by *substitution) *model.Expr {
	if inner := t.enterLet(e, by); inner != by {
		return t.inline(e.Args[1], inner)
	}
	inlined := t.keepConversions(e, mapParts(e, func(part *model.Expr) *model.Expr { return t.inline(part, by) }))
	if e.Op != model.Call || t.traitsOfFunc(e.Func)&stateful == 0 || t.isRecursive(e.Func) {
		return inlined
	}
	var arguments *substitution
	for i, param := range parameters(e.Func) {
		arguments = t.extend(arguments, param, t.asSet(inlined.Args[i]))
	}
	body := t.inline(e.Func.Body, arguments)
	if returnsAsItIs(e.Func.Body, nil) {
		return body
	}
	return t.asSet(body)
}

// enterLet adds the name that e binds, if e is a `let` whose value depends on the state.
func (t *translator) enterLet(e *model.Expr, by *substitution) *substitution {
	if e.Op == model.Let {
		if value := t.inline(e.Args[0], by); t.traitsOf(value)&stateful != 0 {
			return t.extend(by, e.Var, value)
		}
	}
	return by
}

func parameters(f *model.Func) (params []*model.Var) {
	for _, decl := range f.Params {
		params = append(params, decl.Vars...)
	}
	return params
}

func (in *inliner) isRecursive(f *model.Func) bool {
	recursive, known := in.recursive[f]
	if !known {
		model.Reach(func(e *model.Expr) { recursive = recursive || e.Func == f }, f.Body)
		in.recursive[f] = recursive
	}
	return recursive
}
