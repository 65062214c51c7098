package analysis

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// A name that thousands of fields or functions share would cost that much at each use. So its
// meanings are indexed by signature, and a use tries only those that its types can meet. The rest
// are all alike but for their arity: they join to nothing, or do not take the argument. A few of
// each arity are tried in their place, which gives the same choice and the same messages.

// crowded is the number of meanings above which a name is indexed. Tests lower it.
var crowded = 32

// sigIndex finds the entries whose signatures overlap some others.
type sigIndex struct {
	at, within map[*model.Sig][]int
}

func newSigIndex() sigIndex { return sigIndex{map[*model.Sig][]int{}, map[*model.Sig][]int{}} }

// add enters a number under the first column of a type.
func (x sigIndex) add(entry int, t model.Type) {
	for _, p := range t.Products {
		x.at[p[0]] = append(x.at[p[0]], entry)
		for sig := p[0]; sig != nil; sig = sig.Parent {
			x.within[sig] = append(x.within[sig], entry)
		}
	}
}

// meeting lists, in order, the entries that overlap the first or the last column of a type.
func (x sigIndex) meeting(t model.Type, last bool) (entries []int) {
	seen := map[*model.Sig]bool{}
	for _, p := range t.Products {
		column := p[0]
		if last {
			column = p[len(p)-1]
		}
		if !seen[column] {
			seen[column], entries = true, append(entries, x.within[column]...)
			for sig := column.Parent; sig != nil; sig = sig.Parent {
				entries = append(entries, x.at[sig]...)
			}
		}
	}
	slices.Sort(entries)
	return slices.Compact(entries)
}

// crowd is the meanings of one name in one module.
type crowd struct {
	meanings []model.Object
	declared int // how many there were of any kind, since fields and functions are added as they are typed
	sigIndex
	always    []int            // not indexed, or standing in for the rest
	functions []int            // indexed by their first parameter
	products  [][][]*model.Sig // of the type of each field that is indexed by its owner
	traits    traits
}

type crowdKey struct {
	module    *model.Module
	name      string
	stateless bool
}

// crowdOf is nil unless the name has many meanings here.
func (c *checker) crowdOf(name *ast.Name) *crowd {
	if c.ownFields || !c.hasCrowds {
		return nil
	}
	declared := 0
	for _, module := range c.module.Nameable {
		declared += len(module.Names[name.Text])
	}
	if declared <= crowded || !name.Raw && (c.local(name.Text) != nil || c.macros(name) != nil) {
		return nil
	}
	key := crowdKey{c.module, name.Text, c.stateless}
	if known := c.crowds[key]; known == nil || known.declared != declared {
		c.crowds[key] = c.newCrowd(c.meanings(c.module, name.Text, valueKinds), declared)
	}
	return c.crowds[key]
}

func (c *checker) newCrowd(meanings []model.Object, declared int) *crowd {
	x := &crowd{meanings: meanings, declared: declared, products: make([][][]*model.Sig, len(meanings)), sigIndex: newSigIndex()}
	standIns := map[int]int{} // by arity; 0 for functions
	for i, o := range meanings {
		arity, indexed := 0, false
		switch o := o.(type) {
		case *model.Field:
			if indexed = o.Type.HasTuple() && !o.Owner.Meta && (!c.stateless || o.Idiom != model.GlobalState); indexed {
				t := o.Type
				if c.stateless && o.Idiom == model.LocalState {
					t, x.traits = o.StatelessType(), readsLocal
				}
				x.add(i, t)
				arity, x.products[i] = t.Arity(), t.Products
			}
		case *model.Func:
			if first := paramAt(o, 0); first != nil && first.Type.Arity() == 1 && first.Type.HasTuple() {
				x.add(i, first.Type)
				indexed, x.functions = true, append(x.functions, i)
			}
		}
		if indexed {
			standIns[arity]++
		}
		if !indexed || standIns[arity] <= min(maxListed, crowded+2) {
			x.always = append(x.always, i)
		}
	}
	return x
}

// tried adds to some entries those that any use in the current signature has to try.
func (c *checker) tried(x *crowd, entries []int) []int {
	entries = slices.Concat(entries, x.always)
	if c.sig != nil {
		entries = append(entries, x.meeting(c.sig.Type, false)...)
	}
	slices.Sort(entries)
	return slices.Compact(entries)
}

func (c *checker) pick(x *crowd, entries []int) (picked []model.Object) {
	for _, i := range c.tried(x, entries) {
		picked = append(picked, x.meanings[i])
	}
	return picked
}

// applyCrowd gives a crowded name its first argument.
func (c *checker) applyCrowd(x *crowd, name *ast.Name, o operand) callee {
	arg := c.relation(o.arg)
	entries := x.meeting(arg.Type, true)
	if arg.Type.IsEmpty() { // which any function takes
		entries = append(entries, x.functions...)
	}
	return c.apply(c.callee(name, c.pick(x, entries)), arg, o)
}

// crowdAt is the crowd of an expression that is just a name.
func (c *checker) crowdAt(e ast.Expr) (*crowd, *ast.Name) {
	if name, ok := unparen(e).(*ast.Name); ok {
		return c.crowdOf(name), name
	}
	return nil, nil
}

// restricted types the `f` of `set <: f`.
func (c *checker) restricted(set term, e ast.Expr) term {
	x, name := c.crowdAt(e)
	if x == nil {
		return c.relation(e)
	}
	return c.asRelation(c.finish(c.callee(name, c.pick(x, x.meeting(set.Type, false)))))
}

