// Package qbf adds quantifiers to a circuit, and decides such circuits.
//
// A quantifier with few values is expanded. Any other becomes an input of the circuit, which a Solver
// holds to its meaning only as far as a candidate answer relies on it. Each rule that it adds is true
// in every assignment, so one incremental solver keeps them all, whatever is assumed or required later.
//
//	formula.go     quantifiers, and their instances
//	solver.go      candidates, and the counterexamples that refine them
//	generalise.go  instances that follow the candidate, where constants would rule out too little
package qbf

import (
	"encoding/binary"
	"slices"

	"temper/check/internal/circuit"
)

// Formula is a circuit in which some inputs stand for quantifiers.
type Formula struct {
	*circuit.Circuit
	uses       map[int]*use // by the node of the input
	interned   map[useKey]circuit.Lit
	quantified []bool // by node: there is a use at or below it
}

// Over makes a formula of a circuit, which may go on growing.
func Over(c *circuit.Circuit) *Formula {
	return &Formula{Circuit: c, uses: map[int]*use{}, interned: map[useKey]circuit.Lit{}}
}

// quantifier says, of values for its parameters, that some values of its variables make its body true.
// It has a circuit of its own, so that a search for those values pays for nothing else.
type quantifier struct {
	*Formula
	parameters, variables []circuit.Lit
	body                  circuit.Lit
	cone                  []circuit.Lit // the gates and uses that the body reads, each after its operands

	solver  *Solver
	refuted map[string]bool // values of the parameters for which it is false
	guesses []guess         // by variable
}

// use is a quantifier applied to literals of a formula.
type use struct {
	*quantifier
	arguments []circuit.Lit
	holds     circuit.Lit // the input that stands for it

	witness     circuit.Lit   // the body over fresh inputs, which holds implies
	nested      []circuit.Lit // those of the instances that imply holds which have quantifiers themselves
	refinements int
}

type useKey struct {
	*quantifier
	arguments string
}

// Exists says that some values of the variables make body true. They are inputs that nothing but body reads.
// The quantifier is expanded if that copies no more gates than budget.
func (f *Formula) Exists(variables []circuit.Lit, body circuit.Lit, budget int) circuit.Lit {
	if len(variables) == 0 {
		return body
	}
	q, arguments := f.extract(variables, body)
	switch count := len(q.variables); {
	case count == 0:
		return body
	case max(1, len(q.cone)) <= budget>>count:
		return f.expand(q, arguments)
	}
	q.body = q.absorbed(q.body, map[circuit.Lit]circuit.Lit{})
	q.findCone()
	return f.apply(q, arguments)
}

// Unexpanded reports whether a literal stands for a quantifier, and so means nothing without a Solver.
func (f *Formula) Unexpanded(l circuit.Lit) bool { return f.uses[l.Node()] != nil }

// reads lists the operands of a gate, or the arguments of a use.
func (f *Formula) reads(l circuit.Lit) []circuit.Lit {
	if operands := f.Operands(l); len(operands) > 0 {
		return operands
	}
	if u := f.uses[l.Node()]; u != nil {
		return u.arguments
	}
	return nil
}

// quantifies reports whether the value of l depends on a use.
func (f *Formula) quantifies(l circuit.Lit) bool {
	if len(f.uses) == 0 {
		return false
	}
	for node := len(f.quantified); node <= l.Node(); node++ {
		below := slices.ContainsFunc(f.Operands(circuit.OfNode(node)), func(operand circuit.Lit) bool { return f.quantified[operand.Node()] })
		f.quantified = append(f.quantified, below || f.uses[node] != nil)
	}
	return f.quantified[l.Node()]
}

// extract copies what depends on the variables. The largest parts of body that do not are the arguments.
func (f *Formula) extract(variables []circuit.Lit, body circuit.Lit) (q *quantifier, arguments []circuit.Lit) {
	first := slices.Min(variables).Node()
	depends := map[int]bool{}
	for _, variable := range variables {
		depends[variable.Node()] = true
	}
	var dependent func(circuit.Lit) bool
	dependent = func(l circuit.Lit) bool {
		answer, known := depends[l.Node()]
		if !known && l.Node() > first {
			answer = slices.ContainsFunc(f.reads(l), dependent)
			depends[l.Node()] = answer
		}
		return answer
	}

	q = &quantifier{Formula: Over(circuit.New()), refuted: map[string]bool{}}
	copies := map[int]circuit.Lit{circuit.True.Node(): circuit.True}
	var copied func(circuit.Lit) circuit.Lit
	copied = func(l circuit.Lit) circuit.Lit {
		twin, known := copies[l.Node()]
		switch node := circuit.OfNode(l.Node()); {
		case known:
		case !dependent(node):
			twin = q.Input()
			q.parameters, arguments = append(q.parameters, twin), append(arguments, node)
		case len(f.reads(node)) == 0:
			twin = q.Input()
			q.variables = append(q.variables, twin)
		default:
			twin = q.rebuild(f, node, copied)
		}
		copies[l.Node()] = twin
		return twin.Flipped(l.Negated())
	}
	q.body = copied(body)
	q.findCone()
	return q, arguments
}

