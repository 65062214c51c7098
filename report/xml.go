package report

import (
	"cmp"
	"encoding/xml"
	"maps"
	"slices"
	"strconv"

	"temper/check"
	"temper/internal/ast"
	"temper/internal/derived"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/timeline"
)

type xmlAlloy struct {
	XMLName   xml.Name      `xml:"alloy"`
	Instances []xmlInstance `xml:"instance"`
	Sources   []xmlSource   `xml:"source"`
}

type xmlSource struct {
	Filename string `xml:"filename,attr"`
	Content  string `xml:"content,attr"`
}

// xmlInstance is one state.
type xmlInstance struct {
	BitWidth    int           `xml:"bitwidth,attr"`
	MaxSeq      int           `xml:"maxseq,attr"`
	MinTrace    int           `xml:"mintrace,attr"`
	MaxTrace    int           `xml:"maxtrace,attr"`
	Command     string        `xml:"command,attr"`
	Filename    string        `xml:"filename,attr"`
	TraceLength int           `xml:"tracelength,attr"`
	LoopLength  int           `xml:"looplength,attr"`
	Sigs        []xmlRelation `xml:"sig"`
	Fields      []xmlRelation `xml:"field"`
	Skolems     []xmlRelation `xml:"skolem"`
}

type xmlRelation struct {
	Label     string     `xml:"label,attr"`
	ID        int        `xml:"ID,attr"`
	Parent    int        `xml:"parentID,attr,omitempty"`
	Flags     []xml.Attr `xml:",any,attr"`
	Atoms     []xmlAtom  `xml:"atom"`
	Supersets []xmlType  `xml:"type"`
	Tuples    []xmlTuple `xml:"tuple"`
	Types     []xmlTypes `xml:"types"`
}

type (
	xmlAtom struct {
		Label string `xml:"label,attr"`
	}
	xmlTuple struct {
		Atoms []xmlAtom `xml:"atom"`
	}
	xmlType struct {
		ID int `xml:"ID,attr"`
	}
	xmlTypes struct {
		Columns []xmlType `xml:"type"`
	}
)

// XML gives an instance in the format that the Alloy Analyzer and its visualizers read. Nothing is
// hidden or projected: the readers do that themselves.
func XML(r check.Result, options check.Options) ([]byte, error) {
	m, c := r.Problem.Model, r.Problem.Command
	values := derived.Of(m, c, r.Instance, eval.Options{NoOverflow: options.NoOverflow, Unroll: options.Unroll})
	in := values.Instance
	w := &xmlWriter{model: m, in: in, values: values, ids: map[any]int{}}
	out := xmlAlloy{}
	out.Sources, w.names = analyzerSources(m)
	head := xmlInstance{
		BitWidth: in.BitWidth, MaxSeq: in.MaxSeq, MinTrace: -1, MaxTrace: -1, Command: c.Kind() + " " + c.Name,
		Filename: out.Sources[0].Filename, TraceLength: len(in.States), LoopLength: 1,
	}
	if in.Temporal {
		head.MinTrace, head.MaxTrace, head.LoopLength = 1, len(in.States), len(in.States)-in.Loop
	}
	for state := range in.States {
		out.Instances = append(out.Instances, w.state(head, state))
	}
	return marshalXML(out)
}

type xmlWriter struct {
	model  *model.Model
	in     *instance.Instance
	values derived.Values
	names  map[model.Object]string // in the embedded source, where that differs
	ids    map[any]int             // the same in every state
}

func (w *xmlWriter) id(thing any) int {
	if w.ids[thing] == 0 {
		w.ids[thing] = len(w.ids) + 1
	}
	return w.ids[thing]
}

func (w *xmlWriter) state(out xmlInstance, at int) xmlInstance {
	state := w.in.States[at]
	for _, sig := range slices.Concat([]*model.Sig{model.Univ, model.Int, model.SeqInt, model.String}, w.model.Sigs) {
		out.Sigs = append(out.Sigs, w.sig(sig, state))
		for _, field := range sig.Fields {
			if r := w.relation(w.name(field), field, field.Type, state.Fields[field]); len(r.Types) > 0 {
				r.Parent = w.id(sig)
				r.Flags = flags(map[string]bool{"private": field.Private, "meta": sig.Meta, "var": field.Var})
				out.Fields = append(out.Fields, r)
			}
		}
	}
	skolem := func(label string, t model.Type, value derived.Series) {
		t, relation := w.valueAt(t, value, at)
		if r := w.relation(label, label, t, relation); len(r.Types) > 0 {
			out.Skolems = append(out.Skolems, r)
		}
	}
	for _, witness := range w.values.Witnesses {
		skolem(witness.Label, witness.Var.Type, witness.Value)
	}
	for _, f := range w.values.Functions {
		skolem(f.Label, f.Type(), f.Value)
	}
	return out
}

