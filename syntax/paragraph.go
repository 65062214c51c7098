package syntax

import (
	"slices"

	"temper/internal/ast"
	"temper/syntax/internal/cst"
	"temper/syntax/internal/token"
)

// paragraph adds a paragraph to the file, unless it lacks the name that it is meant to declare.
func (b *builder) paragraph(n cst.Node) {
	switch n.Rule() {
	case "module":
		b.header(n)
	case "open":
		b.open(n)
	case "signature":
		b.signature(n)
	case "enum":
		b.enum(n)
	case "fact":
		name, body := b.titledBlock(n)
		b.keep(&ast.Fact{At: b.at(n), Doc: b.docComment(n), Name: name, Body: body}, true)
	case "assertion":
		name, body := b.titledBlock(n)
		b.keep(&ast.Assert{At: b.at(n), Doc: b.docComment(n), Name: name, Body: body}, true)
	case "predicate", "function":
		b.function(n)
	case "macro":
		b.macro(n)
	case "commands":
		for c, followUp := n.Children(), false; c.More(); followUp = b.skip(&c, token.Implies) {
			b.keep(b.command(c.Next(), followUp), true)
		}
	}
}

func (b *builder) keep(p ast.Paragraph, named bool) {
	if named {
		b.file.Paragraphs = append(b.file.Paragraphs, p)
	}
}

func (b *builder) header(n cst.Node) {
	c := n.Children()
	keyword := b.at(c.Next()).Span
	h := &ast.Header{At: b.at(n), Doc: b.docComment(n), Name: b.plainName(c.Next())}
	for b.skip(&c, token.LeftBracket) || b.skip(&c, token.Comma) {
		exactly := b.skip(&c, token.Exactly)
		if name := b.plainName(c.Next()); name != nil {
			h.Params = append(h.Params, ast.ModuleParam{Name: name, Exactly: exactly})
		}
	}
	if b.file.Header != nil || len(b.file.Paragraphs) > 0 {
		b.errorf(keyword, "`module` can only come once, before the first paragraph")
	}
	if b.file.Header == nil && h.Name != nil {
		b.file.Header = h
	}
}

func (b *builder) open(n cst.Node) {
	c := n.Children()
	o := &ast.Open{At: b.at(n), Private: b.skip(&c, token.Private)}
	keyword := b.at(c.Next()).Span
	o.Path = b.plainName(c.Next())
	if b.skip(&c, token.LeftBracket) {
		o.Args = b.nameList(&c, token.Comma, b.signatureName)
		c.Next()
	}
	if b.skip(&c, token.As) {
		o.Alias = b.plainName(c.Next())
	}
	if len(b.file.Paragraphs) > 0 {
		b.errorf(keyword, "`open` must come before the first paragraph: move it to the top of the file")
	}
	if o.Path != nil {
		b.file.Opens = append(b.file.Opens, o)
	}
}

func (b *builder) signature(n cst.Node) {
	c := n.Children()
	s := &ast.Sig{At: b.at(n), Doc: b.docComment(n)}
	for !b.skip(&c, token.Sig) {
		b.qualify(s, b.first(c.Next()))
	}
	s.Names = b.nameList(&c, token.Comma, b.plainName)
	if c.Rule() == "parents" {
		parents := c.Next().Children()
		kind := b.first(parents.Next()).Kind
		if s.Parents = b.nameList(&parents, token.Plus, b.signatureName); s.Parents != nil {
			s.Inherits = inheritances[kind]
		}
	}
	s.Fields = b.declarations(c.Next())
	if c.More() {
		s.Fact = b.expression(c.Next())
	}
	b.keep(s, s.Names != nil)
}

var inheritances = map[token.Kind]ast.Inheritance{token.Extends: ast.Extends, token.In: ast.SubsetOf, token.Equal: ast.EqualTo}

func (b *builder) qualify(s *ast.Sig, t token.Token) {
	var repeated bool
	switch mult := t.Multiplicity(); {
	case t.Kind == token.Private:
		repeated, s.Private = s.Private, true
	case t.Kind == token.Var:
		repeated, s.Var = s.Var, true
	case mult == ast.MultNone:
		repeated, s.Abstract = s.Abstract, true
	case s.Mult != ast.MultNone && s.Mult != mult:
		b.errorf(b.Span(t), "a signature cannot be both `%s` and `%s`", s.Mult, mult)
	default:
		repeated, s.Mult = s.Mult == mult, mult
	}
	if repeated {
		b.errorf(b.Span(t), "`%s` is written twice", b.Text(t))
	}
}

func (b *builder) enum(n cst.Node) {
	c := n.Children()
	e := &ast.Enum{At: b.at(n), Doc: b.docComment(n), Private: b.skip(&c, token.Private)}
	c.Next()
	e.Name = b.plainName(c.Next())
	c.Next()
	e.Members = b.nameList(&c, token.Comma, b.plainName)
	b.keep(e, e.Name != nil)
}

