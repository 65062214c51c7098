package translate

import (
	"slices"

	"temper/analysis"
	"temper/internal/model"
	"temper/internal/printer"
	"temper/internal/source"
)

// Reading is what a formula means where it stands.
type Reading struct {
	Formula   *model.Expr
	Negated   bool        // the checker looks for the negation, so NNF and Embedding are those of `not Formula`
	NNF       *model.Expr // nil if it is too large, or a note says why there is none
	Embedding *model.Expr // nil if time plays no part, or a note says why there is none
	Notes     []string    // sentences, with code in backquotes

	options map[*model.Expr]printer.Options // for the NNF and the Embedding
	plain   printer.Options
}

// Print writes one of the reading's formulas with the names that suit its place. Lines are broken
// at width and the text is cut short at limit; either may be 0.
func (r Reading) Print(e *model.Expr, width, limit int) string {
	options, confirmed := r.options[e]
	if !confirmed {
		options = r.plain
	}
	options.Width, options.Limit = width, limit
	return printer.Expr(e, options)
}

// At reads the smallest formula at an offset, with the polarity that it has in the model, which
// may have errors elsewhere.
func At(m *model.Model, file *source.File, offset int) (Reading, bool) {
	places := formulasAround(m, source.Span{File: file, Start: offset, End: offset})
	if len(places) == 0 {
		return Reading{}, false
	}
	// A function's text can have two typings, and a macro's many.
	smallest := places[0].formula().Span
	twins := slices.DeleteFunc(places, func(p place) bool { return p.formula().Span != smallest })
	at, polarity := inUse(m, twins)
	t := newTranslator(m)
	t.alloy6, t.limit = !at.embedded, maxStepsShown
	if t.traitsOf(at.formula())&broken != 0 {
		return Reading{}, false
	}
	r := Reading{Formula: at.formula(), Negated: polarity == negative,
		options: map[*model.Expr]printer.Options{}, plain: printer.Options{Module: at.module(), Sig: at.sig()}}
	r.notePolarity(at, polarity)
	if err := attempt(func() { t.explain(&r, at) }); err != nil {
		r.note("There is no embedding to show: " + err.Error() + ".")
	}
	return r, true
}

// place is a formula, and the nodes around it from the body of its paragraph down.
type place struct {
	paragraph
	path []*model.Expr
}

func (p place) formula() *model.Expr { return p.path[len(p.path)-1] }

// formulasAround lists the formulas that cover a span, smallest first. Of two with the same text,
// as in `a != b`, the outer comes first.
func formulasAround(m *model.Model, at source.Span) (places []place) {
	for _, module := range m.Modules {
		if module.Syntax.Source != at.File {
			continue
		}
		inMacro := slices.ContainsFunc(module.Macros, func(macro *model.Macro) bool { return macro.Span.Covers(at) })
		for _, p := range paragraphsOf(m, module) {
			if inMacro || p.span().Covers(at) {
				places = p.collect(places, []*model.Expr{p.body}, at)
			}
		}
	}
	size := func(p place) int { return p.formula().Span.End - p.formula().Span.Start }
	slices.SortStableFunc(places, func(a, b place) int { return size(a) - size(b) })
	return places
}

func (p paragraph) collect(places []place, path []*model.Expr, at source.Span) []place {
	e := path[len(path)-1]
	if e.Type.Formula && e.Span.Covers(at) {
		places = append(places, place{p, slices.Clone(path)})
	}
	for _, part := range parts(e) {
		places = p.collect(places, append(path, part), at)
	}
	return places
}

// inUse picks, of the typings of one text, the one that the checker meets.
func inUse(m *model.Model, twins []place) (place, polarity) {
	u := newUses()
	if len(twins) == 1 && !twins[0].isFunc() {
		u.add(twins[0].body, twins[0].polarity())
	} else {
		u = usesIn(m)
	}
	if !slices.ContainsFunc(twins, func(p place) bool { return u.of[p.formula()] != 0 }) {
		for _, p := range twins {
			u.add(p.body, p.polarity())
		}
	}
	best, all := twins[0], polarity(0)
	for i, p := range twins {
		if i > 0 && slices.Contains(p.path, twins[i-1].formula()) {
			continue
		}
		used := u.of[p.formula()]
		if used != 0 && (all == 0 || p.embedded && !best.embedded) {
			best = p
		}
		all |= used
	}
	return best, all
}

