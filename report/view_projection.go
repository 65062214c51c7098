package report

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/timeline"
	"temper/report/internal/catalog"
)

const maxSlices = 10_000

// Project shows the same instance projected over signatures, in place of Temper's guess; "none" is
// no signature. An ordered one gives the states, unless the model has time of its own. The others give Slices.
func (v *View) Project(sigs ...string) (*View, error) {
	c := v.catalog
	if c == nil {
		return nil, errors.New("only a view from ViewOf can be projected")
	}
	p := projection{catalog: c}
	if c.Model.Trace != nil && !slices.Equal(sigs, []string{"none"}) {
		p.line = c.Line
	}
	chosen, count := []string{}, 1
	for _, name := range sigs {
		if name == "none" {
			continue
		}
		sig, err := projectable(c, name)
		if err != nil {
			return nil, err
		}
		if slices.Contains(chosen, catalog.Label(sig)) {
			continue
		}
		chosen = append(chosen, catalog.Label(sig))
		if line := c.LineOf(sig); line != nil && !sig.Enum && !c.Instance.Temporal && (p.line == nil || line == p.line) {
			p.line = line
			continue
		}
		p.sliced = append(p.sliced, sig)
		if count *= len(c.AtomsOf(sig)); count > maxSlices {
			return nil, fmt.Errorf("projecting over %s gives more than %d slices", strings.Join(chosen, ", "), maxSlices)
		}
	}
	p.sliced = slices.DeleteFunc(p.sliced, func(sig *model.Sig) bool { return len(c.AtomsOf(sig)) == 0 })
	if p.line != nil && !slices.Contains(chosen, catalog.Label(p.line.Sig)) {
		chosen = slices.Insert(chosen, 0, catalog.Label(p.line.Sig))
	}
	out := p.view(nil)
	out.chosen, out.events, out.remarks, out.Notes, out.whole = chosen, v.events, v.remarks, v.Notes, v.whole
	p.addSlices(out, nil)
	if p.line == c.Line {
		out.nameEvents()
		for _, slice := range out.Slices {
			slice.events = v.events
			slice.nameEvents()
		}
	}
	return out, nil
}

func projectable(c *catalog.Catalog, name string) (*model.Sig, error) {
	var names []string
	for _, sig := range append(slices.Clone(c.Sigs), model.Int) {
		named := name == c.SigName(sig) || strings.TrimPrefix(name, "this/") == catalog.Label(sig)
		switch {
		case named && sig.IsSubset():
			return nil, fmt.Errorf("cannot project over `%s`, which is a subset; take the signature that it is in", name)
		case named:
			return sig, nil
		case sig.Parent == model.Univ:
			names = append(names, c.SigName(sig))
		}
	}
	return nil, fmt.Errorf("there is no signature `%s` to project over; the top-level ones are %s", name, strings.Join(names, ", "))
}

// projection says which signatures lose their columns.
type projection struct {
	catalog *catalog.Catalog
	line    *timeline.Line // its atoms are the states
	guessed bool
	sliced  []*model.Sig
}

func (p projection) addSlices(to *View, at []int) {
	if len(at) < len(p.sliced) {
		for _, atom := range p.catalog.AtomsOf(p.sliced[len(at)]) {
			p.addSlices(to, append(slices.Clone(at), atom))
		}
	} else if len(at) > 0 {
		to.Slices = append(to.Slices, Slice{p.catalog.Names([]instance.Tuple{at})[0], p.view(at)})
	}
}

// view has the relations over the sliced signatures at the given atoms, or without atoms all the others.
func (p projection) view(at []int) *View {
	b := &viewBuilder{projection: p, mentioned: map[int]bool{}}
	b.out = &View{Time: Static, Atoms: []Atom{}, Variables: []Relation{}, Fixed: []Relation{}, States: []State{}, catalog: p.catalog}
	b.addStates()
	for _, e := range p.catalog.Entries {
		states := p.line != nil && e.Sig == p.line.Sig
		if !e.Library && !states {
			b.add(e, at)
		}
	}
	if at != nil && !b.changes {
		b.out.Time, b.out.States, b.out.Loop = Static, []State{}, nil
	}
	for _, index := range slices.Sorted(maps.Keys(b.mentioned)) {
		atom := p.catalog.Instance.Atoms[index]
		b.out.Atoms = append(b.out.Atoms, Atom{Name: atom.Name, Sig: p.catalog.SigName(atom.Sig)})
	}
	return b.out
}

