package report

import (
	"temper/check"
	"temper/internal/derived"
	"temper/internal/eval"
	"temper/report/internal/catalog"
)

// View is an instance projected on its states. It is part of the output of `temper check --json`.
type View struct {
	Time      Time       `json:"time"`
	Atoms     []Atom     `json:"atoms"` // those that some tuple below mentions
	Variables []Relation `json:"variables"`
	Fixed     []Relation `json:"fixed"`
	Functions []Relation `json:"functions,omitempty"` // those without parameters that do not change
	States    []State    `json:"states"`              // empty without time
	Loop      *int       `json:"loop"`                // the state that follows the last; nil if the trace ends there
	Notes     []string   `json:"notes,omitempty"`
	Slices    []Slice    `json:"slices,omitempty"` // only after Project

	catalog *catalog.Catalog
	chosen  []string // the labels of the signatures given to Project; nil before that
	events  []string
	remarks []remark // the Notes, with where they lead
	whole   bool
}

// Slice has the relations over the projected signatures, at one atom of each.
type Slice struct {
	At []string `json:"at"`
	*View
}

// Time is the style in which a model writes time.
type Time string

// The styles of time.
const (
	Static       Time = "none"
	OrderingTime Time = "ordering" // util/ordering over a signature of states
	TraceTime    Time = "trace"    // the `trace` module
	StepsTime    Time = "steps"    // Alloy 6
)

// Atom is an element of the instance, with its most specific signature.
type Atom struct {
	Name string `json:"name"`
	Sig  string `json:"sig"`
}

// State holds the mutable relations, which are the same ones, in the same order, in every state.
type State struct {
	Name      string     `json:"name"`
	Event     string     `json:"event,omitempty"` // the step that leaves this state
	Relations []Relation `json:"relations"`
	Functions []Relation `json:"functions,omitempty"`
	Variables []Relation `json:"variables,omitempty"` // those that have a witness in each state
}

// Relation is a named value. A projected field has lost its state column.
type Relation struct {
	Name   string     `json:"name"`
	Kind   Kind       `json:"kind"`
	Arity  int        `json:"arity"`
	Tuples [][]string `json:"tuples"`

	implied bool // the declarations, or other relations, already tell its value
}

// Kind says what a Relation is the value of.
type Kind string

// The kinds of relation.
const (
	SigKind      Kind = "sig"
	SubsetKind   Kind = "subset"
	FieldKind    Kind = "field"
	VariableKind Kind = "variable"
	FunctionKind Kind = "function"
)

// ViewOf shows the instance of a result, leaving out what only the library or the meta model declares.
func ViewOf(r check.Result, options check.Options) *View {
	m := r.Problem.Model
	c := catalog.New(m, derived.Of(m, r.Problem.Command, r.Instance, eval.Options{NoOverflow: options.NoOverflow, Unroll: options.Unroll}))
	return projection{catalog: c, line: c.Line, guessed: true}.view(nil)
}

// Whole is the same view, with a text from which nothing is cut.
func (v *View) Whole() *View {
	whole := *v
	whole.whole = true
	return &whole
}
