package catalog

import (
	"encoding/json"
	"slices"

	"temper/internal/model"
)

// These are World and its parts in the viewer's types.d.ts. Signatures go by their labels.
type (
	jsonAtom struct {
		Name  string `json:"name"`
		Sig   string `json:"sig"`
		Index int    `json:"index"`
	}
	jsonSig struct {
		Label   string     `json:"label"`
		Parent  string     `json:"parent"`
		Private bool       `json:"private"`
		Ordered bool       `json:"ordered"`
		Atoms   []string   `json:"atoms"`
		Members [][]string `json:"members,omitempty"` // in each state, if it is mutable
	}
	jsonRelation struct {
		Name    string       `json:"name"`
		Label   string       `json:"label"`
		Kind    Kind         `json:"kind"`
		Types   [][]string   `json:"types"`
		Values  [][][]string `json:"values"`
		Mutable bool         `json:"mutable"`
		Private bool         `json:"private"`
		Library bool         `json:"library"`
		Pointer bool         `json:"pointer"`
	}
)

// MarshalJSON writes the catalog as the viewer reads it.
func (c *Catalog) MarshalJSON() ([]byte, error) {
	sigs, relations, atoms := []jsonSig{}, []jsonRelation{}, []jsonAtom{}
	mentioned := make([]bool, len(c.Instance.Atoms))
	for _, e := range c.Entries {
		if slices.ContainsFunc(slices.Concat(e.Type.Products...), c.leavesOut) {
			continue
		}
		for _, value := range e.Value {
			for _, atom := range slices.Concat(value.Tuples...) {
				mentioned[atom] = true
			}
		}
		if e.Kind == Sig {
			sigs = append(sigs, c.exportSig(e))
		} else {
			relations = append(relations, c.exportRelation(e))
		}
	}
	for _, sig := range []*model.Sig{model.Int, model.String} {
		used := slices.DeleteFunc(c.AtomsOf(sig), func(atom int) bool { return !mentioned[atom] })
		slices.SortStableFunc(used, func(a, b int) int { return c.Instance.Atoms[a].Index - c.Instance.Atoms[b].Index })
		sigs = append(sigs, jsonSig{Label: sig.Name, Parent: model.Univ.Name, Ordered: sig == model.Int, Atoms: c.names(used)})
	}
	sigs = append(sigs, jsonSig{Label: model.SeqInt.Name, Parent: model.Int.Name, Atoms: []string{}})
	for i, atom := range c.Instance.Atoms {
		if mentioned[i] && atom.Sig != nil && !c.leavesOut(atom.Sig) {
			atoms = append(atoms, jsonAtom{atom.Name, Label(atom.Sig), atom.Index})
		}
	}
	return json.Marshal(map[string]any{"atoms": atoms, "sigs": sigs, "relations": relations})
}

func (c *Catalog) leavesOut(sig *model.Sig) bool {
	return !sig.Builtin && !slices.Contains(c.Sigs, sig)
}

func (c *Catalog) exportSig(e Entry) jsonSig {
	out := jsonSig{Label: e.Label, Parent: Label(e.Sig.Parent), Private: e.Private, Ordered: c.LineOf(e.Sig) != nil, Atoms: c.names(c.AtomsOf(e.Sig))}
	if e.Mutable {
		for _, value := range e.Value {
			out.Members = append(out.Members, c.names(slices.Concat(value.Tuples...)))
		}
	}
	return out
}

func (c *Catalog) exportRelation(e Entry) jsonRelation {
	out := jsonRelation{Name: e.Name, Label: e.Label, Kind: e.Kind, Mutable: e.Mutable, Private: e.Private, Library: e.Library, Pointer: e.Pointer}
	for _, value := range e.Value {
		out.Values = append(out.Values, c.Names(value.Tuples))
	}
	products := fold(e.Type.Products)
	if len(products) == 0 {
		products = [][]*model.Sig{slices.Repeat([]*model.Sig{model.Univ}, e.Arity())}
	}
	for _, product := range products {
		labels := make([]string, len(product))
		for i, sig := range product {
			labels[i] = Label(sig)
		}
		out.Types = append(out.Types, labels)
	}
	return out
}

// fold writes a type as a theme does: products that differ only in the children of an abstract
// signature, and have them all, are one product with that signature.
func fold(products [][]*model.Sig) [][]*model.Sig {
	for _, product := range products {
		for column, sig := range product {
			parent := sig.Parent
			if parent == nil || !parent.Abstract && !parent.Enum {
				continue
			}
			with := func(sig *model.Sig) []*model.Sig { return slices.Replace(slices.Clone(product), column, column+1, sig) }
			rest := slices.DeleteFunc(slices.Clone(products), func(other []*model.Sig) bool {
				return other[column].Parent == parent && slices.Equal(other, with(other[column]))
			})
			if len(products)-len(rest) == len(parent.Children) {
				return fold(append(rest, with(parent)))
			}
		}
	}
	return products
}