func (r *Reading) note(text string) { r.Notes = append(r.Notes, text) }

func (r *Reading) notePolarity(at place, p polarity) {
	switch {
	case p&exact != 0:
		r.note("It has no polarity here: whether it holds decides a value or a count.")
	case p == both && at.isFunc():
		r.note("It is used both as it stands and negated, under `iff`, in a condition or by different callers. This is the reading as it stands.")
	case p == both:
		r.note("It is used both as it stands and negated, as under `iff`. This is the reading as it stands.")
	case p == negative && at.negated:
		r.note("A check searches for the negation of its assertion, so this is the reading of the negated formula.")
	case p == negative:
		r.note("It is used negated, so this is the reading of its negation.")
	case at.negated:
		r.note("A check searches for the negation of its assertion, in which this formula is not negated.")
	}
}

// explain gives the reading its NNF and its embedding, by the rewrites that Problem applies.
func (t *translator) explain(r *Reading, at place) {
	t.at = r.Formula.Span
	var lets *substitution
	elsewhen := at.isFunc()
	for i, e := range at.path[:len(at.path)-1] {
		if e.Op == model.Let && at.path[i+1] == e.Args[1] {
			lets = t.enterLet(e, lets)
		}
		elsewhen = elsewhen || e.Op.IsLetter() || e.Op.IsTemporal() || e.Op == model.Let && at.path[i+1] == e.Args[0] || e.Op == model.Call
	}
	normal, vars := t.nnf(t.inline(r.Formula, lets), r.Negated), at.variables()
	r.NNF = t.shown(r, "NNF", normal, at, vars, at.embedded)
	switch traits := t.traitsOf(normal); {
	case traits&stateful == 0:
	case traits&past != 0:
		r.notePast(normal)
	case !t.alloy6:
		embedding, state := t.embedHere(r, normal, at, elsewhen)
		if elsewhen {
			vars = append(vars, state.Var)
		}
		r.Embedding = t.shown(r, "embedding", embedding, at, vars, false)
	case r.NNF != nil:
		// There is no model to read imagined states in. So the names are the NNF's, and new ones that have no rival.
		t.trace = imaginedTrace(at.module(), namesIn(normal, vars))
		r.Embedding, _ = t.embedHere(r, normal, at, elsewhen || at.sig() != nil)
		r.options[r.Embedding] = r.options[normal]
	}
	if f, ok := at.Object.(*model.Func); ok && r.Embedding != nil {
		for _, param := range t.changingParameters(f, normal) {
			r.note("`" + param.Name + "` is shown as a fixed value, but a caller passes it one that changes, which is read in whichever state `" + param.Name + "` stands in.")
		}
	}
}

// embedHere embeds a formula in the first state, or in one that a note names.
func (t *translator) embedHere(r *Reading, normal *model.Expr, at place, elsewhen bool) (embedding, state *model.Expr) {
	if state = t.names().first; elsewhen {
		state = varRef(t.names().newVar())
	}
	embedding = t.embed(normal, state)
	lassosOnly := !t.alloy6 && t.traitsOf(t.inline(at.body, nil))&unpolarised != 0
	if elsewhen {
		state.Var.Name = printer.Fresh("s", namesIn(embedding, at.variables()))
		state.Var.NameSpan = r.Formula.Span // so that it is printed under the name that the note gives
		r.note("`" + state.Var.Name + "` is the state in which the formula is read.")
	}
	if lassosOnly {
		r.note("An LTL operator in this paragraph has no polarity, so it is decided on lassos only: `infinite` is conjoined.")
	}
	if t.alloy6 {
		r.note("The embedding gives each `var` relation a last column for the state. Every Alloy 6 trace loops, so it needs no `infinite`.")
		if len(t.explicit) > 0 {
			r.note("A recursive call takes the state as a further argument.")
		}
		if readsChangingUniverse(t.model, normal) {
			r.note("`univ`, `iden` and `*` change too, though they get no column: they have the atoms that exist in that state.")
		}
	}
	return embedding, state
}

