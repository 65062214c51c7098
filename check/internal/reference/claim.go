package reference

import (
	"context"
	"slices"

	"temper/internal/ast"
	"temper/internal/instance"
	"temper/internal/model"
)

// Search is a circuit that looks for a binding of a quantifier. A gate is a number, -g is its negation, and 1 is true.
type Search struct {
	Gates   [][]int            // by number: the operands of a conjunction, which come before it; none for an input
	Binders map[int]Quantifier // the inputs that stand for inner quantifiers
	Cases   []Case             // one for each choice of the variables that are atoms
}

// Quantifier says that some values of the variables, which are inputs, make the body true.
type Quantifier struct {
	Variables []int
	Body      int
}

// Case is a binding, which is one of those sought where Holds is true.
type Case struct {
	Holds  int
	Values []Unknown // by variable
}

// Unknown is a relation that has each tuple where its gate is true.
type Unknown struct {
	instance.Relation
	Gates []int
}

// EncodeClaim gives the search that instance.Judge describes. The error is a *Refusal, or that of ctx.
func EncodeClaim(ctx context.Context, claim instance.Claim) (search *Search, err error) {
	defer catch(&err)
	in := claim.Instance
	bound := Bound{bitWidth: in.BitWidth, maxSeq: in.MaxSeq, steps: len(in.States)}
	g := given{
		encoder: newEncoder(ctx, claim.Model, bound, Options{NoOverflow: claim.NoOverflow, Unroll: claim.Unroll}),
		scopes:  map[*instance.Closure]*binding{},
	}
	g.search = &Search{Binders: map[int]Quantifier{}}
	g.width = claim.Width
	g.takeAtoms(in)
	g.takeStates(in)

	at := moment{state: claim.Position}
	if period := len(in.States) - in.Loop; at.state >= len(in.States) {
		at = moment{state: in.Loop + (at.state-in.Loop)%period, round: (at.state - in.Loop) / period}
	}
	n, env := g.open(claim.Quantifier)
	for _, c := range g.cases(n, env, at, claim.Universal, use{denied: claim.Denied}) {
		found := Case{Holds: int(c.holds)}
		for _, value := range c.values {
			found.Values = append(found.Values, g.unknownOf(value))
		}
		g.search.Cases = append(g.search.Cases, found)
	}
	for _, operands := range g.inputs {
		g.search.Gates = append(g.search.Gates, numbers(operands))
	}
	return g.search, nil
}

func numbers(lits []lit) []int {
	list := make([]int, len(lits))
	for i, l := range lits {
		list[i] = int(l)
	}
	return list
}

// given is an encoder whose relations are the constants of an instance.
type given struct {
	*encoder
	theirs, ours []int // the number of each atom on the other side
	scopes       map[*instance.Closure]*binding
}

func (g *given) takeAtoms(in *instance.Instance) {
	var others, integers, strings []int
	for i, atom := range in.Atoms {
		switch atom.Sig {
		case model.Int, model.SeqInt:
			integers = append(integers, i)
		case model.String:
			strings, g.strings = append(strings, i), append(g.strings, atom.Text)
		default:
			others = append(others, i)
		}
	}
	slices.SortFunc(integers, func(a, b int) int { return in.Atoms[a].Index - in.Atoms[b].Index })
	g.theirs, g.ours = slices.Concat(others, integers, strings), make([]int, len(in.Atoms))
	for ours, theirs := range g.theirs {
		g.ours[theirs] = ours
	}
	g.newAtoms(len(others))
	g.firstInt, g.firstString = len(others), len(others)+len(integers)
	g.possible = map[*model.Sig]matrix{model.None: {arity: 1}}
	g.numerals = g.newAtoms(len(integers))
	zero, half := len(integers)/2, 1<<g.bitWidth/2
	g.possible[model.Int] = matrix{1, g.numerals.cells[zero-half : zero+half]}
	g.possible[model.String] = g.newAtoms(len(strings))
	g.possible[model.SeqInt] = matrix{1, g.numerals.cells[zero:][:g.maxSeq]}
	g.base = max(g.atoms, 1)
}

func (g *given) takeStates(in *instance.Instance) {
	g.sigs, g.fields = map[*model.Sig][]matrix{}, map[*model.Field][]matrix{}
	for i, state := range in.States {
		g.loop = append(g.loop, constant(i == in.Loop))
		for sig, value := range state.Sigs {
			g.sigs[sig] = append(g.sigs[sig], g.matrixOf(value, 1))
		}
		for field, value := range state.Fields {
			g.fields[field] = append(g.fields[field], g.matrixOf(value, field.Type.Arity()))
		}
	}
}