// rebuild makes a gate or a use like one of another formula, over the images of what that reads.
func (f *Formula) rebuild(from *Formula, node circuit.Lit, image func(circuit.Lit) circuit.Lit) circuit.Lit {
	operands := slices.Clone(from.reads(node))
	for i, operand := range operands {
		operands[i] = image(operand)
	}
	if from.IsInput(node) {
		return f.apply(from.uses[node.Node()].quantifier, operands)
	}
	return f.All(operands...)
}

func (q *quantifier) findCone() {
	needed := make([]bool, q.Nodes())
	needed[q.body.Node()], q.cone = true, nil
	for node := q.body.Node(); node > 0; node-- {
		if l := circuit.OfNode(node); needed[node] && (!q.IsInput(l) || q.Unexpanded(l)) {
			q.cone = append(q.cone, l)
			for _, operand := range q.reads(l) {
				needed[operand.Node()] = true
			}
		}
	}
	slices.Reverse(q.cone)
}

// absorbed makes variables of q out of those of the inner quantifiers that help l to be true.
// One counterexample then settles them all.
func (q *quantifier) absorbed(l circuit.Lit, done map[circuit.Lit]circuit.Lit) circuit.Lit {
	result, known := done[l]
	switch u := q.uses[l.Node()]; {
	case known:
	case !q.quantifies(l), u != nil && l.Negated():
		return l
	case u != nil:
		variables := q.inputs(len(u.variables))
		q.variables = append(q.variables, variables...)
		result = q.instance(u.quantifier, u.arguments, variables)
	default:
		result = q.rebuild(q.Formula, l, func(operand circuit.Lit) circuit.Lit {
			return q.absorbed(operand.Flipped(l.Negated()), done).Flipped(l.Negated())
		}).Flipped(l.Negated())
	}
	done[l] = result
	return result
}

func (f *Formula) inputs(count int) []circuit.Lit {
	inputs := make([]circuit.Lit, count)
	for i := range inputs {
		inputs[i] = f.Input()
	}
	return inputs
}

func (f *Formula) apply(q *quantifier, arguments []circuit.Lit) circuit.Lit {
	var spelt []byte
	for _, argument := range arguments {
		spelt = binary.AppendUvarint(spelt, uint64(argument))
	}
	key := useKey{q, string(spelt)}
	holds, known := f.interned[key]
	if !known {
		holds = f.Input()
		f.interned[key], f.uses[holds.Node()] = holds, &use{quantifier: q, arguments: arguments, holds: holds}
	}
	return holds
}

// instance is the body of q, with literals of f for its parameters and variables.
func (f *Formula) instance(q *quantifier, arguments, values []circuit.Lit) circuit.Lit {
	last := max(q.body, q.variables[len(q.variables)-1])
	if len(q.parameters) > 0 {
		last = max(last, q.parameters[len(q.parameters)-1])
	}
	images := make([]circuit.Lit, last.Node()+1)
	for i, parameter := range q.parameters {
		images[parameter.Node()] = arguments[i]
	}
	for i, variable := range q.variables {
		images[variable.Node()] = values[i]
	}
	image := func(l circuit.Lit) circuit.Lit { return images[l.Node()].Flipped(l.Negated()) }
	for _, node := range q.cone {
		images[node.Node()] = f.rebuild(q.Formula, node, image)
	}
	return image(q.body)
}

func (f *Formula) expand(q *quantifier, arguments []circuit.Lit) circuit.Lit {
	cases, values := make([]circuit.Lit, 1<<len(q.variables)), make([]circuit.Lit, len(q.variables))
	for members := range cases {
		for i := range values {
			values[i] = circuit.Constant(members>>i&1 == 1)
		}
		if cases[members] = f.instance(q, arguments, values); cases[members] == circuit.True {
			return circuit.True
		}
	}
	return f.Any(cases...)
}
