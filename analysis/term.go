package analysis

import (
	"slices"

	"temper/internal/model"
	"temper/internal/source"
)

// term is an expression while it is being typed. It carries its own messages, because a term may be
// only one of the readings of its text, and those of a reading that loses must vanish with it.
type term struct {
	*model.Expr
	undecided *undecided  // nil once every name inside has one meaning
	unsealed  *model.Expr // with the arrow multiplicities that braces or a macro took away
	notes     *note
	weight    int32 // of two readings that fit, the lighter wins
	size      int32 // nodes, counting a shared one each time
	faults    int32
	traits    traits
	mult      multForm
}

// traits are what holds of some part of a term.
type traits uint8

const (
	brokeTie    traits = 1 << iota // a name of util/integer lost a tie, which the Analyzer rejects
	readsLocal                     // a stateless read in the local idiom
	readsGlobal                    // a stateless read in the global idiom
)

// multForm says whether a term has a multiplicity, which only a bound may have.
type multForm uint8

const (
	noMult multForm = iota
	setKeyword
	onArrows
)

// undecided is either an operator with an overloaded name below it, or the choice for that name.
type undecided struct {
	operands []term
	choice   *choice
}

// note is a message, a reference, or two lists of notes end to end.
type note struct {
	diagnostic  *source.Diagnostic
	site        source.Span // of the macro whose expansion caused the diagnostic
	reference   model.Reference
	repeated    bool
	first, rest *note
}

func (n *note) then(rest *note) *note {
	switch {
	case n == nil:
		return rest
	case rest == nil:
		return n
	}
	return &note{first: n, rest: rest}
}

func (n *note) each(visit func(*note)) {
	for ; n != nil && n.first != nil; n = n.rest {
		n.first.each(visit)
	}
	if n != nil {
		visit(n)
	}
}

// absorb makes t answer for a part of it.
func (t *term) absorb(part term) {
	t.notes = t.notes.then(part.notes)
	t.weight += part.weight
	t.size += part.size
	t.faults += part.faults
	t.traits |= part.traits
}

// arena holds the memory for what an analysis makes most of.
type arena struct {
	exprs      slab[model.Expr]
	args       slab[*model.Expr]
	candidates slab[candidate]
	operands   []operand // a stack, shared by nested applications
}

// slab hands out pieces of larger blocks, which costs far less than an allocation each.
type slab[T any] []T

// take gives an empty slice with room for n items.
func (s *slab[T]) take(n int) []T {
	const block = 64
	if len(*s) < n {
		*s = make([]T, max(block, n))
	}
	piece := (*s)[:0:n]
	*s = (*s)[n:]
	return piece
}

func (a *arena) newExpr(shape *model.Expr, operands int) *model.Expr {
	e := &append(a.exprs.take(1), *shape)[0]
	if operands > 0 {
		e.Args = a.args.take(operands)[:operands]
	}
	return e
}

func (c *checker) leaf(shape model.Expr) term {
	return term{Expr: c.newExpr(&shape, 0), size: 1}
}

// node puts operands under a shape that has its type. Nothing stays undecided below a bad type.
func (c *checker) node(shape model.Expr, operands ...term) term {
	t := term{Expr: c.newExpr(&shape, len(operands)), size: 1}
	for i, operand := range operands {
		if shape.Type.IsBad() {
			operand = c.salvage(operand)
		}
		if operand.undecided != nil && t.undecided == nil {
			t.undecided = &undecided{operands: slices.Clone(operands)}
		}
		t.Args[i] = operand.Expr
		t.absorb(operand)
	}
	return t
}

func (c *checker) formulaOf(op model.Op, span source.Span, operands ...term) term {
	t := c.node(model.Expr{Op: op, Type: model.Boolean, Span: span}, operands...)
	t.traits &= brokeTie
	return t
}

// nothing is the empty relation.
func (c *checker) nothing(arity int, span source.Span) term {
	none := c.leaf(model.Expr{Op: model.SigRef, Sig: model.None, Type: model.None.Type, Span: span})
	if arity == 1 {
		return none
	}
	return c.build(model.Expr{Op: model.Product, Span: span}, none, c.nothing(arity-1, span))
}

// flag adds a message to a term, which keeps its type. A nil message is an error reported elsewhere.
func (c *checker) flag(t term, d *source.Diagnostic) term {
	t = c.salvage(t)
	if d == nil || d.Severity == source.Error {
		t.faults++
	}
	if d != nil && !c.salvaging {
		t.notes = t.notes.then(&note{diagnostic: d, site: c.site})
	}
	return t
}

// bad is the term for an error, with the parts that could be typed.
func (c *checker) bad(span source.Span, d *source.Diagnostic, parts ...term) term {
	return c.flag(c.node(model.Expr{Op: model.Bad, Span: span}, parts...), d)
}
