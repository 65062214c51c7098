package modelgen

import (
	"slices"

	"temper/internal/shortcut"
)

// Feature is something that a model may have besides its signatures, fields and plain functions.
type Feature struct {
	Name   string
	Aims   shortcut.Set // it writes models on both sides of their preconditions
	styles []Style      // that it suits; nil for all
	add    func(*generator)
}

// Suits reports whether a model of that style can have the feature.
func (f Feature) Suits(style Style) bool { return f.styles == nil || slices.Contains(f.styles, style) }

var alloy6, paper = []Style{Temporal}, []Style{Paper}

// Features lists them all. A later one may use what an earlier one declares.
var Features = []Feature{
	{"ranges", 0, nil, func(g *generator) { g.ranges = true }},
	{"modules", 0, nil, (*generator).addModules},
	{"classic-module", 0, nil, (*generator).addClassicModule},
	{"defined-fields", shortcut.BoundsFromValues, nil, (*generator).addDefinedFields},
	{"moving-owners", shortcut.BoundsFromValues, alloy6, (*generator).addMovingOwners},
	{"total-orders", shortcut.ConstantOrders, nil, (*generator).addTotalOrder},
	{"nested-orderings", shortcut.ConstantOrders | shortcut.Symmetry, nil, (*generator).addNestedOrderings},
	{"loose-types", 0, nil, (*generator).addLooseTypes},
	{"nested-arrows", shortcut.Keys, nil, (*generator).addNestedArrows},
	{"lone-homes", shortcut.ImpliedHomes, nil, (*generator).addLoneHomes},
	{"known-tuples", shortcut.FixedTuples, nil, (*generator).addKnownTuples},
	{"steps", shortcut.StateByState, alloy6, (*generator).addSteps},
	{"long-traces", shortcut.Incremental | shortcut.JointFulfilment, alloy6, (*generator).addLongTraces},
	{"macros", 0, nil, (*generator).addMacros},
	{"recursion", 0, nil, (*generator).addRecursion},
	{"named-formulas", shortcut.SharedLowering, nil, (*generator).addNamedFormulas},
	{"repeated-formulas", shortcut.SharedValues | shortcut.FoldedGates, nil, (*generator).addRepeatedFormulas},
	{"numeric-branches", shortcut.NumericBranches, nil, (*generator).addNumericBranches},
	{"higher-order", shortcut.SmallDomains | shortcut.Refinement, nil, (*generator).addHigherOrder},
	{"witnesses", shortcut.Skolems, nil, (*generator).addWitnesses},
	{"wide-quantifiers", shortcut.Narrowing, nil, (*generator).addWideQuantifiers},
	{"idle-operators", shortcut.TemporalLaws, alloy6, (*generator).addIdleOperators},
	{"sizes", shortcut.UnarySizes, nil, (*generator).addSizes},
	{"culprits", shortcut.NamedWitnesses | shortcut.Skolems | shortcut.CaseSplits, nil, (*generator).addCulprits},
	{"chains", shortcut.Landmarks | shortcut.NamedWitnesses, nil, (*generator).addChains},
	{"twins", shortcut.Twins | shortcut.Landmarks, nil, (*generator).addTwins},
	{"many-bindings", shortcut.ChosenAtoms, nil, (*generator).addManyBindings},
	{"lookups", shortcut.Lookups, nil, (*generator).addLookups},
	{"derived-keys", shortcut.Keys, nil, (*generator).addDerivedKeys},
	{"cycles", shortcut.Cycles, nil, (*generator).addCycles},
	{"few-values", shortcut.NumberCases, nil, (*generator).addFewValues},
	{"numbered-pigeons", shortcut.UnsortedTurns | shortcut.CaseSplits, nil, (*generator).addNumberedPigeons},
	{"wide-integers", shortcut.BitEquality, nil, (*generator).addWideIntegers},
	{"wide-fields", shortcut.Sketches, nil, (*generator).addWideFields},
	{"lopsided-graphs", shortcut.Symmetry, nil, (*generator).addLopsidedGraphs},
	{"pigeons", shortcut.Preprocessing, nil, (*generator).addPigeons},
	{"meta", 0, nil, (*generator).addMeta},
	{"letters-elsewhere", 0, paper, (*generator).addLettersElsewhere},
	{"state-parent", 0, paper, (*generator).addStateParent},
	{"state-subsignatures", 0, paper, (*generator).addStateSubsignatures},
}

