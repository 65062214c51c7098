// Package catalog lists what there is to show of an instance, under the names that users and themes
// know. The text, the JSON and the viewer all start from it. export.go writes it for the viewer.
package catalog

import (
	"slices"
	"strings"

	"temper/internal/derived"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/timeline"
)

// Catalog leaves out what only the library or the meta model declares. Nothing in it is projected.
type Catalog struct {
	Model    *model.Model
	Instance *instance.Instance
	Line     *timeline.Line // the atoms that are taken for states, if any
	Sigs     []*model.Sig
	Entries  []Entry

	uses map[string]int // how many signatures and fields bear a name
}

// Kind says what an Entry is the value of.
type Kind string

// The kinds of entry.
const (
	Sig      Kind = "sig"
	Subset   Kind = "subset"
	Field    Kind = "field"
	Function Kind = "function"
	Variable Kind = "variable"
	Order    Kind = "order" // the `next` of an ordering
)

// Entry is a named value.
type Entry struct {
	Name    string // unique
	Label   string // in a theme
	Kind    Kind
	Type    model.Type
	Value   derived.Series
	Mutable bool       // in Alloy 6's time
	Sig     *model.Sig // that it is the value or the order of
	Private bool
	Library bool // a function of a built-in module
	Pointer bool // it names a state, and does not change with it
}

// Arity is the number of columns.
func (e Entry) Arity() int { return max(e.Type.Arity(), e.Value[0].Arity) }

// New lists an instance of m.
func New(m *model.Model, values derived.Values) *Catalog {
	c := &Catalog{Model: m, Instance: values.Instance, Line: timeline.Find(m, values.Instance), uses: map[string]int{}}
	c.Sigs = slices.DeleteFunc(slices.Clone(m.Sigs), func(sig *model.Sig) bool { return timeline.Hidden(m, sig) })
	for _, sig := range c.Sigs {
		c.uses[sig.Name]++
		for _, field := range sig.Fields {
			c.uses[field.Name]++
		}
	}
	for _, sig := range c.Sigs {
		c.addSig(sig)
	}
	for _, sig := range c.Sigs {
		for _, field := range sig.Fields {
			c.addField(field)
		}
	}
	c.addOrders()
	for _, f := range values.Functions {
		c.addFunction(f)
	}
	for _, w := range values.Witnesses {
		c.addDerived(Entry{Name: w.Name, Label: w.Label, Kind: Variable, Type: w.Var.Type, Value: w.Value})
	}
	return c
}

// SigName is qualified only where it must be.
func (c *Catalog) SigName(sig *model.Sig) string {
	switch {
	case sig == nil:
		return model.Univ.Name
	case c.uses[sig.Name] > 1:
		return Label(sig)
	}
	return sig.Name
}

// Label is the name of a signature in a theme.
func Label(sig *model.Sig) string {
	if sig.Module == nil {
		return sig.Name
	}
	return sig.Module.Prefix + sig.Name
}

func (c *Catalog) addSig(sig *model.Sig) {
	e := Entry{Name: c.SigName(sig), Label: Label(sig), Kind: Sig, Type: sig.Type, Sig: sig, Private: sig.Private}
	if sig.IsSubset() {
		e.Kind = Subset
	}
	c.addDeclared(e, c.Model.Varies(sig), func(state instance.State) instance.Relation { return state.Sigs[sig] })
}

func (c *Catalog) addField(field *model.Field) {
	e := Entry{Name: field.Name, Label: field.Name, Kind: Field, Type: field.Type, Private: field.Private}
	if c.uses[field.Name] > 1 {
		e.Name = c.SigName(field.Owner) + "<:" + field.Name
	}
	e.Pointer = c.Line != nil && c.Model.Trace == nil && timeline.PointsAt(field, c.Line.Sig)
	c.addDeclared(e, field.Var, func(state instance.State) instance.Relation { return state.Fields[field] })
}

func (c *Catalog) addDeclared(e Entry, declaredVar bool, value func(instance.State) instance.Relation) {
	states := c.Instance.States[:1]
	if e.Mutable = declaredVar && c.Instance.Temporal; e.Mutable {
		states = c.Instance.States
	}
	for _, state := range states {
		e.Value = append(e.Value, value(state))
	}
	c.Entries = append(c.Entries, e)
}

