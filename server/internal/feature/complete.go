package feature

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"temper/analysis"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// Completion is one thing that may be written at the cursor.
type Completion struct {
	Label, Detail string
	Filter        string // what the typed word is matched against
	Snippet       string // in LSP's snippet syntax; empty if the label is all there is to insert
	Kind          Kind
	Doc           Text
	Typed         bool // it is what the user has written already, so accepting it changes nothing

	object model.Object
	fit    fit
	match  int
}

// Completions is a list of them, the best first.
type Completions struct {
	Items    []Completion
	Replaces source.Span
	Partial  bool // more would match
}

// A fit says how well a completion suits its place, the best first.
type fit uint8

const (
	joinsAsField fit = iota
	fitsByType
	fitsLoosely
	isLocalName
	isOwnName
	isImportedName
	isKeyword
	isRarelyMeant
)

const mostCompletions = 200

var sigKinds = []Kind{KindSig, KindEnum, KindMember}

// Complete lists what may be written at offset. It calls models, for the paths of the files
// that may be modules, only after `open`.
func Complete(parsed *syntax.Parsed, m *model.Model, offset int, models func() []string) Completions {
	c := newCursor(parsed, m, offset)
	if c == nil || c.inNumber() {
		return Completions{}
	}
	list := Completions{Replaces: c.word}
	if c.previous().is("open") {
		list.Items = modulePaths(m, models())
	} else {
		list.Items = c.candidates()
		list.Replaces.Start = offset - len(lastSegment(c.word.Text()))
	}
	for i, item := range list.Items {
		list.Items[i].match = match(item.Filter, list.Replaces.Text())
		list.Items[i].Typed = item.Label == list.Replaces.Text()
	}
	list.Items = slices.DeleteFunc(list.Items, func(item Completion) bool { return item.match == noMatch })
	slices.SortStableFunc(list.Items, func(a, b Completion) int {
		switch {
		case a.Typed && !b.Typed:
			return -1
		case b.Typed && !a.Typed:
			return 1
		}
		// Whatever starts with the typed word comes before the looser matches.
		return cmp.Or(max(a.match, samePrefix)-max(b.match, samePrefix), cmp.Compare(a.fit, b.fit), a.match-b.match)
	})
	if len(list.Items) > mostCompletions {
		list.Items, list.Partial = list.Items[:mostCompletions], true
	}
	for i := range list.Items {
		if c.detail(&list.Items[i]); list.Items[i].Typed {
			list.Items[i].Snippet = ""
		}
	}
	return list
}

func (c *cursor) inNumber() bool {
	return c.word.Text() == "" && c.previous().kind == numberToken && c.previous().end == c.word.End
}

// Leads reports whether the `.` or `/` before offset leads to a name, as it does not in `*/` or `1..`.
func Leads(file *source.File, offset int) bool {
	before := file.Text[:offset]
	word := before[strings.LastIndexAny(before, " \t\r\n,")+1:]
	return word == "." || strings.Trim(word, "0123456789./") != "" && !strings.HasSuffix(word, "*/")
}

func (c *cursor) candidates() []Completion {
	switch paragraph := c.at(0); {
	case len(c.tokens) == 0:
		return paragraphStarters(c.model)
	case c.top().naming:
		return keywords(c.modifiers()...)
	case paragraph.is("open") && len(c.frames) > 1:
		return c.objects(sigKinds...)
	case len(c.frames) > 1:
		return c.inExpression()
	case paragraph.is("run", "check"):
		return c.inCommand()
	}
	return c.inHeading()
}

// modifiers lists the keywords that may come before a declared name.
func (c *cursor) modifiers() []string {
	switch {
	case c.previous().kind == nameToken, c.top().inLet, c.at(0).is("enum"):
		return nil
	case c.at(0).is("module"):
		return []string{"exactly"}
	case c.at(0).is("sig") && c.groups == 1 && len(c.frames) == 2:
		return []string{"var", "disj", "private"}
	}
	return []string{"disj"}
}

