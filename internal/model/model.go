// Package model is the typed model: modules, declarations and expressions with every name resolved.
//
// Package analysis builds a Model, and nothing changes it afterwards, so goroutines share it freely.
// Rewrites make new Expr nodes and share the rest.
package model

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/source"
)

// Model is a root module with everything that it opens.
type Model struct {
	Root        *Module
	Modules     []*Module  // the root first; a module opened with other arguments is another Module
	Sigs        []*Sig     // of all modules, a parent before its children; the built-in ones are not listed
	Commands    []*Command // of the root, in file order; the default command if it has none
	Trace       *Trace     // nil unless exactly one `trace` module is open
	Diagnostics []source.Diagnostic
	References  []Reference // every name in the user's files, in no order
}

// Module is one instantiation of a file.
type Module struct {
	Name    string // as opened, such as "util/ordering"
	Prefix  string // qualifies its names as seen from the root, such as "ord/"; empty for the root
	Syntax  *ast.File
	Builtin bool   // from the library inside the binary
	Params  []*Var // as its own file names them; the root has none, since its parameters are Sigs
	Args    []*Sig // for its parameters
	Imports []*Import
	Sigs    []*Sig
	Funcs   []*Func
	Macros  []*Macro
	Facts   []*Fact // the appended facts of signatures too
	Asserts []*Assert

	Names    map[string][]Object // its own Sigs, their Fields, and its Funcs, Macros and named Asserts
	Nameable []*Module           // those whose names it may use without a qualifier; itself first
}

// Import is one `open`.
type Import struct {
	Alias   string
	Private bool
	Module  *Module
	Syntax  *ast.Open // nil when the module is opened implicitly
}

// Trace is the `trace[State]` import that gives the LTL letters their meaning.
type Trace struct {
	Module *Module
	State  *Sig
}

// Declared is what every named thing has.
type Declared struct {
	Name     string
	NameSpan source.Span
	Span     source.Span // the whole declaration
	Doc      string
	Module   *Module // nil for built-in signatures and for variables
	Private  bool
}

// Declaration makes each type that embeds Declared an Object.
func (d *Declared) Declaration() *Declared { return d }

// Object is a Sig, Field, Func, Macro, Fact, Assert, Command or Var.
type Object interface{ Declaration() *Declared }

// Reference is a written name and what it stands for. One declaration can yield several Objects, as
// in a module opened with different arguments or a macro used twice; they have the same NameSpan.
type Reference struct {
	Span     source.Span // without qualifiers or `@`
	Object   Object
	Declares bool
}

// Sig is a signature.
type Sig struct {
	Declared
	Builtin, Abstract, Var bool
	Enum                   bool // the parent of an enumeration, whose Children are in their declared order
	Meta                   bool
	Exact                  bool // passed for an `exactly` parameter of a module
	Mult                   ast.Mult
	Parent                 *Sig   // what it extends: Univ at the top level, nil for a subset signature
	Children               []*Sig // those that extend it; empty for built-in signatures
	Supersets              []*Sig // after `in` or `=`
	EqualsSupersets        bool   // declared with `=`
	Fields                 []*Field
	This                   *Var // free in the bounds of its fields and in its appended fact
	Type                   Type // a member of an enumeration has the type of its Parent
}

// Varies reports whether a signature may differ from state to state: it is `var`, or another name for what is.
func (m *Model) Varies(sig *Sig) bool { return m.varies(sig, map[*Sig]bool{}) }

func (m *Model) varies(sig *Sig, seen map[*Sig]bool) bool {
	switch {
	case sig == Univ:
		return slices.ContainsFunc(m.Sigs, func(sig *Sig) bool { return sig.Var && !sig.IsSubset() })
	case sig.Var || !sig.EqualsSupersets || seen[sig]:
		return sig.Var
	}
	seen[sig] = true
	return slices.ContainsFunc(sig.Supersets, func(superset *Sig) bool { return m.varies(superset, seen) })
}

// Field is a relation whose first column is its owner.
type Field struct {
	Declared
	Owner *Sig
	Var   bool
	Type  Type // with the owner's column
	Idiom Idiom

	// For every atom `this` of the owner, `this.field` is within Bound, or equal to it if Defined.
	Mult         ast.Mult // MultOne where a set is declared with no keyword; MultSet where any size will do
	Bound        *Expr
	Defined      bool
	DisjointSets bool     // `f : disj ...`: two owners share no value
	DisjointFrom []*Field // `disj f, g : ...`: the fields before it in that declaration
}

// Idiom says where a field of a model with a Trace has its state column.
type Idiom uint8

// The state idioms.
const (
	Immutable   Idiom = iota
	GlobalState       // declared in the state signature
	LocalState        // its last column is the state signature
)

// StatelessType is the type of the field without its state column. A FieldRef of this type is a
// stateless read: it stands for the field's value in the current state.
func (f *Field) StatelessType() Type {
	switch f.Idiom {
	case GlobalState:
		return Univ.Type.Join(f.Type)
	case LocalState:
		return f.Type.Join(Univ.Type)
	}
	return f.Type
}

// Var is a quantified variable, a parameter, a `let` name, or `this`.
type Var struct {
	Declared
	Type Type
}

// Decl binds variables to a bound, which may mention the variables of earlier declarations.
type Decl struct {
	Vars  []*Var
	Disj  bool
	Mult  ast.Mult // as in Field
	Bound *Expr
}

// Func is a predicate or a function. A receiver is its first parameter, named `this`.
type Func struct {
	Declared
	Params []*Decl
	Result *Decl // without Vars; nil for a predicate
	Body   *Expr

	// Implicit says that Body depends on the current state: it has stateless reads or LTL letters,
	// directly or through calls. Only embedded code calls such a function.
	Implicit bool
	// Stateless is the same function typed with stateless reads, which is what embedded code calls.
	// It is Implicit, shares Declared, Params and Result, and is listed in no Module. It is nil if
	// the function is Implicit already, handles states itself, reads no mutable field, or does not
	// type-check that way.
	Stateless *Func
}

// Macro is a top-level `let`. Its uses are expanded, so no Expr refers to it.
type Macro struct {
	Declared
	Syntax *ast.Macro
	Params []*Var // without types
}

// Fact is a fact paragraph, or the appended fact of Sig.
type Fact struct {
	Declared
	Sig  *Sig // if set, Body holds for every Sig.This, in every state
	Body *Expr

	Embedded bool // it has an LTL letter, directly or through calls, so its mutable fields are stateless reads
}

// Assert is an assertion.
type Assert struct {
	Declared
	Body     *Expr
	Embedded bool // as in Fact
}
