package matrix

import (
	"slices"

	"temper/check/internal/circuit"
)

// Closure is the transitive closure, by Gauss and Jordan's elimination. It has as many conjunctions as Warshall's,
// but gathers them in a few wide disjunctions for each pair of atoms, so that the solver has n² variables and not n³.
func (a *Algebra) Closure(m Matrix) Matrix {
	g := a.eliminate(m)
	// A path that goes through higher atoms is a path to the first of them, and any path from there.
	for i, row := range slices.Backward(g.rows) {
		g.begin(row)
		for _, step := range row {
			if k := int(step.Key); k > i {
				g.follow(step.Lit, k)
			}
		}
		g.rows[i] = g.end()
	}
	result := Matrix{Arity: 2}
	for i, row := range g.rows {
		for _, cell := range row {
			result.Put(a.Concat(g.atoms[i], g.atoms[cell.Key], 1), cell.Lit)
		}
	}
	return result
}

// Cyclic says that some atom reaches itself. It needs a third of the closure.
func (a *Algebra) Cyclic(m Matrix) circuit.Lit {
	g := a.eliminate(m)
	loops := make([]circuit.Lit, len(g.rows))
	for i, row := range g.rows {
		loops[i] = Matrix{Cells: row}.At(Key(i))
	}
	return a.c.Any(loops...)
}

// graph is a binary relation by rows, over the places of its atoms.
type graph struct {
	*Algebra
	atoms   []Key
	rows    [][]Cell
	ways    [][]circuit.Lit // to each atom, for the row that is being made
	reached []int
}

// eliminate gives each atom the paths from it that go through lower atoms only.
func (a *Algebra) eliminate(m Matrix) *graph {
	g := a.newGraph(m)
	for i, row := range g.rows {
		a.spend(i)
		g.begin(row)
		for k := range i {
			if len(g.ways[k]) > 0 {
				g.ways[k] = append(g.ways[k][:0], a.c.Any(g.ways[k]...))
				g.follow(g.ways[k][0], k)
			}
		}
		g.rows[i] = g.end()
	}
	return g
}

func (a *Algebra) newGraph(m Matrix) *graph {
	a.spend(len(m.Cells))
	g := &graph{Algebra: a}
	for _, cell := range m.Cells {
		head, tail := a.Split(cell.Key, 1)
		g.atoms = append(g.atoms, head, tail)
	}
	slices.Sort(g.atoms)
	g.atoms = slices.Compact(g.atoms)
	g.rows, g.ways = make([][]Cell, len(g.atoms)), make([][]circuit.Lit, len(g.atoms))
	for _, cell := range m.Cells {
		head, tail := a.Split(cell.Key, 1)
		from, _ := slices.BinarySearch(g.atoms, head)
		to, _ := slices.BinarySearch(g.atoms, tail)
		g.rows[from] = append(g.rows[from], Cell{Key(to), cell.Lit})
	}
	return g
}

func (g *graph) begin(row []Cell) {
	for _, cell := range row {
		g.reach(int(cell.Key), cell.Lit)
	}
}

// follow extends a path to the atom k by each of its row's.
func (g *graph) follow(path circuit.Lit, k int) {
	g.spend(len(g.rows[k]))
	for _, cell := range g.rows[k] {
		if int(cell.Key) != k {
			g.reach(int(cell.Key), g.c.And(path, cell.Lit))
		}
	}
}

func (g *graph) reach(atom int, way circuit.Lit) {
	if way == circuit.False {
		return
	}
	if len(g.ways[atom]) == 0 {
		g.reached = append(g.reached, atom)
	}
	g.ways[atom] = append(g.ways[atom], way)
}

func (g *graph) end() []Cell {
	slices.Sort(g.reached)
	row := Matrix{Cells: make([]Cell, 0, len(g.reached))}
	for _, atom := range g.reached {
		row.Put(Key(atom), g.c.Any(g.ways[atom]...))
		g.ways[atom] = g.ways[atom][:0]
	}
	g.reached = g.reached[:0]
	return row.Cells
}