func (g *given) matrixOf(r instance.Relation, arity int) matrix {
	cells := make([]cell, len(r.Tuples))
	for i, tuple := range r.Tuples {
		cells[i].lit = yes
		for _, atom := range tuple {
			cells[i].tuple = cells[i].tuple*g.base + g.ours[atom]
		}
	}
	return g.gather(arity, cells)
}

func (g *given) unknownOf(m matrix) Unknown {
	u := Unknown{instance.Relation{Arity: m.arity}, numbers(m.lits())}
	for _, c := range m.cells {
		tuple := make(instance.Tuple, m.arity)
		for column := m.arity - 1; column >= 0; column-- {
			tuple[column], c.tuple = g.theirs[c.tuple%g.base], c.tuple/g.base
		}
		u.Tuples = append(u.Tuples, tuple)
	}
	return u
}

// open compiles an expression, and binds its free variables.
func (g *given) open(c *instance.Closure) (*node, *binding) {
	var calls *stack
	for _, function := range c.Calls {
		frame := stack{function, calls}
		if g.stacks[frame] == nil {
			g.stacks[frame] = &frame
		}
		calls = g.stacks[frame]
	}
	env, opened := g.scopes[c]
	if !opened {
		for _, name := range c.Names {
			if name.Expression == nil {
				env = g.bindRelation(env, name.Var, g.matrixOf(name.Value, name.Value.Arity))
				env.anyInt = name.UniversalInteger
				continue
			}
			expression, scope := g.open(name.Expression)
			env = g.bindExpression(env, name.Var, expression, scope)
			env.parameter = env.parameter || name.Parameter
		}
		g.scopes[c] = env
	}
	return g.compile(c.Expr, calls), env
}

func overSets(n *node) bool {
	return slices.ContainsFunc(n.Decls, func(decl *model.Decl) bool { return decl.Mult != ast.MultOne || decl.Bound.Type.Arity() > 1 })
}

// candidate is a binding whose sets and relations are fresh inputs.
type candidate struct {
	holds  lit
	values []matrix
}

// cases lists the bindings of n, each with the condition that it satisfies the body, or for `all` that it does not.
func (e *encoder) cases(n *node, env *binding, at moment, universal bool, body use) (found []candidate) {
	e.eachBinding(n, env, at, expansion{witnessed: true, universal: universal}, func(inner *binding, exists lit) {
		c := candidate{holds: e.and(exists, constant(n.Op != model.ForAll)*e.holds(n.args[0], inner, at, body))}
		for _, v := range variablesOf(n.Decls) {
			c.values = append(c.values, inner.find(v).rows)
		}
		found = append(found, c)
	})
	return found
}

// quantifiedExactly leaves an inner quantifier to whoever solves the Search.
func (e *encoder) quantifiedExactly(n *node, env *binding, at moment, u use) lit {
	if n.Op == model.ForLone || n.Op == model.ForOne {
		some := func() []candidate { return e.cases(n, env, at, false, use{}) }
		lone := -e.anyOf(e.differentPairs(some(), some()))
		if n.Op == model.ForLone {
			return lone
		}
		return e.and(lone, e.anyOf(some()))
	}
	universal := (n.Op == model.ForSome) == u.denied
	if n.Op == model.ForNo {
		u = u.negated()
	}
	return constant(n.Op == model.ForSome) * e.anyOf(e.cases(n, env, at, universal, u))
}

func (e *encoder) differentPairs(these, those []candidate) (pairs []candidate) {
	for _, this := range these {
		for _, that := range those {
			same := make([]lit, len(this.values))
			for i := range same {
				same[i] = e.equal(this.values[i], that.values[i])
			}
			pairs = append(pairs, candidate{e.all(this.holds, that.holds, -e.all(same...)), slices.Concat(this.values, that.values)})
		}
	}
	return pairs
}

// anyOf says that some values of its inputs make one of the candidates hold.
func (e *encoder) anyOf(candidates []candidate) lit {
	found := make([]lit, len(candidates))
	for i, c := range candidates {
		var variables []lit
		for _, value := range c.values {
			variables = append(variables, slices.DeleteFunc(value.lits(), func(l lit) bool { return l == yes })...)
		}
		found[i] = e.variable()
		e.search.Binders[int(found[i])] = Quantifier{numbers(variables), int(c.holds)}
	}
	return e.any(found...)
}
