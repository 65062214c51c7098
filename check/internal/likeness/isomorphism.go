package likeness

import (
	"context"
	"slices"
)

// structure is a set of rows, with a colour for each atom that no renaming changes.
type structure struct {
	rows    []row // sorted
	atoms   []int // that the rows mention
	colours []uint64
}

func newStructure(rows []row, universe int) *structure {
	s := &structure{rows: rows}
	slices.SortFunc(s.rows, slices.Compare)
	s.atoms = slices.DeleteFunc(slices.Concat(rows...), func(entry int) bool { return entry < 0 })
	slices.Sort(s.atoms)
	s.atoms = slices.Clone(slices.Compact(s.atoms))
	s.colours = s.refine(make([]uint64, universe))
	return s
}

func mix(a, b uint64) uint64 {
	x := (a+0x9e3779b97f4a7c15)*0xbf58476d1ce4e5b9 ^ b
	x = (x ^ x>>31) * 0x94d049bb133111eb
	return x ^ x>>29
}

func colourOfRow(r row, colours []uint64) (colour uint64) {
	for _, entry := range r {
		if entry < 0 {
			colour = mix(colour, uint64(entry))
		} else {
			colour = mix(colour, colours[entry])
		}
	}
	return colour
}

// refine recolours each atom by the rows that it is in, until that tells no more atoms apart.
func (s *structure) refine(colours []uint64) []uint64 {
	for kinds := 0; ; {
		finer := slices.Clone(colours)
		for _, r := range s.rows {
			colour := colourOfRow(r, colours)
			for column, entry := range r {
				if entry >= 0 {
					finer[entry] += mix(colour, uint64(column))
				}
			}
		}
		distinct := map[uint64]bool{}
		for _, atom := range s.atoms {
			distinct[finer[atom]] = true
		}
		if len(distinct) <= kinds {
			return finer
		}
		colours, kinds = finer, len(distinct)
	}
}

// invariant is equal for structures that a renaming which keeps the colours makes equal.
func (s *structure) invariant(colours []uint64) (sum uint64) {
	for _, r := range s.rows {
		sum += mix(colourOfRow(r, colours), 0)
	}
	return sum
}

// isomorphic looks for a renaming that keeps the colours. Colours only prune: a renaming is confirmed on the rows.
func isomorphic(ctx context.Context, a, b *structure, ofA, ofB []uint64) bool {
	if len(a.atoms) != len(b.atoms) || a.invariant(ofA) != b.invariant(ofB) || ctx.Err() != nil {
		return false
	}
	candidates := map[uint64][]int{}
	for _, atom := range b.atoms {
		candidates[ofB[atom]] = append(candidates[ofB[atom]], atom)
	}
	// Pairing atoms of a colour in order is right at once for the many that are interchangeable.
	image, taken, undecided := map[int]int{}, map[uint64]int{}, -1
	for _, atom := range a.atoms {
		alike := candidates[ofA[atom]]
		if taken[ofA[atom]] == len(alike) {
			return false
		}
		image[atom] = alike[taken[ofA[atom]]]
		if taken[ofA[atom]]++; len(alike) > 1 {
			undecided = atom
		}
	}
	if right := mapsOnto(a, b, image); right || undecided < 0 {
		return right
	}
	singled := a.refine(singleOut(ofA, undecided))
	return slices.ContainsFunc(candidates[ofA[undecided]], func(atom int) bool {
		return isomorphic(ctx, a, b, singled, b.refine(singleOut(ofB, atom)))
	})
}

func singleOut(colours []uint64, atom int) []uint64 {
	colours = slices.Clone(colours)
	colours[atom] = mix(colours[atom], 1)
	return colours
}

func mapsOnto(a, b *structure, image map[int]int) bool {
	return len(a.rows) == len(b.rows) && !slices.ContainsFunc(a.rows, func(r row) bool {
		renamed := slices.Clone(r)
		for column, entry := range r {
			if entry >= 0 {
				renamed[column] = image[entry]
			}
		}
		_, found := slices.BinarySearchFunc(b.rows, renamed, slices.Compare)
		return !found
	})
}
