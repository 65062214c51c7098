// Package rescope gives a command other bounds, alike in the typed model and in its text, so that a
// quick fix writes just what the solver was asked.
package rescope

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/internal/source"
)

// The names of the bounds that are not on a signature.
const (
	Int   = "Int"
	Seq   = "seq"
	Steps = "steps"
)

// MaxWidth is the widest Int that a command may have.
const MaxWidth = 16

// defaultSeq is the length of sequences in a command without an overall scope.
const defaultSeq = 4

// Bound is one item of a scope. Of a range, it is the end.
type Bound struct {
	Name string     // as the command's module would write it
	Sig  *model.Sig // nil for Int, Seq and Steps
	Size int
}

func (b Bound) String() string {
	text := strconv.Itoa(b.Size) + " " + b.Name
	if b.Sig == model.String {
		return "exactly " + text
	}
	return text
}

// Text lists bounds as a scope does.
func Text(bounds []Bound) string {
	var items []string
	for _, b := range bounds {
		items = append(items, b.String())
	}
	return strings.Join(items, ", ")
}

// Width is the bit width of a command.
func Width(command *model.Command) int {
	if command.BitWidth == model.Unset {
		return 4
	}
	return command.BitWidth
}

// WidthOf is the least bit width that holds n.
func WidthOf(n int) int { return bits.Len(uint(max(n, -n-1))) + 1 }

// IsLeast recognises `0-8`, which is the least integer with 4 bits, and a difference of sets with any other width.
func IsLeast(e *model.Expr, width int) bool {
	is := func(e *model.Expr, n int) bool { return e.Op == model.Number && e.Int == n }
	return e.Op == model.Difference && is(e.Args[0], 0) && is(e.Args[1], 1<<width>>1)
}

// Apply makes a copy of a command with other bounds. What is exact stays so.
func Apply(command *model.Command, bounds ...Bound) *model.Command {
	changed := *command
	changed.Scopes = slices.Clone(command.Scopes)
	for _, b := range bounds {
		switch {
		case b.Sig != nil:
			resize(&changed, b)
		case b.Name == Int:
			changed.BitWidth = b.Size
		case b.Name == Seq:
			changed.MaxSeq = b.Size
		case changed.MinSteps == changed.MaxSteps && changed.MinSteps != model.Unset:
			changed.MinSteps, changed.MaxSteps = b.Size, b.Size
		default:
			changed.MaxSteps = b.Size
		}
	}
	return &changed
}

func resize(command *model.Command, b Bound) {
	if reliesOnDefault(command) {
		command.Overall = scope.DefaultSize
	}
	found := false
	for i := range command.Scopes {
		if given := &command.Scopes[i]; given.Sig == b.Sig {
			if given.UpTo == given.Size {
				given.Size = b.Size
			}
			given.UpTo, found = b.Size, true
		}
	}
	if !found {
		command.Scopes = append(command.Scopes, model.Scope{Sig: b.Sig, Size: b.Size, UpTo: b.Size, Step: 1, Exactly: b.Sig == model.String})
	}
}

// reliesOnDefault reports whether the first scope for a signature would take the default from the others.
func reliesOnDefault(command *model.Command) bool {
	return command.Overall == model.Unset && len(command.Scopes) == 0
}

// KeepingSeq adds the default length of sequences to some bounds, where the `3 but` that they bring would lower it.
func KeepingSeq(m *model.Model, command *model.Command, bounds ...Bound) []Bound {
	if !reliesOnDefault(command) {
		return bounds
	}
	changed := Apply(command, bounds...)
	if changed.Overall == model.Unset || changed.MaxSeq != model.Unset || Width(changed) < WidthOf(defaultSeq) || !usesSeq(m, command) {
		return bounds
	}
	return append(slices.Clip(bounds), Bound{Name: Seq, Size: defaultSeq})
}

func usesSeq(m *model.Model, command *model.Command) (uses bool) {
	roots := []*model.Expr{command.Formula}
	for _, module := range m.Modules {
		for _, fact := range module.Facts {
			roots = append(roots, fact.Body)
		}
	}
	for _, sig := range m.Sigs {
		uses = uses || slices.Contains(sig.Supersets, model.SeqInt)
		for _, field := range sig.Fields {
			roots = append(roots, field.Bound)
		}
	}
	model.Reach(func(e *model.Expr) { uses = uses || e.Seq || e.Sig == model.SeqInt }, roots...)
	return uses
}

// Edits change the text of a command as Apply changes the command. They are nil for one that nobody wrote.
func Edits(command *model.Command, bounds ...Bound) (edits []source.Edit) {
	written := command.Syntax
	if written == nil {
		return nil
	}
	var added []Bound
	for _, b := range bounds {
		before := len(edits)
		for _, item := range written.Scopes {
			if names(command, item, b) {
				edits = append(edits, renumber(item, b.Size)...)
			}
		}
		if len(edits) == before {
			added = append(added, b)
		}
	}
	if len(added) == 0 {
		return edits
	}
	overall := ""
	if reliesOnDefault(command) && slices.ContainsFunc(added, func(b Bound) bool { return b.Sig != nil }) {
		overall = strconv.Itoa(scope.DefaultSize) + " but "
	}
	switch text := Text(added); {
	case len(written.Scopes) > 0:
		if first := written.Scopes[0].Span; overall != "" {
			first.End = first.Start
			edits = slices.Insert(edits, 0, source.Edit{Span: first, Text: overall}) // before one that replaces from there, as LSP demands
		}
		return append(edits, after(written.Scopes[len(written.Scopes)-1], ", "+text))
	case written.Overall != nil:
		return append(edits, after(written.Overall, " but "+text))
	case written.Target != nil:
		return append(edits, after(written.Target, " for "+overall+text))
	default:
		return append(edits, after(written.Body, " for "+overall+text))
	}
}

// Place is where a command gives a bound, or the zero Span.
func Place(command *model.Command, b Bound) source.Span {
	if command.Syntax != nil {
		for _, item := range command.Syntax.Scopes {
			if names(command, item, b) {
				return item.Span
			}
		}
	}
	return source.Span{}
}

func names(command *model.Command, item *ast.Scope, b Bound) bool {
	if i := slices.IndexFunc(command.Scopes, func(given model.Scope) bool { return given.Span == item.Span }); i >= 0 {
		return command.Scopes[i].Sig == b.Sig
	}
	return b.Sig == nil && item.Name != nil && item.From != nil && strings.EqualFold(item.Name.Text, b.Name)
}

func renumber(item *ast.Scope, size int) (edits []source.Edit) {
	if item.To == nil || item.To.Value == item.From.Value {
		edits = append(edits, source.Edit{Span: item.From.Span, Text: strconv.Itoa(size)})
	}
	if item.To != nil {
		edits = append(edits, source.Edit{Span: item.To.Span, Text: strconv.Itoa(size)})
	}
	return edits
}

func after(node ast.Node, text string) source.Edit {
	end := node.Range()
	end.Start = end.End
	return source.Edit{Span: end, Text: text}
}
