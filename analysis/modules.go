package analysis

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

const (
	integerModule  = "util/integer"
	orderingModule = "util/ordering"
	sequenceModule = "util/sequniv"

	maxModules = 2000
)

// loader is the state of loading modules.
type loader struct {
	files      Files
	paths      map[string]readResult
	realPaths  map[string]*moduleFile
	instances  map[*moduleFile][]*model.Module
	opening    []*moduleFile // the chain of files from the root
	opens      []*opening
	incomplete map[*model.Module]bool // an `open` failed, so an unknown name is no news
	traces     []*model.Module
	usesMeta   bool
}

// opening is an `open`, written or implied, on its way to being an Import.
type opening struct {
	model.Import
	from *model.Module
	name string
	args []*ast.Name
	span source.Span
	file *moduleFile
}

func (c *checker) loadModules(root *syntax.Parsed) {
	c.paths, c.realPaths = map[string]readResult{}, map[string]*moduleFile{}
	file := c.admit(root, root.File.Source.Path)
	c.instances = map[*moduleFile][]*model.Module{}
	c.incomplete = map[*model.Module]bool{}

	name := ""
	if header := root.File.Header; header != nil && header.Name != nil {
		name = header.Name.Text
	}
	c.link(c.newModule(name, file), file)
	for _, o := range c.opens {
		c.checkArguments(o)
	}
	c.assignPrefixes()
	if len(c.traces) == 1 && !c.traces[0].Args[0].Builtin {
		c.model.Trace = &model.Trace{Module: c.traces[0], State: c.traces[0].Args[0]}
	}
}

// newModule makes a module that has its signatures, since other modules may take them as arguments.
func (c *checker) newModule(name string, file *moduleFile) *model.Module {
	m := &model.Module{Name: name, Syntax: file.File, Builtin: file.builtin}
	m.Names = make(map[string][]model.Object, len(file.File.Paragraphs))
	m.Nameable = []*model.Module{m}
	if c.model.Root == nil {
		c.model.Root = m
	}
	c.model.Modules = append(c.model.Modules, m)
	c.enter(m)
	c.declareParams(file.params())
	for _, paragraph := range file.File.Paragraphs {
		switch p := paragraph.(type) {
		case *ast.Sig:
			c.declareSigs(p)
		case *ast.Enum:
			c.declareEnum(p)
		case *ast.Macro:
			c.declareMacro(p)
		}
	}
	return m
}

// link instantiates what m opens. An argument may come from another `open`, in any order.
func (c *checker) link(m *model.Module, file *moduleFile) {
	c.opening = append(c.opening, file)
	opens := slices.DeleteFunc(c.openings(m, file), func(o *opening) bool { return !c.findFile(o, file) })
	for _, o := range opens {
		m.Imports = append(m.Imports, &o.Import)
	}
	for progress := true; progress; {
		progress = false
		for _, o := range opens {
			if o.Module != nil {
				continue
			}
			if args, found := c.arguments(o); found {
				c.instantiate(o, args)
				progress = true
			}
		}
	}
	c.linkMutual(slices.DeleteFunc(slices.Clone(opens), func(o *opening) bool { return o.Module != nil }))
	m.Nameable = nameable(m)
	c.opens = append(c.opens, opens...)
	c.opening = c.opening[:len(c.opening)-1]
}

// linkMutual instantiates modules whose arguments are each other's signatures, or are unknown.
func (c *checker) linkMutual(opens []*opening) {
	for _, o := range opens {
		o.Module = c.newModule(o.name, o.file)
	}
	for _, o := range opens {
		args, _ := c.arguments(o)
		c.bind(o, args)
	}
}

func (c *checker) instantiate(o *opening, args []*model.Sig) {
	for _, m := range c.instances[o.file] {
		if slices.Equal(m.Args, args) {
			o.Module = m
			return
		}
	}
	o.Module = c.newModule(o.name, o.file)
	c.bind(o, args)
}

func (c *checker) bind(o *opening, args []*model.Sig) {
	o.Module.Args = args
	c.instances[o.file] = append(c.instances[o.file], o.Module)
	if len(args) == 1 && (path.Base(o.name) == "trace" || o.name == "util/traces") {
		c.traces = append(c.traces, o.Module)
	}
	c.link(o.Module, o.file)
}

// arguments has univ for each signature that cannot be found yet.
func (c *checker) arguments(o *opening) (args []*model.Sig, found bool) {
	if len(o.args) > 0 {
		o.from.Nameable = nameable(o.from)
	}
	found = true
	for _, name := range o.args {
		sig := model.Univ
		if sigs := c.sigsNamed(o.from, name.Text); len(sigs) == 0 {
			found = false
		} else if sigs[0] != model.None {
			sig = sigs[0]
		}
		args = append(args, sig)
	}
	return args, found
}

// checkArguments runs when all modules are there, so that it sees every meaning of a name.
func (c *checker) checkArguments(o *opening) {
	c.enter(o.from)
	for i, name := range o.args {
		sig := o.Module.Args[i]
		if o.Syntax != nil {
			sig = c.findSig(name)
		}
		switch {
		case sig == nil:
		case sig == model.None:
			c.errorf(name.Span, "module-argument", "`none` cannot be the argument of a module")
		case !o.file.params()[i].Exactly || sig.Builtin:
		case sig.Var:
			c.errorf(name.Span, "module-argument", "`%s` makes the scope of its argument exact, so `%s` cannot be `var`", o.name, sig.Name)
		default:
			sig.Exact = true
		}
	}
}

