package action

import (
	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/source"
)

// Denied has the names, as declared, of the predicates and signatures that an assertion says never
// hold or have no atom, as `always no k: Key | drop[k]` does. That they are dead is just what it checks.
func Denied(assertion *model.Expr) map[source.Span]bool {
	d := denials{names: map[source.Span]bool{}, seen: map[denial]bool{}}
	d.visit(denial{Expr: assertion})
	return d.names
}

type denials struct {
	names map[source.Span]bool
	seen  map[denial]bool
}

// denial is a place in an assertion.
type denial struct {
	*model.Expr
	negated bool
	always  bool // a premise here picks some steps, and says nothing of the others
}

func (d denials) visit(at denial) {
	if d.seen[at] {
		return
	}
	d.seen[at] = true
	var parts []*model.Expr
	switch op := at.Op; {
	case op == model.SigRef && at.negated:
		d.names[at.Sig.NameSpan] = true
	case op == model.Call:
		d.names[at.Func.NameSpan] = d.names[at.Func.NameSpan] || at.negated
		fallthrough
	case op == model.Let:
		parts = append(parts, tree.Body(at.Expr))
	case at.negated:
		if op == model.Or || op == model.Union || op == model.ForSome || op == model.IsSome ||
			op == model.Eventually || op == model.LetterF || op == model.And && len(at.Args) == 1 {
			parts = at.Args
		}
	case op == model.Implies && !at.always:
		parts = at.Args[1:]
	case op == model.And:
		parts = at.Args
	case op == model.ForAll, op == model.Always, op == model.LetterG:
		parts, at.always = at.Args, true
	case op == model.Not, op == model.ForNo, op == model.IsEmpty:
		parts, at.negated = at.Args, true
	}
	for _, at.Expr = range parts {
		d.visit(at)
	}
}