// crowdsIn lists the crowds of `f + g + …`, and is nil unless all its terms are crowded names.
func (c *checker) crowdsIn(e ast.Expr) []*crowd {
	if x, _ := c.crowdAt(e); x != nil {
		return []*crowd{x}
	}
	if union, ok := unparen(e).(*ast.Binary); ok && union.Op == ast.Union && c.hasCrowds {
		if right := c.crowdsIn(union.Y); right != nil {
			if left := c.crowdsIn(union.X); left != nil {
				return append(left, right...)
			}
		}
	}
	return nil
}

// closureOf is the operand of `^e` or `*e`, and nil for anything else.
func closureOf(e ast.Expr) ast.Expr {
	if closure, ok := e.(*ast.Unary); ok && (closure.Op == ast.Closure || closure.Op == ast.ReflexiveClosure) {
		return closure.X
	}
	return nil
}

// isCrowdedPath reports whether e is a union of crowded names, or the closure of one or more.
func (c *checker) isCrowdedPath(e ast.Expr) bool {
	return len(c.crowdsIn(e)) > 1 || c.crowdsIn(closureOf(e)) != nil
}

// applyPath types `a.(f + g)` and `a.^(f + g)` with the fields that a path from a can take.
func (c *checker) applyPath(path ast.Expr, o operand) callee {
	arg, steps := c.relation(o.arg), closureOf(path)
	if steps == nil {
		return c.apply(c.value(c.unite(path, func(x *crowd) []int { return x.meeting(arg.Type, true) })), arg, o)
	}
	reached := c.reachedFrom(arg.Type, c.crowdsIn(steps))
	united := c.unite(steps, func(x *crowd) []int { return x.meeting(reached, false) })
	return c.apply(c.value(c.build(model.Expr{Op: operators[path.(*ast.Unary).Op], Span: path.Range()}, united)), arg, o)
}

// unite types a union of crowded names, each with some of its meanings.
func (c *checker) unite(e ast.Expr, entries func(*crowd) []int) term {
	if x, name := c.crowdAt(e); x != nil {
		return c.asRelation(c.finish(c.callee(name, c.pick(x, entries(x)))))
	}
	union := unparen(e).(*ast.Binary)
	return c.build(model.Expr{Op: model.Union, Span: union.Span}, c.unite(union.X, entries), c.unite(union.Y, entries))
}

// reachedFrom has the signatures that the meanings of some crowds lead to from the last column of a type.
func (c *checker) reachedFrom(start model.Type, crowds []*crowd) (reached model.Type) {
	seen := map[*model.Sig]bool{}
	reach := func(sigs []*model.Sig) {
		for _, sig := range sigs {
			if !seen[sig] {
				seen[sig], reached.Products = true, append(reached.Products, product{sig})
			}
		}
	}
	follow := func(x *crowd, entries []int) {
		for _, i := range entries {
			reach(slices.Concat(valueType(x.meanings[i]).Products...))
		}
	}
	for _, p := range start.Products {
		reach(p[len(p)-1:])
	}
	for _, x := range crowds {
		follow(x, c.tried(x, nil))
	}
	for i := 0; i < len(reached.Products); i++ {
		for _, x := range crowds {
			follow(x, x.meeting(typeOf(reached.Products[i]), false))
		}
	}
	return reached
}

func valueType(o model.Object) model.Type {
	switch o := o.(type) {
	case *model.Field:
		return o.Type
	case *model.Func:
		return callType(o, nil)
	}
	return model.Type{}
}

// bareCrowd types a crowded name without arguments. Which fields to try is known only once it is resolved.
func (c *checker) bareCrowd(x *crowd, name *ast.Name) term {
	t := c.finish(c.callee(name, c.pick(x, nil)))
	if t.undecided == nil || t.undecided.choice == nil || t.undecided.choice.name != name {
		return t
	}
	ch, here := t.undecided.choice, c.scope
	all, tried := append(make([][]*model.Sig, 0, len(x.products)), t.Type.Products...), c.tried(x, nil)
	for i, products := range x.products {
		if len(tried) > 0 && tried[0] == i {
			tried = tried[1:]
		} else {
			all = append(all, products...)
		}
	}
	// Not from the arena, which would keep so large a type for good.
	t.Expr = &model.Expr{Op: model.Bad, Span: t.Span, Type: model.Type{Formula: t.Type.Formula, Products: all}}
	t.traits |= x.traits
	ch.widen = func(relevant model.Type) []candidate {
		// In a signature, the fields of others give way to whatever else fits.
		if here.sig != nil && slices.ContainsFunc(ch.candidates, func(k candidate) bool { return k.weight == 0 && relevant.Intersects(k.Type) }) {
			return ch.candidates
		}
		defer func(was scope) { c.scope = was }(c.scope)
		c.scope = here
		return filter(c.callee(name, c.pick(x, x.meeting(relevant, false))).candidates, candidate.isValue)
	}
	return t
}

// namesakes is the fields of one name, to find two whose owners overlap.
type namesakes struct {
	fields []*model.Field
	index  sigIndex // once they are many
}

func (n *namesakes) add(field *model.Field) {
	if n.fields = append(n.fields, field); len(n.fields) <= crowded {
		return
	}
	from := len(n.fields) - 1
	if n.index.at == nil {
		n.index, from = newSigIndex(), 0
	}
	for i := from; i < len(n.fields); i++ {
		n.index.add(i, n.fields[i].Owner.Type)
	}
}

// overlapping is the first whose owner overlaps sig, or nil.
func (n *namesakes) overlapping(sig *model.Sig) *model.Field {
	if n.index.at != nil {
		if entries := n.index.meeting(sig.Type, false); len(entries) > 0 {
			return n.fields[entries[0]]
		}
	} else if at := slices.IndexFunc(n.fields, func(other *model.Field) bool { return other.Owner.Type.Intersects(sig.Type) }); at >= 0 {
		return n.fields[at]
	}
	return nil
}
