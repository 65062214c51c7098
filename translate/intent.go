package translate

import (
	"slices"

	"temper/internal/model"
	"temper/internal/source"
)

// An intent is a model, and how some edits to its text are meant to change its typed trees.
type intent struct {
	model    *model.Model
	instead  map[*model.Expr]*model.Expr
	detached map[*model.Fact]*model.Expr // the closed formula that takes the place of an appended fact
	removed  map[source.Span]bool        // functions
	added    map[string]bool             // the names of new functions and assertions
	commands []*model.Command            // with the old model's formulas and signatures
}

func newIntent(m *model.Model) *intent {
	return &intent{m, map[*model.Expr]*model.Expr{}, map[*model.Fact]*model.Expr{}, map[source.Span]bool{}, map[string]bool{}, m.Commands}
}

// typings lists all that the text of p stands for: a module may have several instances, an appended
// fact several signatures, and a function two readings.
func typings(m *model.Model, p paragraph) (all []paragraph) {
	for _, module := range m.Modules {
		if module.Syntax == p.module().Syntax {
			all = append(all, slices.DeleteFunc(paragraphsOf(m, module), func(other paragraph) bool { return other.span() != p.span() })...)
		}
	}
	return all
}

// embeds intends p to be replaced by its embedding.
func (in *intent) embeds(t *translator, p paragraph) {
	for _, p := range typings(in.model, p) {
		if fact, ok := p.Object.(*model.Fact); ok && fact.Sig != nil {
			in.detached[fact] = t.plainBody(closed(fact), false)
		} else {
			in.instead[p.body] = t.plainBody(p.body, p.negated)
		}
	}
}

// departure finds a declaration of the old model that the edited one does not have as intended.
func (in *intent) departure(edited *model.Model) (at source.Span, departs bool) {
	c := newComparison()
	c.instead = in.instead
	modules := map[*model.Module]*model.Module{}
	if !c.pairModules(in.model.Root, edited.Root, modules) || len(in.model.Sigs) != len(edited.Sigs) || len(in.commands) != len(edited.Commands) {
		return startOf(in.model.Root.Syntax.Range()), true
	}
	for _, module := range in.model.Modules {
		if twin := modules[module]; twin != nil && module.Syntax != twin.Syntax { // only the library shares its syntax
			if changed := in.changedIn(c, module, twin); changed != nil {
				return changed.Declaration().Span, true
			}
		}
	}
	for i, want := range in.commands {
		if !c.sameCommand(want, edited.Commands[i]) {
			return want.Span, true
		}
	}
	return source.Span{}, false
}

// pairModules pairs off the declarations of two modules and of all that they open.
func (c *comparison) pairModules(old, edited *model.Module, paired map[*model.Module]*model.Module) bool {
	if twin := paired[old]; twin != nil {
		return twin == edited
	}
	paired[old] = edited
	pairSigs := func(a, b *model.Sig) bool {
		c.twins[a], c.twins[a.This] = b, b.This
		return slices.EqualFunc(a.Fields, b.Fields, func(f, g *model.Field) bool {
			c.twins[f] = g
			return true
		})
	}
	return slices.EqualFunc(old.Sigs, edited.Sigs, pairSigs) &&
		slices.EqualFunc(lastingImports(old), lastingImports(edited), func(a, b *model.Import) bool { return c.pairModules(a.Module, b.Module, paired) })
}

// lastingImports leaves out the module that the keyword `seq` opens, since an edit may add or remove that word.
func lastingImports(module *model.Module) []*model.Import {
	return slices.DeleteFunc(slices.Clone(module.Imports), func(i *model.Import) bool { return i.Syntax == nil && i.Alias == "seq" })
}

func (in *intent) changedIn(c *comparison, old, edited *model.Module) model.Object {
	sameSig := func(a, b *model.Sig) bool { return c.isTwin(a, b) }
	for i, sig := range old.Sigs {
		twin := edited.Sigs[i]
		if !sameSig(sig.Parent, twin.Parent) || !slices.EqualFunc(sig.Supersets, twin.Supersets, sameSig) ||
			!slices.EqualFunc(sig.Fields, twin.Fields, func(f, g *model.Field) bool { return c.same(f.Bound, g.Bound) }) {
			return sig
		}
	}
	funcs := slices.DeleteFunc(slices.Clone(edited.Funcs), func(f *model.Func) bool { return in.added[f.Name] })
	for i, f := range slices.DeleteFunc(slices.Clone(old.Funcs), func(f *model.Func) bool { return in.removed[f.Span] }) {
		if i >= len(funcs) || !c.sameFunc(f, funcs[i]) {
			return f
		}
	}
	assertions := slices.DeleteFunc(slices.Clone(edited.Asserts), func(a *model.Assert) bool { return in.added[a.Name] })
	for i, assertion := range old.Asserts {
		if i >= len(assertions) || !c.same(assertion.Body, assertions[i].Body) {
			return assertion
		}
	}
	return in.changedFact(c, old, edited)
}

// changedFact matches the conjuncts of the facts in any order, since an appended fact may move.
func (in *intent) changedFact(c *comparison, old, edited *model.Module) (changed model.Object) {
	var unmatched []*model.Expr
	for _, fact := range edited.Facts {
		unmatched = append(unmatched, c.operands(closed(fact), model.And)...)
	}
	for _, fact := range old.Facts {
		formula := in.detached[fact]
		if formula == nil {
			formula = closed(fact)
		}
		for _, conjunct := range c.operands(formula, model.And) {
			at := slices.IndexFunc(unmatched, func(other *model.Expr) bool { return c.same(conjunct, other) })
			if at < 0 {
				return fact
			}
			copy(unmatched[1:], unmatched[:at])
			unmatched = unmatched[1:]
		}
	}
	if len(unmatched) > 0 {
		return edited.Facts[0]
	}
	return nil
}

func (c *comparison) sameCommand(want, got *model.Command) bool {
	sameScope := func(a, b model.Scope) bool {
		return c.isTwin(a.Sig, b.Sig) && a.Size == b.Size && a.UpTo == b.UpTo && a.Step == b.Step && a.Exactly == b.Exactly
	}
	numbers := func(c *model.Command) [5]int {
		return [...]int{c.Overall, c.BitWidth, c.MaxSeq, c.MinSteps, c.MaxSteps}
	}
	return want.Check == got.Check && numbers(want) == numbers(got) && slices.EqualFunc(want.Scopes, got.Scopes, sameScope) &&
		c.same(want.Formula, got.Formula)
}
