package eval

import (
	"slices"
	"sort"

	"temper/internal/instance"
)

// relation is a set of rows, laid end to end in lexicographic order. It is never changed once made.
type relation struct {
	arity int
	cells []int32
}

func singleton(atom int32) relation { return relation{1, []int32{atom}} }

func fromInstance(r instance.Relation, arity int) relation {
	if len(r.Tuples) > 0 {
		arity = len(r.Tuples[0])
	}
	out := relation{max(arity, 1), make([]int32, 0, arity*len(r.Tuples))}
	for _, tuple := range r.Tuples {
		for _, atom := range tuple {
			out.cells = append(out.cells, int32(atom))
		}
	}
	return out.normalized()
}

func (r relation) toInstance() instance.Relation {
	atoms := make([]int, len(r.cells))
	for i, atom := range r.cells {
		atoms[i] = int(atom)
	}
	out := instance.Relation{Arity: r.arity}
	for tuple := range slices.Chunk(atoms, r.arity) {
		out.Tuples = append(out.Tuples, tuple)
	}
	return out
}

func (r relation) size() int {
	if r.arity <= 1 {
		return len(r.cells)
	}
	return len(r.cells) / r.arity
}

func (r relation) empty() bool { return len(r.cells) == 0 }

func (r relation) row(i int) []int32 { return r.cells[i*r.arity : (i+1)*r.arity : (i+1)*r.arity] }

func (r relation) equal(other relation) bool { return slices.Equal(r.cells, other.cells) }

// normalized sorts the rows, in place if it likes, and drops repeats.
func (r relation) normalized() relation {
	size, ordered := r.size(), true
	for i := 1; i < size && ordered; i++ {
		ordered = slices.Compare(r.row(i-1), r.row(i)) < 0
	}
	if ordered {
		return r
	}
	if r.arity == 1 {
		slices.Sort(r.cells)
		return relation{1, slices.Compact(r.cells)}
	}
	rows := slices.Collect(slices.Chunk(r.cells, r.arity))
	slices.SortFunc(rows, slices.Compare)
	return relation{r.arity, slices.Concat(slices.CompactFunc(rows, slices.Equal)...)}
}

// seek is the first row that does not sort before prefix.
func (r relation) seek(prefix []int32) int {
	return sort.Search(r.size(), func(i int) bool {
		return slices.Compare(r.cells[i*r.arity:i*r.arity+len(prefix)], prefix) >= 0
	})
}

func (r relation) startsWith(i int, prefix []int32) bool {
	return (i+1)*r.arity <= len(r.cells) && slices.Equal(r.cells[i*r.arity:i*r.arity+len(prefix)], prefix)
}

// has reports whether some row begins with prefix, which may be a whole row.
func (r relation) has(prefix []int32) bool {
	if r.arity == 1 {
		_, found := slices.BinarySearch(r.cells, prefix[0])
		return found
	}
	return r.startsWith(r.seek(prefix), prefix)
}

// appendTails appends what follows prefix in each row that begins with it.
func (r relation) appendTails(cells, prefix []int32) []int32 {
	for i := r.seek(prefix); r.startsWith(i, prefix); i++ {
		cells = append(cells, r.row(i)[len(prefix):]...)
	}
	return cells
}

// after is what follows prefix in the rows that begin with it.
func (r relation) after(prefix []int32) relation {
	return relation{r.arity - len(prefix), r.appendTails(nil, prefix)}
}

func (r relation) filter(keep func(row []int32) bool) relation {
	out := relation{arity: r.arity}
	for i := range r.size() {
		if row := r.row(i); keep(row) {
			out.cells = append(out.cells, row...)
		}
	}
	return out
}

func (r relation) every(test func(row []int32) bool) bool {
	for i := range r.size() {
		if !test(r.row(i)) {
			return false
		}
	}
	return true
}

func (r relation) subsetOf(other relation) bool {
	return len(r.cells) <= len(other.cells) && r.every(other.has)
}