// inHeading completes outside all brackets, in any paragraph but a command.
func (c *cursor) inHeading() []Completion {
	paragraph, previous := c.at(0), c.previous()
	switch {
	case previous.is("private", "abstract", "var"), previous.is("}"):
		return paragraphStarters(c.model)
	case paragraph.is("sig") && previous.is("extends", "in", "+", "="):
		return c.objects(sigKinds...)
	case previous.is("pred", "fun") && c.isBefore("."):
		return c.objects(sigKinds...) // a receiver
	case paragraph.is("sig") && c.groups == 0:
		if previous.kind == nameToken {
			return keywords("extends", "in")
		}
		return nil
	case len(c.tokens) == 1, previous.is("as"), previous.is(".") && len(c.tokens) == 3:
		return nil
	case paragraph.is("fun", "let") && !previous.endsOperand() && !c.hasBody():
		return c.inExpression()
	case paragraph.is("open"):
		return append(keywords("as"), paragraphStarters(c.model)...)
	}
	return paragraphStarters(c.model)
}

func (c *cursor) hasBody() bool {
	return slices.ContainsFunc(c.tokens, func(t token) bool { return t.is("}") })
}

func (c *cursor) inCommand() []Completion {
	switch previous := c.previous(); {
	case previous.is("check"):
		return c.objects(KindAssert)
	case previous.is("run"):
		return slices.DeleteFunc(c.objects(KindPred, KindFun), func(item Completion) bool { return item.fit == isRarelyMeant })
	case previous.is("for", "but", ","):
		return keywords("exactly")
	case previous.is("expect", "exactly"):
		return nil
	case previous.kind == numberToken && !c.at(len(c.tokens)-2).is("expect"):
		return slices.Concat(c.objects(KindSig), keywords("but", "expect", "steps", "seq"), paragraphStarters(c.model))
	}
	return append(keywords("for", "expect"), paragraphStarters(c.model)...)
}

func (c *cursor) inExpression() []Completion {
	items := c.objects(KindSig, KindEnum, KindMember, KindField, KindPred, KindFun, KindMacro)
	if strings.Contains(c.word.Text(), "/") {
		c.rankByType(items)
		return items
	}
	var locals []Completion
	hidden := map[string]bool{}
	for _, v := range slices.Backward(c.locals()) {
		if !hidden[v.Name] {
			hidden[v.Name] = true
			locals = append(locals, Completion{Label: v.Name, Filter: v.Name, Kind: KindVariable, object: v, fit: isLocalName})
		}
	}
	items = append(locals, slices.DeleteFunc(items, func(item Completion) bool { return hidden[item.Label] })...)
	c.rankByType(items)
	for _, imp := range c.model.Root.Imports {
		if imp.Syntax != nil && imp.Module != nil && !strings.Contains(imp.Alias, "$") {
			items = append(items, Completion{Label: imp.Alias, Filter: imp.Alias, Kind: KindModule, Detail: moduleTitle(imp.Module), fit: isKeyword})
		}
	}
	if c.dot() >= 0 {
		return items
	}
	return append(items, expressionKeywords(c.model, c.previous().endsOperand())...)
}

// objects lists the top-level names of some kinds that can follow the word's qualifiers.
func (c *cursor) objects(kinds ...Kind) []Completion {
	var items []Completion
	homes := map[string]*model.Module{}
	shared := map[string]bool{}
	for _, o := range c.named(c.word.Text()) {
		d := o.Declaration()
		if !slices.Contains(kinds, kindOf(o)) || d.Name == "" {
			continue
		}
		item := Completion{Label: d.Name, Filter: d.Name, Kind: kindOf(o), object: o, fit: c.nearness(d)}
		if item.fit != isRarelyMeant {
			shared[d.Name] = shared[d.Name] || homes[d.Name] != nil && homes[d.Name] != d.Module
			homes[d.Name] = d.Module
		}
		items = append(items, item)
	}
	for i, item := range items {
		if shared[item.Label] {
			items[i].Label = analysis.NameOf(c.model, c.model.Root, item.object)
		}
	}
	return items
}

