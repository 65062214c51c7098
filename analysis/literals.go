package analysis

import (
	"fmt"
	"math/bits"
	"slices"

	"temper/internal/model"
	"temper/internal/rescope"
	"temper/internal/source"
)

// warnOfWideLiterals marks each number that does not fit the bit width of a command that reaches it.
// No number that the user wrote needs more than widest bits.
func (c *checker) warnOfWideLiterals(widest int) {
	narrow := filter(c.model.Commands, func(command *model.Command) bool {
		width := rescope.Width(command)
		return command.Syntax != nil && command.Formula != nil && 0 < width && width < widest
	})
	if len(narrow) == 0 {
		return
	}
	var order []literal
	commands, needed := map[source.Span][]*model.Command{}, map[*model.Command]int{}
	pinned := map[*model.Command]bool{} // a wider Int would change what it says
	common := literalsIn(c.commonFormulas()...)
	for _, command := range narrow {
		for _, l := range slices.Concat(common, literalsIn(command.Formula)) {
			pinned[command] = pinned[command] || l.isLeast(rescope.Width(command))
			if l.fits(rescope.Width(command)) || slices.Contains(commands[l.Span], command) {
				continue
			}
			if commands[l.Span] == nil {
				order = append(order, l)
			}
			commands[l.Span] = append(commands[l.Span], command)
			needed[command] = max(needed[command], rescope.WidthOf(l.Int))
		}
	}
	for _, l := range order {
		d := wideLiteral(l, commands[l.Span], needed)
		if slices.ContainsFunc(commands[l.Span], func(command *model.Command) bool { return pinned[command] }) {
			d.Fixes = nil
		}
		c.report(d)
	}
}

// commonFormulas are part of every command.
func (c *checker) commonFormulas() (formulas []*model.Expr) {
	for _, module := range c.model.Modules {
		for _, fact := range module.Facts {
			formulas = append(formulas, fact.Body)
		}
	}
	for _, sig := range c.model.Sigs {
		for _, field := range sig.Fields {
			formulas = append(formulas, field.Bound)
		}
	}
	return formulas
}

// literal is a Number.
type literal struct {
	*model.Expr
	difference *model.Expr // that which takes it away, if any
}

func (l literal) isLeast(width int) bool {
	return l.difference != nil && rescope.IsLeast(l.difference, width)
}

func (l literal) fits(width int) bool { return rescope.WidthOf(l.Int) <= width || l.isLeast(width) }

func literalsIn(roots ...*model.Expr) (literals []literal) {
	differences := map[*model.Expr]*model.Expr{}
	model.Reach(func(e *model.Expr) {
		switch {
		case e.Op == model.Difference:
			differences[e.Args[1]] = e
		case e.Op == model.Number && e.Span.File != nil && !isBuiltin(e.Span.File):
			literals = append(literals, literal{e, differences[e]})
		}
	}, roots...)
	return literals
}

// wideLiteral speaks of the first of the commands. Its fix gives each the width that all its numbers need.
func wideLiteral(l literal, commands []*model.Command, needed map[*model.Command]int) *source.Diagnostic {
	first := commands[0]
	width := rescope.Width(first)
	d := warning(l.Span, "wide-literal", "%d does not fit in `%d Int` (%d to %d), so it becomes %d in %s",
		l.Int, width, -1<<(width-1), 1<<(width-1)-1, wrapped(l.Int, width), commandName(first))
	switch others := len(commands) - 1; {
	case others == 1:
		d.Message += ", and wraps in 1 more command"
	case others > 1:
		d.Message += fmt.Sprintf(", and wraps in %d more commands", others)
	}
	if l.Span.File != first.Span.File { // its own module knows nothing of this command
		d.Span, d.Related = first.NameSpan, []source.Note{{Span: l.Span, Message: "the number is here"}}
	}
	var fix source.Fix
	widest := 0
	for _, command := range commands {
		if width := rescope.Width(command); !command.Span.Covers(d.Span) && len(d.Related) < maxCommandsShown {
			note := fmt.Sprintf("this command has `%d Int`, where it is %d", width, wrapped(l.Int, width))
			d.Related = append(d.Related, source.Note{Span: command.NameSpan, Message: note})
		}
		widest = max(widest, needed[command])
		fix.Edits = append(fix.Edits, rescope.Edits(command, rescope.Bound{Name: rescope.Int, Size: needed[command]})...)
	}
	if widest <= rescope.MaxWidth {
		if fix.Title = fmt.Sprintf("Widen the scope to %d Int", widest); len(commands) > 1 {
			fix.Title = fmt.Sprintf("Widen Int in %d commands", len(commands))
		}
		d.Message += fmt.Sprintf("; it needs `%d Int`", rescope.WidthOf(l.Int))
		d.Fixes = []source.Fix{fix}
	}
	return d
}

const maxCommandsShown = 4

func wrapped(n, width int) int { return n << (bits.UintSize - width) >> (bits.UintSize - width) }

func commandName(command *model.Command) string {
	if command.Syntax.Label != nil || command.Syntax.Target != nil {
		return "`" + command.Kind() + " " + command.Name + "`"
	}
	line, _ := command.Span.Position()
	return fmt.Sprintf("the %s on line %d", command.Kind(), line)
}
