package analysis

import (
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// The codes of the errors that leave the LTL letters of a file without a meaning.
const (
	missingTrace  = "missing-trace"
	unusableTrace = "unusable-trace"
)

// timeUse records how a model writes time.
type timeUse struct {
	firstLetter source.Span
	firstAlloy6 source.Span // a `var` or a temporal operator
	lettered    map[*model.Func]bool
	unchosen    map[*model.Func]bool // reads a mutable field, and never chooses a state
}

func (c *checker) sawAlloy6(span source.Span) {
	if c.firstAlloy6.File == nil {
		c.firstAlloy6 = span
	}
}

// checkLetter passes on a formula, with an error if its operator is a letter that has no meaning here.
func (c *checker) checkLetter(t term, op ast.Op, span source.Span) term {
	if !t.Op.IsLetter() {
		return t
	}
	if c.firstLetter.File == nil {
		c.firstLetter = span
	}
	switch {
	case !c.opensTrace():
		return c.flag(t, c.letterWithoutTrace(op.String(), span))
	case c.model.Trace != nil:
		return t
	case len(c.traces) > 1:
		return c.flag(t, source.Errorf(span, unusableTrace, "`%s` needs exactly one `trace`, but this model opens it for %d signatures", op, len(c.traces)))
	}
	return c.flag(t, source.Errorf(span, unusableTrace, "`%s` needs the argument of `trace` to be a signature that the model declares", op))
}

func (c *checker) opensTrace() bool {
	traces := c.traces
	if c.model.Trace != nil {
		traces = []*model.Module{c.model.Trace.Module}
	}
	return slices.ContainsFunc(c.module.Imports, func(i *model.Import) bool { return slices.Contains(traces, i.Module) })
}

// strayLetter finds an LTL letter that was read as a name, where a formula should stand.
func (c *checker) strayLetter(e ast.Expr) *ast.Name {
	name, ok := e.(*ast.Name)
	if !ok || len(name.Text) != 1 || !strings.Contains("XGFUR", name.Text) {
		return nil
	}
	if c.opensTrace() || c.local(name.Text) != nil || len(c.meanings(c.module, name.Text, valueKinds|macroKind)) > 0 {
		return nil
	}
	return name
}

func (c *checker) letterWithoutTrace(letter string, span source.Span) *source.Diagnostic {
	state, fix := c.traceFix()
	d := source.Errorf(span, missingTrace, "`%s` is an LTL operator, which needs `open trace[%s]`", letter, state)
	if !slices.ContainsFunc(c.module.Syntax.Opens, func(o *ast.Open) bool { return o.Path != nil && o.Path.Text == "trace" }) {
		d.Fixes = []source.Fix{fix}
	}
	return d
}

// traceFix turns the ordering of the states into a trace, or else opens one.
func (c *checker) traceFix() (state string, fix source.Fix) {
	file := c.module.Syntax
	orderings := filter(file.Opens, func(o *ast.Open) bool { return o.Path != nil && o.Path.Text == orderingModule && len(o.Args) == 1 })
	if orderings = preferring(orderings, func(o *ast.Open) bool { return isStateName(o.Args[0].Text) }); len(orderings) > 0 {
		open := orderings[0]
		state = open.Args[0].Text
		edits := []source.Edit{{Span: open.Path.Span, Text: "trace"}}
		if open.Alias == nil && strings.Contains(file.Source.Text, "ordering/") {
			edits = append(edits, source.Edit{Span: endOf(open.Span), Text: " as ordering"})
		}
		return state, source.Fix{Title: "Switch `util/ordering[" + state + "]` to `trace[" + state + "]`", Edits: edits}
	}
	if sig := c.stateSig(); sig != nil {
		return sig.Name, addOpen(file, "open trace["+sig.Name+"]")
	}
	return "State", addOpen(file, "open trace[State]", "sig State {}")
}

func isStateName(name string) bool {
	return slices.Contains([]string{"State", "Time", "Tick", "Step"}, name)
}

// stateSig guesses by its name which signature of the current module stands for time.
func (c *checker) stateSig() *model.Sig {
	if at := slices.IndexFunc(c.module.Sigs, func(s *model.Sig) bool { return isStateName(s.Name) }); at >= 0 {
		return c.module.Sigs[at]
	}
	return nil
}

// checkLetters rejects a model that writes time in two ways.
func (c *checker) checkLetters() {
	if c.model.Trace == nil || c.firstLetter.File == nil || c.firstAlloy6.File == nil {
		return
	}
	d := source.Errorf(c.firstLetter, "mixed-time", "`%s` is about the states of `trace`, so it cannot be used in a model with `var` or Alloy 6's temporal operators", c.firstLetter.Text())
	d.Related = []source.Note{{Span: c.firstAlloy6, Message: "Alloy 6's time is used here"}}
	c.report(d)
}

// mayEmbed reports whether the paragraphs and fields of a module can be about the trace's states.
func (c *checker) mayEmbed(module *model.Module) bool {
	trace := c.model.Trace
	return trace != nil && module != trace.Module && !module.Builtin
}

func (c *checker) idiom(field *model.Field) model.Idiom {
	if !c.mayEmbed(field.Module) || !field.Type.HasTuple() {
		return model.Immutable
	}
	state := c.model.Trace.State
	switch {
	case inherits(field.Owner, state):
		return model.GlobalState
	case slices.ContainsFunc(field.Type.Products, func(p product) bool { return !p[len(p)-1].Within(state) }):
		return model.Immutable
	}
	return model.LocalState
}

// isState reports whether t is the type of a set of states.
func (c *checker) isState(t model.Type) bool {
	return t.HasTuple() && model.Type{Products: tuples(t)}.Within(c.model.Trace.State.Type)
}

// stateJoined recognises a state that is joined by hand to a stateless read. Its result is the read
// alone, with an error, and so heavy that any other meaning of an overloaded name goes before it.
func (c *checker) stateJoined(left, right term, joined model.Type, o operand) (term, bool) {
	if !c.stateless || joined.HasTuple() {
		return term{}, false
	}
	var read, state term
	keepArg := left.traits&readsLocal != 0 && c.isState(right.Type)
	switch {
	case keepArg:
		read, state = left, right
	case right.traits&readsGlobal != 0 && c.isState(left.Type):
		read, state = right, left
	default:
		return term{}, false
	}
	if !read.Type.HasTuple() {
		return term{}, false
	}
	read, state = c.salvage(read), c.salvage(state)
	field := find(read.Expr, (*model.Expr).IsStatelessRead)
	if field == nil {
		return term{}, false
	}
	span := o.site.Range()
	d := source.Errorf(span, "state-joined", "in a paragraph with an LTL operator, `%s` is already read in the current state, so it is not joined with %s", field.Field.Name, quote(state.Span))
	d.Fixes = []source.Fix{{Title: "Remove the join with " + quote(state.Span), Edits: removeJoin(o, keepArg)}}
	t := c.flag(c.node(model.Expr{Op: model.Bad, Span: span, Type: read.Type}, c.salvage(left), c.salvage(right)), d)
	t.weight += 1000
	return t, true
}

// removeJoin leaves either the argument of a join or what it is joined to.
func removeJoin(o operand, keepArg bool) []source.Edit {
	whole, arg := o.site.Range(), o.arg.Range()
	cut := func(start, end int) []source.Edit {
		return []source.Edit{{Span: source.Span{File: whole.File, Start: start, End: end}}}
	}
	box, isBox := o.site.(*ast.Box)
	switch {
	case !isBox && keepArg:
		return cut(arg.End, whole.End)
	case !isBox:
		return cut(whole.Start, o.site.(*ast.Binary).Y.Range().Start)
	case keepArg:
		return []source.Edit{{Span: whole, Text: "(" + arg.Text() + ")"}}
	case len(box.Args) == 1:
		return cut(box.Target.Range().End, whole.End)
	}
	at := slices.Index(box.Args, o.arg)
	if at == 0 {
		return cut(arg.Start, box.Args[1].Range().Start)
	}
	return cut(box.Args[at-1].Range().End, arg.End)
}

// explainStateless adds to an error about columns why t has one fewer than its declaration suggests.
func (c *checker) explainStateless(d *source.Diagnostic, t term) *source.Diagnostic {
	if t.traits&(readsLocal|readsGlobal) == 0 || len(d.Related) > 0 {
		return d
	}
	if read := find(t.Expr, (*model.Expr).IsStatelessRead); read != nil {
		d.Related = []source.Note{{Span: read.Span, Message: "`" + read.Field.Name + "` is read in the current state, without its state column"}}
	}
	return d
}

func writesLetter(body ast.Expr) (found bool) {
	if body == nil {
		return false
	}
	ast.Inspect(body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Unary:
			found = found || operators[n.Op].IsLetter()
		case *ast.Binary:
			found = found || operators[n.Op].IsLetter()
		}
		return !found
	})
	return found
}
