package scope

import (
	"slices"

	"temper/internal/model"
)

// Universe numbers the atoms: those of the declared signatures, then the integers, then the strings.
type Universe struct {
	*Scope
	Size                  int
	FirstInt, FirstString int

	// The atoms that a signature must have, and those that it may have, in order. Subset signatures have no entry.
	Certain, Possible map[*model.Sig][]int

	// Classes are runs of atoms that the bounds do not tell apart.
	Classes [][]int
}

// NewUniverse lays out the atoms of a scope.
func NewUniverse(m *model.Model, scope *Scope) *Universe {
	u := &Universe{Scope: scope, Certain: map[*model.Sig][]int{}, Possible: map[*model.Sig][]int{}}
	for _, sig := range m.Sigs {
		if sig.Parent == model.Univ {
			u.allot(sig)
			u.lend(sig)
		}
	}
	smallest, largest := scope.IntRange()
	u.FirstInt = u.Size
	u.fix(model.Int, u.fresh(largest-smallest+1))
	u.fix(model.SeqInt, u.Certain[model.Int][-smallest:][:scope.MaxSeq])
	u.FirstString = u.Size
	u.fix(model.String, u.fresh(len(scope.Strings)))
	u.Possible[model.Univ] = span(0, u.Size)
	return u
}

func span(from, count int) []int {
	atoms := make([]int, count)
	for i := range atoms {
		atoms[i] = from + i
	}
	return atoms
}

func (u *Universe) fresh(count int) []int {
	u.Size += count
	return span(u.Size-count, count)
}

func (u *Universe) fix(sig *model.Sig, atoms []int) {
	u.Certain[sig], u.Possible[sig] = atoms, atoms
}

// allot makes the atoms of an exact or top-level signature, beyond those that its children must have.
func (u *Universe) allot(sig *model.Sig) {
	var atoms []int
	for _, child := range sig.Children {
		u.allot(child)
		atoms = append(atoms, u.Certain[child]...)
	}
	u.fix(sig, atoms)
	size := u.Sizes[sig]
	if size.Size == len(atoms) || !size.Exactly && sig.Parent != model.Univ {
		return
	}
	own := u.fresh(size.Size - len(atoms))
	u.Classes = append(u.Classes, own)
	u.Possible[sig] = slices.Concat(atoms, own)
	if size.Exactly {
		u.Certain[sig] = u.Possible[sig]
	}
}

// Spare lists the atoms that sig may have and that none of its children must have.
func (u *Universe) Spare(sig *model.Sig) []int {
	taken := map[int]bool{}
	for _, child := range sig.Children {
		for _, atom := range u.Certain[child] {
			taken[atom] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(u.Possible[sig]), func(atom int) bool { return taken[atom] })
}

// lend offers a signature's spare atoms to each child that has room.
func (u *Universe) lend(sig *model.Sig) {
	spare := u.Spare(sig)
	for _, child := range sig.Children {
		if u.Sizes[child].Size > len(u.Certain[child]) {
			u.Possible[child] = slices.Sorted(slices.Values(slices.Concat(u.Possible[child], spare)))
		}
		u.lend(child)
	}
}
