package server

import (
	"cmp"
	"slices"

	"go.lsp.dev/protocol"

	"temper/internal/model"
	"temper/internal/source"
	"temper/server/internal/verdict"
)

// hintsVerdict is false for the default run of a model without commands, which has no line of its own.
func (b *board) hintsVerdict(r verdict.Row) bool {
	return b.hints.verdicts && r.Verdict != nil && (r.Check || !r.Implicit())
}

func inlayHints(b *board, params *protocol.InlayHintParams) []protocol.InlayHint {
	visible := b.Span(params.Range)
	hints := []protocol.InlayHint{}
	for _, r := range b.rows {
		if b.hintsVerdict(r) && visible.Touches(b.File, r.Whole.End) {
			hints = append(hints, protocol.InlayHint{
				Position: b.Position(b.File, r.Whole.End), Label: protocol.String(r.Brief()), PaddingLeft: new(true),
			})
		}
	}
	if b.hints.implicitState {
		for _, read := range statelessReads(b.Model(), visible) {
			hints = append(hints, protocol.InlayHint{
				Position: b.Position(b.File, read.End), Label: protocol.String("@now"),
				Tooltip: protocol.String("`" + read.Text() + "` is mutable, and is read here in the current state"),
			})
		}
	}
	return hints
}

// statelessReads finds the mutable fields that are written without their state, in order.
func statelessReads(m *model.Model, within source.Span) []source.Span {
	var roots []*model.Expr
	for _, fact := range m.Root.Facts {
		roots = append(roots, fact.Body)
	}
	for _, assertion := range m.Root.Asserts {
		roots = append(roots, assertion.Body)
	}
	for _, function := range m.Root.Funcs {
		roots = append(roots, function.Body)
	}
	for _, command := range m.Commands {
		roots = append(roots, command.Formula)
	}
	var reads []source.Span
	model.Reach(func(e *model.Expr) {
		if e.IsStatelessRead() && within.Covers(e.Span) {
			reads = append(reads, e.Span)
		}
	}, slices.DeleteFunc(roots, func(e *model.Expr) bool { return e == nil })...)
	slices.SortFunc(reads, func(a, b source.Span) int { return cmp.Compare(a.End, b.End) })
	return slices.CompactFunc(reads, func(a, b source.Span) bool { return a.End == b.End })
}
