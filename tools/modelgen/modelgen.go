// Package modelgen makes random Alloy models, to test Temper against brute force, the reference encoder and the Analyzer.
//
// Generate writes a well-typed model: declarations.go, then commands.go, whose formulas come from
// formula.go and expression.go. features.go lists what a model may have besides: the rest of the language
// (language.go, modules.go, states.go), and formulas aimed at the checker's shortcuts (aims.go, and by subject
// renamings.go, twins.go, choices.go, keys.go, cycles.go, numbers.go).
// Mutate makes a small change to any source, and Shrink cuts a model down to what shows a fault.
package modelgen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Style is a way to write time.
type Style int

// The styles.
const (
	Static   Style = iota // no time, or explicit states with util/ordering
	Paper                 // `open trace[State]` and the letters X, G, F, U and R
	Temporal              // Alloy 6's `var`
)

// Styles lists every Style.
var Styles = []Style{Static, Paper, Temporal}

func (s Style) String() string { return [...]string{"static", "paper", "temporal"}[s] }

// Options shape a model.
type Options struct {
	Style    Style
	Commands int

	// Tiny keeps the model small enough to list all its instances. Its commands then share one scope,
	// which names each top-level signature and is never too small for the declarations.
	Tiny bool

	// ExactStates gives each command of the paper's style one number of states, as the Analyzer would read it.
	ExactStates bool

	// Features are added to the model, if they suit its style. Read such a text with Load or Files,
	// and decide it with Unroll. They do not go with Tiny.
	Features []Feature
}

// Generate writes a model, one paragraph a line. The same arguments give the same text.
func Generate(seed uint64, o Options) string {
	g := &generator{Options: o, dice: newDice(seed, uint64(o.Style))}
	g.declare()
	g.addFeatures()
	g.commands()
	return strings.Join(slices.Concat(g.opens, g.paragraphs, g.modules), "\n") + "\n"
}

// family is a top-level signature with those below it, or Int, or String. It is the type of one column.
type family struct {
	name     string
	members  []string // the signatures, subsets too
	children []string // those that extend another and may be given a scope
	ones     int      // how many atoms its declarations demand, at most
	fixed    bool     // it takes no scope
	varies   bool
	ordered  bool // by a feature, which wants exact scopes more often
}

// term is a name that an expression can use.
type term struct {
	text    string
	columns []*family
}

// function is a predicate, or a function if it has a result.
type function struct {
	name       string
	parameters [][]*family
	result     []*family
}

type generator struct {
	dice
	Options

	opens, paragraphs []string
	modules           []string // the lines of the other files
	additions

	families          []*family // those that the model declares
	integers, strings *family
	ordered           *family
	changing          string // a set that may differ between states
	relations         []term
	sequences         []term
	functions         []function
	variables         []term
	names             int
	arithmetic        bool // the model leans on integers
	timeless          bool // the formula being written may not speak of time
}

func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) write(format string, args ...any) {
	g.paragraphs = append(g.paragraphs, fmt.Sprintf(format, args...))
}

// binding runs body with more variables in scope.
func (g *generator) binding(variables []term, body func() string) string {
	outer := len(g.variables)
	g.variables = append(g.variables, variables...)
	defer func() { g.variables = g.variables[:outer] }()
	return body()
}

type dice struct{ *rand.Rand }

func newDice(seed, stream uint64) dice { return dice{rand.New(rand.NewPCG(seed, stream))} }

func (d dice) chance(percent int) bool { return d.IntN(100) < percent }

func (d dice) between(low, high int) int { return low + d.IntN(high-low+1) }

func (d dice) oneOf(choices ...string) string { return pick(d, choices) }

// maybe is text or nothing.
func (d dice) maybe(percent int, text string) string {
	if d.chance(percent) {
		return text
	}
	return ""
}

func pick[T any](d dice, choices []T) T { return choices[d.IntN(len(choices))] }