// LineOf is nil unless a signature is ordered.
func (c *Catalog) LineOf(sig *model.Sig) *timeline.Line {
	if c.Line != nil && c.Line.Sig == sig {
		return c.Line
	}
	for _, module := range timeline.Orderings(c.Model) {
		if module.Args[0] == sig {
			return timeline.Read(c.Model, c.Instance, module, sig)
		}
	}
	return nil
}

func (c *Catalog) addOrders() {
	for _, sig := range c.Sigs {
		line := c.LineOf(sig)
		if line == nil || sig.Enum {
			continue
		}
		steps := instance.Relation{Arity: 2}
		for i, atom := range line.Atoms[1:] {
			steps.Tuples = append(steps.Tuples, instance.Tuple{line.Atoms[i], atom})
		}
		if line.Loop != timeline.NoLoop {
			steps.Tuples = append(steps.Tuples, instance.Tuple{line.Atoms[len(line.Atoms)-1], line.Atoms[line.Loop]})
		}
		pairs := model.Type{Products: [][]*model.Sig{{sig, sig}}}
		if sig.IsSubset() {
			pairs.Products = [][]*model.Sig{slices.Repeat(sig.Type.Products[0], 2)}
		}
		c.Entries = append(c.Entries, Entry{Name: line.Module.Prefix + "next", Label: "$next", Kind: Order, Type: pairs, Value: derived.Series{steps}, Sig: sig})
	}
}

func (c *Catalog) addFunction(f derived.Function) {
	e := Entry{Name: f.Func.Name, Label: "$" + f.Func.Name, Kind: Function, Type: f.Type(), Value: f.Value, Private: f.Func.Private, Library: f.Library}
	taken := func(other Entry) bool { return other.Name == e.Name }
	if f.Library || c.uses[e.Name] > 0 || slices.ContainsFunc(c.Entries, taken) {
		e.Name = strings.TrimPrefix(f.Label, "$")
	}
	if f.Library && slices.ContainsFunc(c.Entries, taken) {
		return // it is listed as an order
	}
	for slices.ContainsFunc(c.Entries, taken) {
		e.Name += "'"
	}
	c.addDerived(e)
}

// addDerived gives a value that varies along the paper's trace a state column, as its fields have.
func (c *Catalog) addDerived(e Entry) {
	if e.Mutable = e.Value.Varies() && c.Instance.Temporal; e.Value.Varies() && !e.Mutable {
		all := instance.Relation{Arity: e.Arity() + 1}
		for i, state := range c.Line.Atoms {
			for _, tuple := range e.Value.At(i).Tuples {
				all.Tuples = append(all.Tuples, slices.Concat(instance.Tuple{state}, tuple))
			}
		}
		var products [][]*model.Sig
		for _, product := range e.Type.Products {
			products = append(products, slices.Concat([]*model.Sig{c.Line.Sig}, product))
		}
		e.Type, e.Value = model.Type{Products: products}, derived.Series{all}
	}
	c.Entries = append(c.Entries, e)
}

// AtomsOf lists the atoms that are ever in a signature, in its order if it has one.
func (c *Catalog) AtomsOf(sig *model.Sig) (atoms []int) {
	if line := c.LineOf(sig); line != nil {
		return line.Atoms
	}
	for i, atom := range c.Instance.Atoms {
		member := func(state instance.State) bool { return state.Sigs[sig].Has(instance.Tuple{i}) }
		if sig.Builtin && atom.Sig == sig || slices.ContainsFunc(c.Instance.States, member) {
			atoms = append(atoms, i)
		}
	}
	return atoms
}

// Names spells out tuples.
func (c *Catalog) Names(tuples []instance.Tuple) [][]string {
	named := make([][]string, len(tuples))
	for i, tuple := range tuples {
		named[i] = c.names(tuple)
	}
	return named
}

func (c *Catalog) names(atoms []int) []string {
	named := make([]string, len(atoms))
	for i, atom := range atoms {
		named[i] = c.Instance.Atoms[atom].Name
	}
	return named
}