// valueAt puts the state in a first column where states are atoms, since the Analyzer then knows of one state only.
func (w *xmlWriter) valueAt(t model.Type, value derived.Series, state int) (model.Type, instance.Relation) {
	if w.in.Temporal || !value.Varies() {
		return t, value.At(state)
	}
	line := timeline.Find(w.model, w.in)
	var tuples []instance.Tuple
	for at, atom := range line.Atoms {
		for _, tuple := range value.At(at).Tuples {
			tuples = append(tuples, append(instance.Tuple{atom}, tuple...))
		}
	}
	return line.Sig.Type.Product(t), instance.NewRelation(t.Arity()+1, tuples)
}

func (w *xmlWriter) name(o model.Object) string { return cmp.Or(w.names[o], o.Declaration().Name) }

func (w *xmlWriter) sig(sig *model.Sig, state instance.State) xmlRelation {
	out := xmlRelation{Label: w.sigLabel(sig), ID: w.id(sig), Flags: flags(map[string]bool{
		"builtin": sig.Builtin, "abstract": sig.Abstract, "private": sig.Private, "meta": sig.Meta, "enum": sig.Enum,
		"one": sig.Mult == ast.MultOne, "lone": sig.Mult == ast.MultLone, "some": sig.Mult == ast.MultSome,
		"exact": sig.EqualsSupersets, "var": sig.Var,
	})}
	if sig.Parent != nil {
		out.Parent = w.id(sig.Parent)
	}
	for _, superset := range sig.Supersets {
		out.Supersets = append(out.Supersets, xmlType{w.id(superset)})
	}
	// An atom is listed under its most specific signature only.
	for _, tuple := range state.Sigs[sig].Tuples {
		inChild := slices.ContainsFunc(sig.Children, func(child *model.Sig) bool { return state.Sigs[child].Has(tuple) })
		if !inChild && !sig.Builtin {
			out.Atoms = append(out.Atoms, w.atom(tuple[0]))
		}
	}
	if sig == model.String {
		for i, atom := range w.in.Atoms {
			if atom.Sig == model.String {
				out.Atoms = append(out.Atoms, w.atom(i))
			}
		}
	}
	return out
}

func (w *xmlWriter) relation(label string, thing any, t model.Type, value instance.Relation) xmlRelation {
	out := xmlRelation{Label: label, ID: w.id(thing)}
	for _, tuple := range value.Tuples {
		var row xmlTuple
		for _, atom := range tuple {
			row.Atoms = append(row.Atoms, w.atom(atom))
		}
		out.Tuples = append(out.Tuples, row)
	}
	for _, product := range t.Products {
		if slices.Contains(product, model.None) {
			continue // the format cannot name `none`
		}
		var row xmlTypes
		for _, sig := range product {
			row.Columns = append(row.Columns, xmlType{w.id(sig)})
		}
		out.Types = append(out.Types, row)
	}
	return out
}

func (w *xmlWriter) atom(index int) xmlAtom {
	atom := w.in.Atoms[index]
	if atom.Sig == model.String {
		return xmlAtom{`"` + atom.Text + `"`} // the Analyzer escapes nothing within the quotes
	}
	if atom.Sig == nil || atom.Sig.Builtin {
		return xmlAtom{atom.Name}
	}
	return xmlAtom{atom.Sig.Module.Prefix + w.name(atom.Sig) + "$" + strconv.Itoa(atom.Index)}
}

func (w *xmlWriter) sigLabel(sig *model.Sig) string {
	switch {
	case sig.Builtin:
		return sig.Name
	case sig.Module.Prefix == "":
		return "this/" + w.name(sig)
	}
	return sig.Module.Prefix + w.name(sig)
}

func flags(set map[string]bool) []xml.Attr {
	var attrs []xml.Attr
	for _, name := range slices.Sorted(maps.Keys(set)) {
		if set[name] {
			attrs = append(attrs, xml.Attr{Name: xml.Name{Local: name}, Value: "yes"})
		}
	}
	return attrs
}
