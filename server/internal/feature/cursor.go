package feature

import (
	"slices"
	"strings"

	"temper/analysis"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// A cursor is what the tokens before an offset say about what may be written there.
type cursor struct {
	*reader // of the paragraph up to the word
	model   *model.Model
	word    source.Span // the name being typed, up to the cursor; may be empty

	embedded bool // mutable fields are written without their state here
	vars     []*model.Var
}

// newCursor is nil in a comment, in a string, and outside the code of a Markdown file.
func newCursor(parsed *syntax.Parsed, m *model.Model, offset int) *cursor {
	if !parsed.InCode(offset) || typesInComment(parsed.File, offset) {
		return nil
	}
	c := &cursor{model: m, word: point(parsed.File.Source, offset)}
	tokens := tokensIn(parsed, paragraphRegion(parsed.File, offset))
	n, _ := slices.BinarySearchFunc(tokens, offset, func(t token, offset int) int { return t.start - offset })
	if n > 0 && tokens[n-1].kind == stringToken && offset < tokens[n-1].end {
		return nil
	}
	// An unfinished path such as `ord/` is several tokens.
	for n > 0 && tokens[n-1].end >= c.word.Start && (tokens[n-1].isWord() || tokens[n-1].is("/")) {
		n--
		c.word.Start = tokens[n].start
	}
	start := paragraphStart(tokens[:n])
	c.reader = readScopes(tokens[start:n])
	if c.previous().endsOperand() && c.top().pending == nil {
		c.endFormula(len(c.tokens))
	}
	c.embedded = m.Trace != nil && isEmbedded(m, tokens[start:], offset)
	return c
}

// paragraphStart is the index of the keyword that begins the last paragraph, or len(tokens).
func paragraphStart(tokens []token) int {
	start, depth := len(tokens), 0
	for i, tok := range tokens {
		switch {
		case tok.beginsParagraph(), tok.is("let") && depth == 0 && (i == 0 || tokens[i-1].endsOperand()):
			start, depth = i, 0
		case tok.is("(", "[", "{"):
			depth++
		case tok.is(")", "]", "}"):
			depth = max(depth-1, 0)
		}
	}
	return start
}

// isEmbedded reports whether the paragraph that tokens begin with is read in a current state.
func isEmbedded(m *model.Model, tokens []token, offset int) bool {
	for i, tok := range tokens {
		if i > 0 && tok.beginsParagraph() {
			break
		}
		if tok.is(letters...) {
			return true
		}
	}
	embedded := false
	model.Reach(func(e *model.Expr) {
		embedded = embedded || e.Op.IsLetter() || e.IsStatelessRead()
	}, expressionsAround(m, offset)...)
	return embedded
}

// previous is the token before the word.
func (c *cursor) previous() token { return c.at(len(c.tokens) - 1) }

// isBefore reports whether some text comes next on the cursor's line.
func (c *cursor) isBefore(text string) bool {
	return strings.HasPrefix(strings.TrimLeft(c.word.File.Text[c.word.End:], " \t"), text)
}

// locals lists the variables in scope, the innermost last.
func (c *cursor) locals() []*model.Var {
	if c.vars != nil {
		return c.vars
	}
	c.vars = []*model.Var{}
	if owner := c.owner(); owner != nil {
		c.vars = append(c.vars, &model.Var{Declared: model.Declared{Name: "this"}, Type: c.typeOf(owner)})
	}
	for _, b := range innermost(c.binders()) {
		bound := b.bound
		if !b.isLet {
			bound = withoutMultiplicities(bound)
		}
		c.vars = append(c.vars, &model.Var{Declared: model.Declared{Name: b.name.text}, Type: c.typeOf(bound)})
	}
	return c.vars
}

// owner names the signature of `this`, if the paragraph has one.
func (c *cursor) owner() []token {
	if len(c.frames) > 1 && (c.at(0).is("sig") || c.at(0).is("pred", "fun") && c.at(2).is(".")) {
		return c.tokens[1:2]
	}
	return nil
}

func withoutMultiplicities(bound []token) []token {
	var plain []token
	for _, tok := range bound {
		if tok.is("seq") {
			tok.text = "Int ->"
		}
		if !tok.is("set", "one", "lone", "some", "disj") {
			plain = append(plain, tok)
		}
	}
	return plain
}

// typeOf types an expression among the locals found so far. It is the zero Type on an error.
func (c *cursor) typeOf(tokens []token) model.Type {
	if len(tokens) == 0 {
		return model.Type{}
	}
	texts := make([]string, len(tokens))
	for i, tok := range tokens {
		texts[i] = tok.text
	}
	text := strings.Join(texts, " ")
	// Under `G`, mutable fields lose their state column.
	if c.embedded {
		e, _ := analysis.Expression(c.model, "G some ("+text+")", c.locals())
		if e.Op == model.LetterG && e.Args[0].Op == model.IsSome && e.Args[0].Args[0].Type.HasTuple() {
			return e.Args[0].Args[0].Type
		}
	}
	e, _ := analysis.Expression(c.model, text, c.locals())
	return e.Type
}

// typeHere is the type that an object's name has at the cursor.
func (c *cursor) typeHere(o model.Object) model.Type {
	if field, ok := o.(*model.Field); ok && c.embedded {
		return field.StatelessType()
	}
	return valueType(o)
}

// named lists what can follow the qualifiers of a name such as `ord/next`.
func (c *cursor) named(name string) []model.Object {
	module := c.model.Root
	aliases := strings.Split(name, "/")
	if len(aliases) == 1 {
		return analysis.Visible(c.model, module)
	}
	for _, alias := range aliases[:len(aliases)-1] {
		if imp := importCalled(module, alias); imp != nil {
			module = imp.Module
		} else if alias != "this" {
			return nil
		}
	}
	return slices.DeleteFunc(analysis.Visible(c.model, module), func(o model.Object) bool {
		d := o.Declaration()
		return d.Module != module || kindOf(o) == KindField || d.Private && module != c.model.Root
	})
}

func lastSegment(name string) string { return name[strings.LastIndex(name, "/")+1:] }
