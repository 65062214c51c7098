// Package analysis turns syntax trees into a typed model, and says what is wrong with them.
//
// The phases, each of which goes on after an error:
//
//   - modules.go and locate.go find the opened files and instantiate them by their arguments.
//     dialect.go carries classic names across files, and older.go reads older tools' spellings.
//   - sigs.go, fields.go, meta.go and funcs.go give declarations their types. lookup.go finds names.
//   - paragraphs.go checks bodies. In a model that opens `trace`, embed.go types each one with and
//     without the state column of mutable fields and keeps the reading that applies;
//     unchosen.go finds what is then about all states at once.
//   - commands.go resolves targets and scopes, and warnings.go inspects the finished trees, with
//     relevance_branches.go (branches that cannot matter), traps.go (labels taken for calls),
//     static.go (what holds a `var` still) and literals.go (numbers too wide for a command).
//   - report.go publishes the messages, less those that echoes.go traces to a syntax error.
//
// An expression is typed in two directions. expr.go, binders.go, apply.go and macro.go build a term
// from the bottom up, whose type bounds every meaning of the overloaded names inside it. resolve.go
// then passes down the part of that type that matters to the parent, and so picks one meaning.
// crowd.go keeps that cheap for a name with thousands of meanings.
package analysis

import (
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// Files reads and parses a module's file. The error wraps fs.ErrNotExist if there is none.
type Files func(path string) (*syntax.Parsed, error)

// Disk is the Files that reads from the file system.
func Disk(path string) (*syntax.Parsed, error) {
	file, _, err := source.Read(path)
	if err != nil {
		return nil, err
	}
	return syntax.Parse(file), nil
}

// Analyze checks root and every module that it opens, which it reads through files; if that is nil,
// only the built-in library can be opened. The model is never nil. Its Diagnostics hold the
// messages about syntax, names and types of all the user's files. Analyze may be called concurrently.
func Analyze(root *syntax.Parsed, files Files) *model.Model {
	c := newChecker(&model.Model{})
	c.files = files
	c.loadModules(root)
	c.resolveSigs()
	c.declareFields(false)
	c.declareFuncs()
	c.declareFields(true)
	c.declareMeta()
	c.checkParagraphs()
	c.resolveCommands()
	c.checkLetters()
	c.referToUnusedMacros()
	c.warnOfStatic()
	c.warn()
	c.publish()
	return c.model
}

// checker is the state of one analysis.
type checker struct {
	model *model.Model
	loader
	reporter
	scope
	arena
	expansion
	timeUse

	sigSyntax map[*model.Sig]*sigSyntax
	funcs     []declaredFunc
	commands  map[*ast.Command]*model.Command
	crowds    map[crowdKey]*crowd
	hasCrowds bool // some module declares one name many times
	salvaging bool // an error has been reported, so any meaning of an overloaded name will do
}

func newChecker(m *model.Model) *checker {
	return &checker{model: m, sigSyntax: map[*model.Sig]*sigSyntax{}, commands: map[*ast.Command]*model.Command{}, crowds: map[crowdKey]*crowd{}}
}

// scope is where the expression being typed stands.
type scope struct {
	module    *model.Module
	locals    []local    // the innermost last
	sig       *model.Sig // in a field's bound or an appended fact
	noCalls   bool       // in the bound of a field, a parameter or a result
	ownFields bool       // in a field's bound, which sees only the fields of sig
	stateless bool       // mutable fields have no state column
	repeated  bool       // this text may be typed again, with other meanings
	depth     int        // of macro expansion
	site      source.Span
}

// enter starts on a declaration at the top level of module.
func (c *checker) enter(module *model.Module) {
	c.scope = scope{module: module, locals: c.locals[:0], repeated: module != c.model.Root}
}