// SomeFeatures picks one to three features that suit a style. With more, each would seldom decide a verdict.
func SomeFeatures(seed uint64, style Style) (some []Feature) {
	d := newDice(seed, uint64(len(Styles)))
	suited := slices.DeleteFunc(slices.Clone(Features), func(f Feature) bool { return !f.Suits(style) })
	chosen := d.Perm(len(suited))[:d.between(1, 3)]
	slices.Sort(chosen)
	for _, i := range chosen {
		some = append(some, suited[i])
	}
	return some
}

// additions are what the features give the commands to choose from.
type additions struct {
	formulas     []func() string
	propositions []string        // the `let` names in scope that stand for formulas
	scopes       []func() string // each gives an item of a scope, or nothing
	widths       []string        // of Int, in place of the usual ones
	ranges       bool
	longer       int // states added to each trace

	stateParagraph int
}

func (g *generator) addFeatures() {
	for _, f := range g.Features {
		if f.Suits(g.Style) {
			f.add(g)
		}
	}
}

func (g *generator) offer(formulas ...func() string) { g.formulas = append(g.formulas, formulas...) }

// featured is a feature's formula. It has no other inside it, which keeps it short.
func (g *generator) featured() string {
	formulas := g.formulas
	defer func() { g.formulas = formulas }()
	g.formulas = nil
	return pick(g.dice, formulas)()
}

// featuredCommand has little besides the features' formulas, so that they decide the verdict.
func (g *generator) featuredCommand() string {
	body := g.sometime(g.featured())
	if g.Style == Paper {
		body = parenthesized(g.oneOf("F", "F", "G", "X"), g.featured())
	}
	switch roll := g.IntN(100); {
	case roll < 30:
		body = parenthesized(body, g.connective(), g.featured())
	case roll < 50:
		body = parenthesized(body, g.connective(), g.opening(1))
	case roll < 65 && g.Style != Static:
		body = parenthesized(g.change(), g.oneOf("and", "implies"), body)
	}
	return g.oneOf("run", "check") + " { " + body + " }"
}

func (g *generator) connective() string { return g.oneOf("and", "and", "or", "implies", "iff") }

// sometime often puts a formula under an operator over time.
func (g *generator) sometime(formula string) string {
	switch {
	case g.Style == Static || g.timeless || g.chance(35):
		return formula
	case g.Style == Paper:
		return parenthesized(g.oneOf("X", "G", "F"), formula)
	}
	return parenthesized(g.oneOf("after", "always", "eventually", "eventually once", "always historically", "after before", "eventually always"), formula)
}

// anyFamily is one that the model declares, as the columns of a set.
func (g *generator) anyFamily() []*family { return []*family{pick(g.dice, g.families)} }

// statically writes what may not speak of time, nor read the paper's mutable fields.
func (g *generator) statically(write func() string) string {
	relations, functions, formulas, timeless := g.relations, g.functions, g.formulas, g.timeless
	defer func() { g.relations, g.functions, g.formulas, g.timeless = relations, functions, formulas, timeless }()
	if g.functions, g.formulas, g.timeless = nil, nil, true; g.Style == Paper {
		g.relations = nil
	}
	return write()
}

func (g *generator) multiplicity() string { return g.oneOf("no", "some", "some", "lone", "one") }

func (g *generator) comparator() string { return g.oneOf("=", "=", "!=", "<", ">", "=<", ">=") }