type viewBuilder struct {
	projection
	mentioned map[int]bool
	changes   bool
	out       *View
}

func (b *viewBuilder) addStates() {
	in := b.catalog.Instance
	add := func(name string) { b.out.States = append(b.out.States, State{Name: name, Relations: []Relation{}}) }
	switch {
	case in.Temporal:
		b.out.Time, b.out.Loop = StepsTime, new(in.Loop)
		for i := range in.States {
			add("state " + strconv.Itoa(i))
		}
	case b.line != nil:
		b.out.Time = OrderingTime
		if b.catalog.Model.Trace != nil {
			b.out.Time = TraceTime
		}
		if b.line.Loop != timeline.NoLoop {
			b.out.Loop = new(b.line.Loop)
		}
		for _, atom := range b.line.Atoms {
			add(in.Atoms[atom].Name)
		}
	}
}

// columnOf is where a relation is projected over a signature, or -1. Sets and orders stay whole.
func (b *viewBuilder) columnOf(e catalog.Entry, sig *model.Sig, taken map[int]int) int {
	if e.Arity()-len(taken) < 2 || e.Kind == catalog.Order || e.Pointer && b.guessed {
		return -1
	}
	column := timeline.StateColumn(e.Type, sig)
	if _, used := taken[column]; used {
		return -1
	}
	return column
}

func (b *viewBuilder) add(e catalog.Entry, at []int) {
	held := map[int]int{} // the atom that each projected column must have
	stateColumn, sliced := -1, false
	if b.line != nil {
		if stateColumn = b.columnOf(e, b.line.Sig, held); stateColumn >= 0 {
			held[stateColumn] = b.line.Atoms[0]
		}
	}
	for i, sig := range b.sliced {
		if column := b.columnOf(e, sig, held); column >= 0 {
			if sliced = true; at == nil {
				return
			}
			held[column] = at[i]
		}
	}
	if at != nil && !sliced {
		return
	}
	if !e.Mutable && stateColumn < 0 {
		b.addFixed(e, b.relation(e, 0, held))
		return
	}
	b.changes = true
	for i := range b.out.States {
		if stateColumn >= 0 {
			held[stateColumn] = b.line.Atoms[i]
		}
		state, r := &b.out.States[i], b.relation(e, i, held)
		switch r.Kind {
		case FunctionKind:
			state.Functions = append(state.Functions, r)
		case VariableKind:
			state.Variables = append(state.Variables, r)
		default:
			state.Relations = append(state.Relations, r)
		}
	}
}

func (b *viewBuilder) addFixed(e catalog.Entry, r Relation) {
	switch e.Kind {
	case catalog.Sig, catalog.Subset:
		r.implied = (e.Sig.Abstract || e.Sig.Enum) && len(e.Sig.Children) > 0 || len(r.Tuples) == 1 && r.Tuples[0][0] == r.Name
	case catalog.Order:
		// An order that the atoms' numbers do not tell has always been among the fixed relations.
		atoms := b.catalog.Instance.Atoms
		r.Kind, r.implied = FunctionKind, len(r.Tuples) == 0
		if slices.ContainsFunc(e.Value[0].Tuples, func(t instance.Tuple) bool {
			return atoms[t[0]].Sig != atoms[t[1]].Sig || atoms[t[0]].Index >= atoms[t[1]].Index
		}) {
			r.Kind = FieldKind
		}
	}
	switch r.Kind {
	case FunctionKind:
		b.out.Functions = append(b.out.Functions, r)
	case VariableKind:
		b.out.Variables = append(b.out.Variables, r)
	default:
		b.out.Fixed = append(b.out.Fixed, r)
	}
}

// relation keeps the tuples that have the held atoms, without their columns.
func (b *viewBuilder) relation(e catalog.Entry, state int, held map[int]int) Relation {
	var kept []instance.Tuple
	arity := e.Arity() - len(held)
	for _, tuple := range e.Value.At(state).Tuples {
		rest, matches := make(instance.Tuple, 0, arity), true
		for column, atom := range tuple {
			if wanted, projected := held[column]; projected {
				matches = matches && atom == wanted
			} else {
				rest = append(rest, atom)
			}
		}
		if matches {
			kept = append(kept, rest)
			for _, atom := range rest {
				b.mentioned[atom] = true
			}
		}
	}
	return Relation{Name: e.Name, Kind: Kind(e.Kind), Arity: arity, Tuples: b.catalog.Names(kept)}
}