func (c *checker) findFile(o *opening, from *moduleFile) bool {
	var err error
	o.file, err = c.locate(from, o.name)
	span := o.span
	if o.Syntax != nil {
		span = o.Syntax.Path.Span
	}
	cyclic := err == nil && slices.ContainsFunc(c.opening, func(f *moduleFile) bool { return f.File.Source.Path == o.file.File.Source.Path })
	switch {
	case errors.Is(err, fs.ErrNotExist):
		c.report(unknownModule(span, o.name, from.modulePath(o.name)))
	case err != nil:
		c.errorf(span, "unreadable-module", "module `%s` cannot be read: %v", o.name, err)
	case cyclic && o.Syntax == nil:
		return false // util/integer does not open itself
	case cyclic:
		c.errorf(span, "cyclic-open", "module `%s` opens itself, directly or through other modules", o.name)
	case len(o.args) != len(o.file.params()):
		c.errorf(o.span, "module-argument", "module `%s` takes %s, but is given %d", o.name, count(len(o.file.params()), "signature"), len(o.args))
	case len(c.model.Modules) >= maxModules:
		c.errorf(o.span, "limit", "a model may instantiate at most %d modules", maxModules)
	default:
		return true
	}
	c.incomplete[o.from] = true
	return false
}

// openings lists what a module opens, each under the alias that it will have.
func (c *checker) openings(m *model.Module, file *moduleFile) []*opening {
	start := source.Span{File: file.File.Source}
	opens := []*opening{{Import: model.Import{Alias: "integer"}, name: integerModule, span: start}}
	for _, open := range file.File.Opens {
		if open.Path == nil {
			continue
		}
		o := &opening{Import: model.Import{Private: open.Private, Syntax: open}, name: open.Path.Text, args: open.Args, span: open.Span}
		if open.Alias != nil && c.checkName(open.Alias) {
			o.Alias = open.Alias.Text
		} else if len(o.args) == 0 && !strings.Contains(o.name, "/") {
			o.Alias = o.name
		}
		opens = c.addOpening(opens, o)
	}
	for _, o := range impliedOpenings(file) {
		opens = c.addOpening(opens, o)
	}
	taken := map[string]bool{}
	for _, o := range opens {
		taken[o.Alias] = true
	}
	for i, o := range opens {
		o.from = m
		if o.Alias == "" {
			if o.Alias = path.Base(o.name); taken[o.Alias] {
				o.Alias = fmt.Sprintf("open$%d", i+1)
			}
			taken[o.Alias] = true
		}
	}
	return opens
}

// impliedOpenings are in the order of their causes, since an alias may be numbered by its place.
func impliedOpenings(file *moduleFile) (opens []*opening) {
	for _, paragraph := range file.File.Paragraphs {
		if enum, ok := paragraph.(*ast.Enum); ok && enum.Name != nil {
			arg := &ast.Name{At: enum.Name.At, Text: "this/" + enum.Name.Text}
			opens = append(opens, &opening{name: orderingModule, args: []*ast.Name{arg}, span: enum.Span})
		}
	}
	if file.firstSeq.File != nil {
		opens = append(opens, &opening{Import: model.Import{Alias: "seq"}, name: sequenceModule, span: file.firstSeq})
	}
	slices.SortFunc(opens, func(a, b *opening) int { return a.span.Start - b.span.Start })
	return opens
}

func (c *checker) addOpening(opens []*opening, o *opening) []*opening {
	at := slices.IndexFunc(opens, func(other *opening) bool { return other.Alias == o.Alias })
	if o.Alias == "" || at < 0 {
		return append(opens, o)
	}
	sameText := func(a, b *ast.Name) bool { return a.Text == b.Text }
	if earlier := opens[at]; earlier.name != o.name || !slices.EqualFunc(earlier.args, o.args, sameText) {
		c.errorf(o.span, "duplicate", "`%s` is already the alias of `%s`; choose another with `as`", o.Alias, earlier.name)
		o.Alias = ""
		return append(opens, o)
	} else if earlier.Syntax == nil {
		earlier.Syntax = o.Syntax
	}
	return opens
}

// nameable lists m, what it opens, and what those open other than privately.
func nameable(m *model.Module) []*model.Module {
	modules, listed := []*model.Module{m}, map[*model.Module]bool{m: true}
	for i := 0; i < len(modules); i++ {
		for _, imported := range modules[i].Imports {
			if imported.Module != nil && (i == 0 || !imported.Private) && !listed[imported.Module] {
				listed[imported.Module] = true
				modules = append(modules, imported.Module)
			}
		}
	}
	return modules
}

// assignPrefixes gives each module its shortest chain of aliases, one that can be written if any can.
func (c *checker) assignPrefixes() {
	reached := []*model.Module{c.model.Root}
	for _, unwritable := range []bool{false, true} {
		for i := 0; i < len(reached); i++ {
			for _, imported := range reached[i].Imports {
				if imported.Module.Prefix == "" && (unwritable || !strings.Contains(imported.Alias, "$")) {
					imported.Module.Prefix = reached[i].Prefix + imported.Alias + "/"
					reached = append(reached, imported.Module)
				}
			}
		}
	}
}
