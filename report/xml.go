package report

import (
	"encoding/xml"
	"maps"
	"path/filepath"
	"slices"
	"strconv"

	"temper/internal/ast"
	"temper/internal/instance"
	"temper/internal/model"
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
func XML(m *model.Model, c *model.Command, in *instance.Instance) ([]byte, error) {
	w := &xmlWriter{model: m, in: in, ids: map[any]int{}}
	head := xmlInstance{
		BitWidth: in.BitWidth, MaxSeq: in.MaxSeq, MinTrace: -1, MaxTrace: -1, Command: Title(c),
		Filename: absolute(m.Root.Syntax.Source.Path), TraceLength: len(in.States), LoopLength: 1,
	}
	if in.Temporal {
		head.MinTrace, head.MaxTrace, head.LoopLength = 1, len(in.States), len(in.States)-in.Loop
	}
	var out xmlAlloy
	for _, state := range in.States {
		out.Instances = append(out.Instances, w.state(head, state))
	}
	for _, module := range m.Modules {
		if module.Builtin {
			continue
		}
		file := xmlSource{absolute(module.Syntax.Source.Path), module.Syntax.Source.Text}
		if !slices.Contains(out.Sources, file) {
			out.Sources = append(out.Sources, file)
		}
	}
	return marshalXML(out)
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

type xmlWriter struct {
	model *model.Model
	in    *instance.Instance
	ids   map[any]int // the same in every state
}

func (w *xmlWriter) id(thing any) int {
	if w.ids[thing] == 0 {
		w.ids[thing] = len(w.ids) + 1
	}
	return w.ids[thing]
}

func (w *xmlWriter) state(out xmlInstance, state instance.State) xmlInstance {
	for _, sig := range slices.Concat([]*model.Sig{model.Univ, model.Int, model.SeqInt, model.String}, w.model.Sigs) {
		out.Sigs = append(out.Sigs, w.sig(sig, state))
		for _, field := range sig.Fields {
			if r := w.relation(field.Name, field, field.Type, state.Fields[field]); len(r.Types) > 0 {
				r.Parent = w.id(sig)
				r.Flags = flags(map[string]bool{"private": field.Private, "meta": sig.Meta, "var": field.Var})
				out.Fields = append(out.Fields, r)
			}
		}
	}
	for i, witness := range w.in.Witnesses {
		if r := w.relation("$"+witness.Var.Name, i, witness.Var.Type, witness.Value); witness.InGoal && len(r.Types) > 0 {
			out.Skolems = append(out.Skolems, r)
		}
	}
	return out
}

func (w *xmlWriter) sig(sig *model.Sig, state instance.State) xmlRelation {
	out := xmlRelation{Label: sigLabel(sig), ID: w.id(sig), Flags: flags(map[string]bool{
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
	if atom.Sig == nil || atom.Sig.Builtin {
		return xmlAtom{atom.Name}
	}
	return xmlAtom{atom.Sig.Module.Prefix + atom.Sig.Name + "$" + strconv.Itoa(atom.Index)}
}

func sigLabel(sig *model.Sig) string {
	switch {
	case sig.Builtin:
		return sig.Name
	case sig.Module.Prefix == "":
		return "this/" + sig.Name
	}
	return sig.Module.Prefix + sig.Name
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