func (r relation) union(other relation) relation {
	if r.empty() {
		return other
	}
	if other.empty() {
		return r
	}
	out := relation{r.arity, make([]int32, 0, len(r.cells)+len(other.cells))}
	left, right := r.cells, other.cells
	for len(left) > 0 && len(right) > 0 {
		order := slices.Compare(left[:r.arity], right[:r.arity])
		if order > 0 {
			left, right = right, left
		}
		out.cells = append(out.cells, left[:r.arity]...)
		left = left[r.arity:]
		if order == 0 {
			right = right[r.arity:]
		}
	}
	out.cells = append(append(out.cells, left...), right...)
	return out
}

func (r relation) intersection(other relation) relation {
	if len(other.cells) < len(r.cells) {
		return other.filter(r.has)
	}
	return r.filter(other.has)
}

func (r relation) difference(other relation) relation {
	if other.empty() {
		return r
	}
	return r.filter(func(row []int32) bool { return !other.has(row) })
}

func (r relation) override(other relation) relation {
	return r.filter(func(row []int32) bool { return !other.has(row[:1]) }).union(other)
}

func (r relation) restrictDomain(set relation) relation {
	return r.filter(func(row []int32) bool { return set.has(row[:1]) })
}

func (r relation) restrictRange(set relation) relation {
	return r.filter(func(row []int32) bool { return set.has(row[r.arity-1:]) })
}

func (r relation) product(other relation) relation {
	arity := r.arity + other.arity
	checkSize(r.size() * other.size() * arity)
	out := relation{arity, make([]int32, 0, r.size()*other.size()*arity)}
	for i := range r.size() {
		for j := range other.size() {
			out.cells = append(append(out.cells, r.row(i)...), other.row(j)...)
		}
	}
	return out
}

// join looks rows of other up by their first column, which their order indexes.
func (r relation) join(other relation) relation {
	out := relation{arity: r.arity + other.arity - 2}
	last := r.arity - 1
	for i := range r.size() {
		row := r.row(i)
		head, key := row[:last], row[last:]
		if other.arity == 1 {
			if other.has(key) {
				out.cells = append(out.cells, head...)
			}
			continue
		}
		for j := other.seek(key); other.startsWith(j, key); j++ {
			out.cells = append(append(out.cells, head...), other.row(j)[1:]...)
		}
		checkSize(len(out.cells))
	}
	return out.normalized()
}

// rotated moves the last columns to the front. With one of two it is the transpose.
func (r relation) rotated(columns int) relation {
	out := relation{r.arity, make([]int32, 0, len(r.cells))}
	for i := range r.size() {
		row := r.row(i)
		out.cells = append(append(out.cells, row[r.arity-columns:]...), row[:r.arity-columns]...)
	}
	return out.normalized()
}

// closure searches the graph from each atom that has an edge.
func (r relation) closure() relation {
	out := relation{arity: 2}
	if r.empty() {
		return out
	}
	seenFrom := make([]int, slices.Max(r.cells)+1) // the row at which the search that saw the atom began, plus one
	var reached []int32
	for i := 0; i < r.size(); i++ {
		origin := r.row(i)[:1]
		if i > 0 && r.startsWith(i-1, origin) {
			continue
		}
		reached = append(reached[:0], origin...)
		for next := 0; next < len(reached); next++ {
			from := reached[next : next+1]
			for j := r.seek(from); r.startsWith(j, from); j++ {
				if to := r.row(j)[1]; seenFrom[to] != i+1 {
					seenFrom[to] = i + 1
					reached = append(reached, to)
				}
			}
		}
		slices.Sort(reached[1:])
		for _, to := range reached[1:] {
			out.cells = append(out.cells, origin[0], to)
		}
		checkSize(len(out.cells))
	}
	return out
}

func (r relation) identity() relation {
	out := relation{2, make([]int32, 0, 2*len(r.cells))}
	for _, atom := range r.cells {
		out.cells = append(out.cells, atom, atom)
	}
	return out
}

// maxCells keeps one value under 256 MB.
const maxCells = 1 << 26

func checkSize(cells int) {
	if cells > maxCells {
		panic(failure{errTooLarge})
	}
}
