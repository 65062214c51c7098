package analysis

import (
	"fmt"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// paragraph is a Func, Fact, Assert or Command whose body is to be checked.
type paragraph struct {
	model.Object
	check func() term // types the body in the scope of the paragraph's module
}

func (p paragraph) setBody(body *model.Expr, embedded bool) {
	switch o := p.Object.(type) {
	case *model.Func:
		o.Body, o.Implicit = body, embedded
	case *model.Fact:
		o.Body, o.Embedded = body, embedded
	case *model.Assert:
		o.Body, o.Embedded = body, embedded
	case *model.Command:
		o.Formula, o.Embedded = body, embedded
	}
}

func (c *checker) checkParagraphs() {
	var paragraphs []paragraph
	for _, f := range c.funcs {
		paragraphs = append(paragraphs, paragraph{f.Func, func() term { return c.funcBody(f) }})
	}
	for _, module := range c.model.Modules {
		c.enter(module)
		paragraphs = append(paragraphs, c.declareParagraphs()...)
	}
	var temporal []paragraph
	for _, p := range paragraphs {
		if c.mayEmbed(p.Declaration().Module) {
			temporal = append(temporal, p)
			continue
		}
		c.enter(p.Declaration().Module)
		body := p.check()
		p.setBody(body.Expr, false)
		c.accept(body, p.Declaration().Span)
	}
	c.checkEmbeddable(temporal)
}

// declareParagraphs declares the current module's facts, assertions and commands.
func (c *checker) declareParagraphs() (paragraphs []paragraph) {
	module := c.module
	add := func(o model.Object, body ast.Expr) {
		paragraphs = append(paragraphs, paragraph{o, func() term { return c.formula(body) }})
	}
	facts, commands := 0, 0
	for _, p := range module.Syntax.Paragraphs {
		switch p := p.(type) {
		case *ast.Fact:
			facts++
			fact := &model.Fact{Declared: c.titled(p.Name, "fact", facts, p.Span, p.Doc)}
			module.Facts = append(module.Facts, fact)
			c.referToDeclaration(fact)
			add(fact, p.Body)
		case *ast.Assert:
			assertion := &model.Assert{Declared: c.titled(p.Name, "assert", len(module.Asserts)+1, p.Span, p.Doc)}
			module.Asserts = append(module.Asserts, assertion)
			if p.Name != nil {
				c.declareUnique(assertion)
			}
			add(assertion, p.Body)
		case *ast.Command:
			command := c.declareCommand(p, commands+1)
			if !p.FollowUp {
				commands++
			}
			if p.Target == nil {
				add(command, p.Body)
			}
		}
	}
	return append(paragraphs, c.appendedFacts()...)
}

func (c *checker) appendedFacts() (paragraphs []paragraph) {
	for _, sig := range c.module.Sigs {
		syntax := c.sigSyntax[sig]
		if syntax == nil || syntax.Fact == nil {
			continue
		}
		fact := &model.Fact{Declared: model.Declared{Name: sig.Name + "$fact", Span: syntax.Fact.Range(), Module: c.module}, Sig: sig}
		c.module.Facts = append(c.module.Facts, fact)
		paragraphs = append(paragraphs, paragraph{fact, func() term {
			stateless := c.stateless
			c.enterSig(sig)
			c.stateless = stateless
			return c.formula(syntax.Fact)
		}})
	}
	return paragraphs
}

// titled declares a paragraph whose name is optional, and may be any string.
func (c *checker) titled(name *ast.Name, keyword string, number int, span source.Span, doc string) model.Declared {
	declared := model.Declared{Span: span, Doc: doc, Module: c.module}
	if name == nil {
		declared.Name = fmt.Sprintf("%s$%d", keyword, number)
		return declared
	}
	declared.Name, declared.NameSpan = name.Text, name.Span
	if !isQuoted(name.Span) {
		c.report(invalidName(name, "$"))
	}
	return declared
}

func isQuoted(span source.Span) bool {
	text := span.File.Text
	return span.Start < len(text) && text[span.Start] == '"' || span.Start > 0 && text[span.Start-1] == '"'
}
