package report

import (
	"maps"
	"slices"
	"strconv"

	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/timeline"
)

// View is an instance projected on its states. It is part of the output of `temper check --json`.
type View struct {
	Time      Time       `json:"time"`
	Atoms     []Atom     `json:"atoms"` // those that some tuple below mentions
	Variables []Relation `json:"variables"`
	Fixed     []Relation `json:"fixed"`
	States    []State    `json:"states"` // empty without time
	Loop      *int       `json:"loop"`   // the state that follows the last; nil if the trace ends there
	Notes     []string   `json:"notes,omitempty"`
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
)

// NewView projects an instance, leaving out what only the library or the meta model declares.
func NewView(m *model.Model, in *instance.Instance) *View {
	b := &viewBuilder{
		model: m, in: in, line: timeline.Find(m, in), uses: countNames(m), mentioned: map[int]bool{},
		view: &View{Time: Static, Atoms: []Atom{}, Variables: []Relation{}, Fixed: []Relation{}, States: []State{}},
	}
	b.addStates()
	sigs := slices.DeleteFunc(slices.Clone(m.Sigs), func(sig *model.Sig) bool { return timeline.Hidden(m, sig) })
	for _, sig := range sigs {
		b.addSig(sig)
	}
	for _, sig := range sigs {
		for _, field := range sig.Fields {
			b.addField(field)
		}
	}
	b.addOrders()
	for _, w := range in.Witnesses {
		if w.InGoal {
			variable := Relation{Name: w.Var.Name, Kind: VariableKind, Arity: w.Value.Arity}
			b.view.Variables = append(b.view.Variables, b.fill(variable, w.Value.Tuples))
		}
	}
	for _, atom := range slices.Sorted(maps.Keys(b.mentioned)) {
		b.view.Atoms = append(b.view.Atoms, Atom{Name: in.Atoms[atom].Name, Sig: b.sigName(in.Atoms[atom].Sig)})
	}
	return b.view
}

type viewBuilder struct {
	model     *model.Model
	in        *instance.Instance
	line      *timeline.Line
	uses      map[string]int // how many signatures and fields bear a name
	mentioned map[int]bool
	view      *View
}

func countNames(m *model.Model) map[string]int {
	uses := map[string]int{}
	for _, sig := range m.Sigs {
		if !timeline.Hidden(m, sig) {
			uses[sig.Name]++
			for _, field := range sig.Fields {
				uses[field.Name]++
			}
		}
	}
	return uses
}

func (b *viewBuilder) sigName(sig *model.Sig) string {
	switch {
	case sig == nil:
		return model.Univ.Name
	case b.uses[sig.Name] > 1 && sig.Module != nil:
		return sig.Module.Prefix + sig.Name
	}
	return sig.Name
}

func (b *viewBuilder) addStates() {
	add := func(name string) { b.view.States = append(b.view.States, State{Name: name, Relations: []Relation{}}) }
	switch {
	case b.in.Temporal:
		b.view.Time, b.view.Loop = StepsTime, new(b.in.Loop)
		for i := range b.in.States {
			add("state " + strconv.Itoa(i))
		}
	case b.line != nil:
		b.view.Time = OrderingTime
		if b.model.Trace != nil {
			b.view.Time = TraceTime
		}
		if b.line.Loop != timeline.NoLoop {
			b.view.Loop = new(b.line.Loop)
		}
		for _, atom := range b.line.Atoms {
			add(b.in.Atoms[atom].Name)
		}
	}
}

func (b *viewBuilder) addSig(sig *model.Sig) {
	if b.line != nil && sig == b.line.Sig {
		return
	}
	r := Relation{Name: b.sigName(sig), Kind: SigKind, Arity: 1}
	if sig.IsSubset() {
		r.Kind = SubsetKind
	}
	if sig.Var && b.in.Temporal {
		b.addMutable(r, func(state int) []instance.Tuple { return b.in.States[state].Sigs[sig].Tuples })
		return
	}
	r = b.fill(r, b.in.States[0].Sigs[sig].Tuples)
	r.implied = (sig.Abstract || sig.Enum) && len(sig.Children) > 0 || len(r.Tuples) == 1 && r.Tuples[0][0] == r.Name
	b.view.Fixed = append(b.view.Fixed, r)
}

func (b *viewBuilder) addField(field *model.Field) {
	r := Relation{Name: field.Name, Kind: FieldKind, Arity: field.Type.Arity()}
	if b.uses[field.Name] > 1 {
		r.Name = b.sigName(field.Owner) + "<:" + field.Name
	}
	value := b.in.States[0].Fields[field]
	column := -1
	if b.line != nil {
		column = timeline.StateColumn(field, b.line.Sig)
	}
	switch {
	case column >= 0:
		r.Arity--
		b.addMutable(r, func(state int) []instance.Tuple { return project(value, column, b.line.Atoms[state]) })
	case b.in.Temporal && field.Var:
		b.addMutable(r, func(state int) []instance.Tuple { return b.in.States[state].Fields[field].Tuples })
	default:
		b.view.Fixed = append(b.view.Fixed, b.fill(r, value.Tuples))
	}
}

func (b *viewBuilder) addMutable(r Relation, value func(state int) []instance.Tuple) {
	for i := range b.view.States {
		b.view.States[i].Relations = append(b.view.States[i].Relations, b.fill(r, value(i)))
	}
}

// addOrders shows the `next` of an ordering whose atoms' numbers do not already tell it.
func (b *viewBuilder) addOrders() {
	for _, module := range timeline.Orderings(b.model) {
		if b.line != nil && b.line.Module == module || module.Args[0].Enum || timeline.Hidden(b.model, module.Args[0]) {
			continue
		}
		order := timeline.Read(b.model, b.in, module, module.Args[0])
		if order == nil {
			continue
		}
		var pairs []instance.Tuple
		evident := true
		for i, atom := range order.Atoms[1:] {
			before, after := b.in.Atoms[order.Atoms[i]], b.in.Atoms[atom]
			evident = evident && before.Sig == after.Sig && before.Index < after.Index
			pairs = append(pairs, instance.Tuple{order.Atoms[i], atom})
		}
		if !evident {
			b.view.Fixed = append(b.view.Fixed, b.fill(Relation{Name: module.Prefix + "next", Kind: FieldKind, Arity: 2}, pairs))
		}
	}
}

func (b *viewBuilder) fill(r Relation, tuples []instance.Tuple) Relation {
	r.Tuples = make([][]string, len(tuples))
	for i, tuple := range tuples {
		r.Tuples[i] = make([]string, len(tuple))
		for column, atom := range tuple {
			r.Tuples[i][column] = b.in.Atoms[atom].Name
			b.mentioned[atom] = true
		}
	}
	return r
}

// project keeps the tuples that have atom in a column, without that column.
func project(r instance.Relation, column, atom int) []instance.Tuple {
	var tuples []instance.Tuple
	for _, tuple := range r.Tuples {
		if tuple[column] == atom {
			tuples = append(tuples, slices.Concat(tuple[:column], tuple[column+1:]))
		}
	}
	return tuples
}