// titledBlock reads a fact or an assertion.
func (b *builder) titledBlock(n cst.Node) (name *ast.Name, body ast.Expr) {
	c := n.Children()
	c.Next()
	switch {
	case b.on(&c, token.Name):
		name = b.plainName(c.Next())
	case b.on(&c, token.String):
		title := c.Next()
		name = &ast.Name{At: b.at(title), Text: b.Unquote(b.first(title))}
	}
	return name, b.expression(c.Next())
}

func (b *builder) function(n cst.Node) {
	c := n.Children()
	f := &ast.Func{At: b.at(n), Doc: b.docComment(n), Private: b.skip(&c, token.Private)}
	c.Next()
	name := c.Next()
	if b.skip(&c, token.Dot) {
		f.Receiver, name = b.signatureName(name), c.Next()
	}
	f.Name = b.plainName(name)
	if c.Rule() == "parameters" {
		f.Params = b.declarations(c.Next())
	}
	if b.skip(&c, token.Colon) {
		f.Result = b.expression(c.Next())
	}
	f.Body = b.expression(c.Next())
	b.keep(f, f.Name != nil)
}

func (b *builder) macro(n cst.Node) {
	c := n.Children()
	m := &ast.Macro{At: b.at(n), Doc: b.docComment(n), Private: b.skip(&c, token.Private)}
	c.Next()
	m.Name = b.plainName(c.Next())
	if b.skip(&c, token.LeftBracket) || b.skip(&c, token.LeftParen) {
		m.Params = b.nameList(&c, token.Comma, b.plainName)
		c.Next()
	}
	b.skip(&c, token.Equal)
	m.Body = b.expression(c.Next())
	b.keep(m, m.Name != nil)
}

func (b *builder) command(n cst.Node, followUp bool) *ast.Command {
	c := n.Children()
	cmd := &ast.Command{At: b.at(n), Doc: b.docComment(n), FollowUp: followUp}
	if b.on(&c, token.Label) {
		cmd.Label = b.name(c.Next())
		c.Next()
	}
	cmd.Keyword = b.at(c.Next()).Span
	cmd.Check = cmd.Keyword.Text() == "check"
	subject := c.Next()
	if b.on(&c, token.Name) || b.on(&c, token.LeftBrace) {
		if cmd.Label != nil {
			b.errorf(b.at(subject).Span, "this command is already named `%s`", cmd.Label.Text)
		}
		cmd.Label, subject = b.name(subject), c.Next()
	}
	if t := b.first(subject); t.Kind == token.Name && !t.Missing {
		cmd.Target = b.plainName(subject)
	} else {
		cmd.Body = b.expression(subject)
	}
	if b.skip(&c, token.For) && c.Rule() == "number" {
		cmd.Overall = b.number(c.Next())
	}
	for c.More() && !b.on(&c, token.Expect) {
		if part := c.Next(); part.Rule() == "scope" {
			b.scope(part, cmd)
		}
	}
	if b.skip(&c, token.Expect) {
		cmd.Expect = b.number(c.Next())
	}
	return cmd
}

func (b *builder) scope(n cst.Node, cmd *ast.Command) {
	c := n.Children()
	s := &ast.Scope{At: b.at(n), Exactly: b.skip(&c, token.Exactly)}
	s.From = b.number(c.Next())
	if s.Ranged = b.skip(&c, token.DotDot); b.on(&c, token.Number) {
		s.To = b.number(c.Next())
	}
	if b.skip(&c, token.Colon) {
		s.Step = b.number(c.Next())
	}
	if s.Name = b.plainName(c.Node); s.Name == nil || s.From == nil {
		return
	}
	if b.first(c.Node).Kind != token.Name && !slices.Contains([]string{"Int", "int", "seq", "String", "steps"}, s.Name.Text) {
		b.errorf(s.Name.Span, "`%s` cannot be given a scope", s.Name.Text)
		return
	}
	cmd.Scopes = append(cmd.Scopes, s)
}

// declarations reads those among the children of n.
func (b *builder) declarations(n cst.Node) (decls []*ast.Decl) {
	for c := n.Children(); c.More(); {
		child := c.Next()
		if rule := child.Rule(); rule == "declaration" || rule == "definition" {
			if d := b.declaration(child); d.Names != nil {
				decls = append(decls, d)
			}
		}
	}
	return decls
}

func (b *builder) declaration(n cst.Node) *ast.Decl {
	c := n.Children()
	d := &ast.Decl{At: b.at(n), Doc: b.docComment(n)}
	d.Var, d.Private, d.Disj = b.skip(&c, token.Var), b.skip(&c, token.Private), b.skip(&c, token.Disj)
	d.Names = b.nameList(&c, token.Comma, b.plainName)
	d.Defined = b.first(c.Next()).Kind == token.Equal
	d.DisjointSets = b.skip(&c, token.Disj)
	d.Bound = b.expression(c.Next())
	return d
}
