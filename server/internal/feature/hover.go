package feature

import (
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
	"temper/translate"
)

// A formula is wrapped to fit a hover window, and cut short after some pages.
const (
	hoverWidth = 76
	hoverLimit = 3000
	nnfLines   = 4 // above an embedding; a window shows about twelve
)

// Hover explains the name, formula or expression at offset, and gives its span.
func Hover(m *model.Model, offset int) (Text, source.Span) {
	file := rootFile(m)
	if inComment(m.Root.Syntax, offset) || inMargin(file, offset) {
		return nil, source.Span{}
	}
	if imp, span := importAt(m, offset); imp != nil {
		return describeModule(imp), span
	}
	offset = subjectAt(m.Root.Syntax, offset)
	e, refs := expressionAt(m, offset), referencesAt(m, offset)
	// Just after a name, the cursor may well be on the operator that follows it.
	if len(refs) > 0 && (e == nil || holds(refs[0].Span, file, offset)) {
		return hoverOnName(m, refs, e, offset), refs[0].Span
	}
	if e == nil || e.Type.IsBad() {
		return nil, source.Span{}
	}
	text := Text{}.prose(operatorMeaning(m.Root.Syntax, offset))
	if !e.Type.Formula {
		return text.code(excerpt(e.Span)).prose(typeSentence(e.Type)), e.Span
	}
	reading, ok := translate.At(m, file, offset)
	if !ok {
		return text, e.Span
	}
	return describeFormula(reading, text), reading.Formula.Span
}

func inMargin(file *source.File, offset int) bool {
	start := file.LineStarts()[lineOf(file, offset)]
	return strings.TrimSpace(file.Text[start:min(offset+1, len(file.Text))]) == ""
}

// subjectAt moves from a bracket to what it encloses, and from the keyword of a fact or an
// assertion to its body.
func subjectAt(file *ast.File, offset int) int {
	for _, n := range enclosing(file, offset) {
		span := n.Range()
		switch n := n.(type) {
		case *ast.Fact:
			if offset < span.Start+len("fact") && n.Body != nil {
				return mainOperator(n.Body)
			}
		case *ast.Assert:
			if offset < span.Start+len("assert") && n.Body != nil {
				return mainOperator(n.Body)
			}
		case *ast.Paren, *ast.Block:
			if offset == span.Start || offset == span.End-1 {
				return mainOperator(n)
			}
		}
	}
	return offset
}

// mainOperator is an offset that lies in an expression but in none of its operands.
func mainOperator(n ast.Node) int {
	switch n := n.(type) {
	case *ast.Paren:
		return mainOperator(n.X)
	case *ast.Block:
		if len(n.Items) == 1 {
			return mainOperator(n.Items[0])
		}
	case *ast.IfElse:
		return n.Cond.Range().End
	case *ast.Box:
		return n.Target.Range().End
	case *ast.Unary, *ast.Binary:
		_, span := operatorOf(n)
		return span.Start
	}
	return n.Range().Start
}

// hoverOnName also reads the call of a predicate as the formula that it is.
func hoverOnName(m *model.Model, refs []model.Reference, e *model.Expr, offset int) (text Text) {
	for _, ref := range refs {
		text = append(text, describe(m, ref.Object)...)
	}
	if kindOf(refs[0].Object) == KindPred && e != nil && e.Op == model.Call {
		if reading, ok := translate.At(m, rootFile(m), offset); ok && (reading.Embedding != nil || reading.Negated) {
			heading, rest := text[:1], text[1:]
			return slices.Concat(heading.leading(), describeFormula(reading, rest))
		}
	}
	return text
}

// describeFormula leads with the NNF and the embedding, in one block since that takes the least room.
// What is known about the operator or the predicate follows.
func describeFormula(r translate.Reading, about Text) (text Text) {
	var blocks []string
	var rest Text
	if r.NNF != nil {
		caption, nnf := "NNF"+when(r.Negated, " of its negation"), r.Print(r.NNF, hoverWidth, hoverLimit)
		if lines := strings.Split(nnf, "\n"); r.Embedding != nil && len(lines) > nnfLines {
			rest = rest.prose("The whole " + caption + ":").code(nnf)
			caption, nnf = caption+" (the whole of it is below)", strings.Join(lines[:nnfLines-1], "\n")+" …"
		}
		blocks = append(blocks, "-- "+caption+"\n"+nnf)
	}
	if r.Embedding != nil {
		blocks = append(blocks, "-- Embedding in Alloy\n"+r.Print(r.Embedding, hoverWidth, hoverLimit))
	}
	if blocks != nil {
		text = text.code(strings.Join(blocks, "\n")).leading()
	}
	if r.Embedding == nil && !hasTemporalOperator(r.Formula) {
		text = text.prose("This is plain Alloy, and so its own embedding.")
	}
	for _, note := range r.Notes {
		text = text.prose(note)
	}
	return slices.Concat(text, about, rest)
}

func hasTemporalOperator(formula *model.Expr) (found bool) {
	model.Reach(func(e *model.Expr) { found = found || e.Op.IsTemporal() || e.Op.IsLetter() }, formula)
	return found
}

// operatorMeaning explains the temporal operator at offset, if there is one.
func operatorMeaning(file *ast.File, offset int) string {
	for _, n := range enclosing(file, offset) {
		if op, span := operatorOf(n); holds(span, file.Source, offset) {
			return temporalMeanings[op]
		}
	}
	return ""
}

func operatorOf(n ast.Node) (ast.Op, source.Span) {
	switch n := n.(type) {
	case *ast.Unary:
		return n.Op, n.OpSpan
	case *ast.Binary:
		return n.Op, n.OpSpan
	}
	return 0, source.Span{}
}