func readsChangingUniverse(m *model.Model, formula *model.Expr) (found bool) {
	visit(formula, func(e *model.Expr) {
		found = found || e.Op == model.Iden || e.Op == model.ReflexiveClosure || e.Op == model.SigRef && e.Sig == model.Univ
	})
	return found && slices.ContainsFunc(m.Sigs, func(sig *model.Sig) bool { return sig.Var && sig.Parent == model.Univ })
}

// maxConfirmed is the length of the longest text that is analysed again for a reader, who is shown far less.
const maxConfirmed = 20_000

// shown finds names with which a formula reads back as itself at a place: those that the author
// wrote, or else qualified ones. It is nil if neither do. A text that is too long to read back, or
// has a private name, gets the qualified ones.
func (t *translator) shown(r *Reading, what string, e *model.Expr, at place, vars []*model.Var, embedded bool) *model.Expr {
	var foreign model.Object
	w := writer{model: t.model, module: at.module(), sig: at.sig()}.among(vars)
	w.rename = func(o model.Object, name string) string {
		if f, ok := o.(*model.Func); ok && t.isExplicit(f) || !isVisible(w.module, o) && !w.isParameter(o, name) {
			foreign = o
		}
		return name
	}
	complete := true
	for _, options := range []printer.Options{r.plain, w.options(0)} {
		options.Width, options.Limit = 0, maxConfirmed
		r.options[e] = options
		var text string
		if text, complete = printer.Whole(e, options); complete {
			again, diagnostics := analysis.FormulaIn(t.model, at.Object, embedded, text, vars)
			if !source.HasErrors(diagnostics) && newComparison().same(e, again) {
				return e
			}
		}
	}
	switch {
	case complete && foreign == nil || hasHiddenVariable(e, vars):
		r.note("There is no " + what + " to show: a name in it would mean something else here.")
		return nil
	case foreign != nil:
		r.note("The " + what + " cannot be written here as it stands, since its `" + foreign.Declaration().Name + "` is private to another module or takes the state as a further argument.")
	}
	return e
}

func (r *Reading) notePast(normal *model.Expr) {
	r.note("It has a past operator, which the paper's embedding does not cover.")
	stuck := false
	visit(normal, func(e *model.Expr) { stuck = stuck || e.Op == model.Not && e.Args[0].Op == model.Before })
	if stuck {
		r.note("`not before p` keeps its negation: it holds in the first state, and `before not p` does not.")
	}
}

// hasHiddenVariable reports whether e has one of the variables that a later one of its name hides.
func hasHiddenVariable(e *model.Expr, vars []*model.Var) (found bool) {
	innermost := map[string]*model.Var{}
	for _, v := range vars {
		innermost[v.Name] = v
	}
	visit(e, func(e *model.Expr) {
		found = found || e.Op == model.VarRef && innermost[e.Var.Name] != e.Var && slices.Contains(vars, e.Var)
	})
	return found
}

// namesIn reports whether a name is that of one of the variables, or one in e that the user chose.
func namesIn(e *model.Expr, vars []*model.Var) func(string) bool {
	names := writer{}.among(vars).around
	visit(e, func(e *model.Expr) {
		if o := objectOf(e); o != nil && o.Declaration().NameSpan.File != nil {
			names[o.Declaration().Name] = true
		}
	})
	return func(name string) bool { return names[name] }
}

// objectOf is what a node names, or nil.
func objectOf(e *model.Expr) model.Object {
	switch e.Op {
	case model.SigRef:
		return e.Sig
	case model.FieldRef:
		return e.Field
	case model.Call:
		return e.Func
	case model.VarRef:
		return e.Var
	}
	return nil
}
