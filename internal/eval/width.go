package eval

import (
	"slices"
	"strconv"

	"temper/internal/instance"
	"temper/internal/model"
)

// ComputeIn makes arithmetic wrap at another bit width than the instance's, before anything is evaluated.
// A number beyond the instance's integers gets an atom that is in neither `Int` nor `univ`.
func (ev *Evaluator) ComputeIn(width int) {
	w, in := ev.world, *ev.world.instance
	in.Atoms = slices.Clip(in.Atoms)
	for n := -1 << (width - 1); n < 1<<(width-1); n++ {
		if _, exists := w.intAtoms[n]; !exists {
			w.intAtoms[n] = int32(len(in.Atoms))
			in.Atoms = append(in.Atoms, instance.Atom{Name: strconv.Itoa(n), Sig: model.Int, Index: n})
		}
	}
	w.instance, w.width = &in, width
}
