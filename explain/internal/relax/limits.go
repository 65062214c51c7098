package relax

import (
	"fmt"
	"slices"
	"strings"

	"temper/analysis"
	"temper/explain/internal/tree"
	"temper/explain/internal/width"
	"temper/internal/model"
	"temper/internal/rescope"
	"temper/internal/scope"
	"temper/internal/source"
)

// Limit is a bound of a command that could be raised, at its present size.
type Limit struct {
	rescope.Bound
	Note    source.Note
	Exactly bool // the command says so
	Ordered bool // an `open` makes it exact
}

// Limits lists the bounds that bear on a problem.
func Limits(p *model.Problem, bounds *scope.Scope) (limits []Limit) {
	command := p.Command
	add := func(b rescope.Bound, otherwise source.Span, format string, args ...any) *Limit {
		note := source.Note{Span: rescope.Place(command, b), Message: fmt.Sprintf(format, args...)}
		if note.Span.File == nil {
			note.Span = otherwise
		}
		limits = append(limits, Limit{Bound: b, Note: note})
		return &limits[len(limits)-1]
	}
	for _, sig := range p.Model.Sigs {
		if size, limited := limitOf(p, sig, bounds); limited {
			limit := add(rescope.Bound{Name: analysis.NameOf(p.Model, nil, sig), Sig: sig, Size: size}, defaultPlace(command, sig),
				"the scope allows `%s` at most %s", sig.Name, Atoms(size))
			limit.Ordered, limit.Exactly = sig.Exact, bounds.Sizes[sig].Exactly && !sig.Exact
		}
	}
	nodes := tree.Nodes(tree.Formulas(p)...)
	if use, found := firstUse(nodes, func(e *model.Expr) bool { return e.Seq || e.Sig == model.SeqInt }); found {
		add(rescope.Bound{Name: rescope.Seq, Size: bounds.MaxSeq}, use, "the scope is `%d seq`, so no sequence is longer than %[1]d", bounds.MaxSeq)
	}
	if use, found := firstUse(nodes, func(e *model.Expr) bool { return e.Sig == model.String }); found {
		has := "has only " + Atoms(len(bounds.Strings))
		if len(bounds.Strings) == 0 {
			has = "is empty"
		}
		add(rescope.Bound{Name: "String", Sig: model.String, Size: len(bounds.Strings)}, use,
			"`String` %s: it holds the literals that the command uses, and more only with `exactly N String`", has)
	}
	if bounds.Temporal && bounds.MaxSteps != model.Unbounded {
		add(rescope.Bound{Name: rescope.Steps, Size: bounds.MaxSteps}, command.NameSpan, "the scope is `%d steps`, so a trace must loop by then", bounds.MaxSteps)
	}
	if use, found := firstUse(nodes, func(e *model.Expr) bool { return e.Sig == model.Int || width.Computes(e) }); found {
		integers := "there are no integers"
		if least, greatest := bounds.IntRange(); least <= greatest {
			integers = fmt.Sprintf("the integers are %d to %d", least, greatest)
		}
		add(rescope.Bound{Name: rescope.Int, Size: bounds.BitWidth}, use, "the scope is `%d Int`, so %s", bounds.BitWidth, integers)
	}
	return limits
}

// limitOf is the most atoms that a signature may have, if a scope of its own could raise that.
func limitOf(p *model.Problem, sig *model.Sig, bounds *scope.Scope) (size int, limited bool) {
	for _, given := range p.Command.Scopes {
		if given.Sig == sig && given.UpTo > given.Size {
			return given.UpTo, given.UpTo != model.Unbounded && p.Model.Trace != nil && sig == p.Model.Trace.State
		}
	}
	hidden := sig.Meta || sig.Private && sig.Module != p.Model.Root
	// An extension grows with its parent, unless it has only what its siblings leave over.
	inherits := sig.Parent != model.Univ && (sig.IsSubset() || sig.Var || bounds.Sizes[sig].Size >= bounds.Sizes[sig.Parent].Size)
	derived := !isGiven(p.Command, sig) && (inherits || isSummed(p.Command, sig))
	return bounds.Sizes[sig].Size, !hidden && !derived && !sig.Enum && !isSingleton(sig)
}

func defaultPlace(command *model.Command, sig *model.Sig) source.Span {
	switch {
	case command.Syntax != nil && command.Syntax.Overall != nil:
		return command.Syntax.Overall.Span
	case sig.Module.Builtin:
		return command.NameSpan
	}
	return sig.NameSpan
}

func firstUse(nodes []*model.Expr, uses func(*model.Expr) bool) (source.Span, bool) {
	i := slices.IndexFunc(nodes, func(e *model.Expr) bool { return uses(e) && isUsers(e.Span) })
	if i < 0 {
		return source.Span{}, false
	}
	return nodes[i].Span, true
}

func isUsers(span source.Span) bool {
	return span.File != nil && !strings.HasPrefix(span.File.Path, "builtin:")
}