func (c *cursor) nearness(d *model.Declared) fit {
	switch {
	case strings.Contains(d.Name, "$"):
		return isRarelyMeant
	case d.Module == c.model.Root:
		return isOwnName
	case d.Module != nil && d.Module.Name == "util/integer":
		return isRarelyMeant
	}
	return isImportedName
}

// dot is the index of the join whose right operand the word is, or -1.
func (c *cursor) dot() int {
	i := len(c.tokens) - 1
	for c.at(i).is("^", "*", "~", "@") {
		i--
	}
	if c.at(i).is(".") {
		return i
	}
	return -1
}

// rankByType puts first what joins with the operand before a dot, suits the parameter being
// given, or can be compared with the left side.
func (c *cursor) rankByType(items []Completion) {
	if dot := c.dot(); dot >= 0 {
		left := c.typeOf(c.operandBefore(dot))
		for i := range items {
			items[i].fit = min(items[i].fit, c.joinFit(left, items[i].object))
		}
		return
	}
	wanted := c.wantedType()
	for i, item := range items {
		if t := c.typeHere(item.object); t.Intersects(wanted) && len(paramsOf(item.object)) == 0 {
			items[i].fit = fitsLoosely
			if item.Kind == KindVariable {
				items[i].fit = fitsByType
			}
		}
	}
}

// joinFit gives no credit to a function that takes any set at all.
func (c *cursor) joinFit(left model.Type, o model.Object) fit {
	closure := c.previous().is("^", "*", "~")
	if params := paramsOf(o); len(params) > 0 {
		if closure || !left.Intersects(params[0].Type) || model.Univ.Type.Within(params[0].Type) {
			return isRarelyMeant
		}
		return fitsByType
	}
	right := c.typeHere(o)
	if c.previous().is("~") {
		right = right.Transpose()
	}
	switch {
	case closure && !right.HasArity(2), !left.Join(right).HasTuple():
		return isRarelyMeant
	case kindOf(o) == KindField:
		return joinsAsField
	case kindOf(o) == KindSig:
		return fitsLoosely
	}
	return fitsByType
}

func (c *cursor) wantedType() model.Type {
	if c.previous().is("in", "=", "!=", "+", "-", "&") {
		end := len(c.tokens) - 1
		if c.at(end-1).is("not", "!") {
			end--
		}
		return c.typeOf(c.operandBefore(end))
	}
	var wanted model.Type
	if c.previous().is("[", ",") {
		callees, argument := c.call(c.top())
		for _, callee := range callees {
			if params := paramsOf(callee); argument < len(params) {
				wanted = wanted.Merge(params[argument].Type)
			}
		}
	}
	return wanted
}

// detail fills in what is worth computing only for the items that are sent.
func (c *cursor) detail(item *Completion) {
	if item.object == nil {
		return
	}
	item.Detail = heading(item.object)
	if field, ok := item.object.(*model.Field); ok {
		item.Detail = typed(field.Name, c.typeHere(field))
	}
	item.Doc = Text{}.prose(item.object.Declaration().Doc)
	params := paramsOf(item.object)
	if len(params) > 0 && c.dot() >= 0 {
		params = params[1:]
	}
	if len(params) == 0 || c.previous().is("run") || c.isBefore("[") {
		return
	}
	stops := make([]string, len(params))
	for i, param := range params {
		stops[i] = fmt.Sprintf("${%d:%s}", i+1, snippetText.Replace(param.Name))
	}
	item.Snippet = snippetText.Replace(item.Label) + "[" + strings.Join(stops, ", ") + "]"
}

var snippetText = strings.NewReplacer(`\`, `\\`, `$`, `\$`, `}`, `\}`)
