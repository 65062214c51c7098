// Package ast is the syntax tree of one Alloy file: what was written and where, with no meaning attached.
//
// A tree is immutable. After a syntax error it still holds everything that could be read; an
// expression that could not is a Bad node.
package ast

import (
	"path"
	"strings"

	"temper/internal/source"
)

// Node is any part of the tree.
type Node interface{ Range() source.Span }

// At gives a node its span.
type At struct{ Span source.Span }

// Range is the text that the node covers.
func (a At) Range() source.Span { return a.Span }

// File is a parsed module.
type File struct {
	Source     *source.File
	Header     *Header // nil without a module line
	Opens      []*Open
	Paragraphs []Paragraph
	Comments   []source.Span
	Classic    bool          // primes and Alloy 6's keywords are read as parts of names
	OldDisj    []source.Span // where a declaration spells `disj` as `disjoint`
}

// PathTo is where the module that f opens as name lies, from f's folder and without an extension.
// The line `module a/b/c` says that f is two folders below the root of all module names.
func (f *File) PathTo(name string) string {
	own := []string{""}
	if f.Header != nil && f.Header.Name != nil {
		own = strings.Split(f.Header.Name.Text, "/")
	}
	wanted := strings.Split(name, "/")
	for len(own) > 1 && len(wanted) > 1 && own[0] == wanted[0] {
		own, wanted = own[1:], wanted[1:]
	}
	return path.Join(strings.Repeat("../", len(own)-1), path.Join(wanted...))
}

// Header is `module path[exactly Param, ...]`.
type Header struct {
	At
	Doc    string
	Name   *Name
	Params []ModuleParam
}

// ModuleParam is a signature that the importer supplies.
type ModuleParam struct {
	Name    *Name
	Exactly bool
}

// Open is `private open path[Args] as Alias`.
type Open struct {
	At
	Private bool
	Path    *Name
	Args    []*Name
	Alias   *Name // may be nil
}

// Paragraph is a Sig, Enum, Fact, Assert, Func, Macro or Command.
type Paragraph interface {
	Node
	paragraph()
}

// Sig declares one or more signatures.
type Sig struct {
	At
	Doc                    string // the comment just above, without its markers
	Private, Abstract, Var bool
	Mult                   Mult
	Names                  []*Name
	Inherits               Inheritance
	Parents                []*Name
	Fields                 []*Decl
	Fact                   Expr // the appended fact; may be nil
}

// Inheritance is how a signature relates to its parents.
type Inheritance uint8

// The forms of inheritance.
const (
	TopLevel Inheritance = iota
	Extends
	SubsetOf // `in`
	EqualTo  // `=`
)

// Enum is `enum Name { Members }`.
type Enum struct {
	At
	Doc     string
	Private bool
	Name    *Name
	Members []*Name
}

// Fact is `fact Name { ... }`.
type Fact struct {
	At
	Doc  string
	Name *Name // may be nil, or the text of a string
	Body Expr
}

// Assert is `assert Name { ... }`.
type Assert struct {
	At
	Doc  string
	Name *Name // may be nil, or the text of a string
	Body Expr
}

// Func is a predicate or a function.
type Func struct {
	At
	Doc      string
	Private  bool
	Receiver *Name // may be nil
	Name     *Name
	Params   []*Decl
	Result   Expr // nil for a predicate
	Body     Expr
}

// Macro is a top-level `let`.
type Macro struct {
	At
	Doc     string
	Private bool
	Name    *Name
	Params  []*Name
	Body    Expr
}

// Command is `Label: run|check Target|Body for Overall but Scopes expect N`.
type Command struct {
	At
	Doc      string
	Keyword  source.Span
	Check    bool
	Label    *Name   // before the colon, or before the body; may be nil
	Target   *Name   // nil when there is a Body
	Body     Expr    // nil when there is a Target
	Overall  *Number // may be nil
	Scopes   []*Scope
	Expect   *Number // may be nil
	FollowUp bool    // joined to the command before it by `=>`
}

// Scope is `exactly From..To:Step Name`, where Name may also be `Int`, `int`, `seq`, `String` or `steps`.
type Scope struct {
	At
	Exactly        bool
	From, To, Step *Number // To and Step may be nil
	Ranged         bool    // written with `..`; without To it has no end
	Name           *Name
}

// Decl is `var private disj Names : disj Bound`, or `Names = Bound` for a defined field.
type Decl struct {
	At
	Doc                string
	Var, Private       bool
	Disj, DisjointSets bool // `disj` before the names, and after the colon
	Defined            bool
	Names              []*Name
	Bound              Expr // a leading multiplicity is a Unary node
}

func (*Sig) paragraph()     {}
func (*Enum) paragraph()    {}
func (*Fact) paragraph()    {}
func (*Assert) paragraph()  {}
func (*Func) paragraph()    {}
func (*Macro) paragraph()   {}
func (*Command) paragraph() {}
