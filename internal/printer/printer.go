// Package printer writes a typed tree as Alloy text that parses back to the same meaning.
//
// It works in three passes, each in time proportional to the text. syntax.go turns the tree into
// tokens, with the parentheses that precedence.go demands. names.go spells the names in them so that
// none is captured. layout.go breaks the lines.
package printer

import (
	"strings"
	"unicode/utf8"

	"temper/internal/model"
)

// CutMark ends a text that has reached Options.Limit.
const CutMark = " … (cut short)"

// Options control printing. The zero Options give the whole text on one line.
type Options struct {
	Width int // lines are broken to fit it where they can be; 0 is no limit
	Limit int // characters after which the text is cut short; 0 is no limit

	// Name spells a declaration, with any qualifier. If it is nil, a name is qualified only where
	// its author did so, or where the text has another of the same spelling.
	Name func(model.Object) string

	Module   *model.Module   // where the text will stand; if nil, a field is read in its own module
	Sig      *model.Sig      // whose appended fact the text will be part of, if any
	Around   map[string]bool // the names of the variables in scope there, which hide fields
	Analyzer bool            // the text is for the Analyzer, where util/integer's names do not lose ties
}

// Expr prints a formula or an expression.
func Expr(e *model.Expr, o Options) string {
	text, _ := Whole(e, o)
	return text
}

// Whole is Expr, and also reports whether the text is complete.
func Whole(e *model.Expr, o Options) (text string, complete bool) {
	p := &printer{Options: o, names: newNames()}
	p.expr(e, lowest, true)
	return p.finish()
}

// Func prints the declaration of a predicate or a function, and reports whether it is complete.
func Func(f *model.Func, o Options) (text string, complete bool) {
	p := &printer{Options: o, names: newNames()}
	p.mark(hanging)
	if f.Result == nil {
		p.text("pred ")
	} else {
		p.text("fun ")
	}
	p.refer(f, nil)
	p.text("[")
	p.decls(f.Params)
	p.text("]")
	if f.Result != nil {
		p.text(": ")
		p.bound(f.Result)
	}
	p.text(" {")
	p.space()
	p.expr(f.Body, lowest, true)
	p.text(" }")
	p.mark(end)
	p.leave(nil)
	return p.finish()
}

func (p *printer) finish() (text string, complete bool) {
	p.spell()
	text = layout(p.tokens, p.Width)
	if p.Limit == 0 || !p.full() && utf8.RuneCountInString(text) <= p.Limit {
		return text, true
	}
	runes := []rune(text)
	return strings.TrimRight(string(runes[:min(len(runes), p.Limit)]), " \n") + CutMark, false
}

type printer struct {
	Options
	names
	tokens []token
	length int // a lower bound on the characters so far
}

func (p *printer) full() bool { return p.Limit > 0 && p.length > p.Limit }

func (p *printer) text(text string) {
	p.length += utf8.RuneCountInString(text)
	p.tokens = append(p.tokens, token{text: text})
}

func (p *printer) mark(k kind) { p.tokens = append(p.tokens, token{kind: k}) }

// space is a blank, or the end of a line if the group around it does not fit.
func (p *printer) space() {
	p.length++
	p.mark(gap)
}
