package sat

import (
	"math"
	"math/bits"

	"temper/internal/memory"
)

// An order is a heap of variables, the most active in recent conflicts first.
// It holds every unassigned active variable, and some others.
type order struct {
	heap       []ranked  // from index 1
	positions  []uint32  // by variable: its index in heap, or 0
	activities []float32 // by variable
	increment  float32
}

// A ranked is a variable below the bits of its activity. Activities are not
// negative, so these compare as integers, and ties go to the lower variable.
type ranked uint64

func (o *order) rank(v uint32) ranked {
	return ranked(math.Float32bits(o.activities[v]))<<32 | ranked(^v)
}
func (r ranked) variable() uint32 { return ^uint32(r) }

func (o *order) resize(variables int) {
	o.positions = extended(o.positions, variables)
	o.activities = extended(o.activities, variables)
	o.heap = extended(o.heap, 1)
	o.heap = memory.WithRoom(o.heap, variables+1-len(o.heap))
}

func (o *order) empty() bool { return len(o.heap) == 1 }
func (o *order) top() uint32 { return o.heap[1].variable() }

func (o *order) insert(v uint32) {
	if o.positions[v] == 0 {
		o.heap = append(o.heap, 0)
		o.raise(uint32(len(o.heap)-1), o.rank(v))
	}
}

// raise puts r at position i or as far above as it belongs.
func (o *order) raise(i uint32, r ranked) {
	heap, positions := o.heap, o.positions
	for ; i > 1 && *at(heap, i/2) < r; i /= 2 {
		parent := *at(heap, i/2)
		*at(heap, i), *at(positions, parent.variable()) = parent, i
	}
	*at(heap, i), *at(positions, r.variable()) = r, i
}

// pop removes the top. It sinks the gap to a leaf before it fills it, which
// takes one branch-free comparison a level.
func (o *order) pop() {
	heap, positions := o.heap, o.positions
	positions[o.top()] = 0
	last := uint32(len(heap) - 1)
	o.heap = heap[:last]
	if last == 1 {
		return
	}
	gap := uint32(1)
	for child := uint32(2); child < last; child = 2 * gap {
		_, right := bits.Sub64(uint64(*at(heap, child)), uint64(*at(heap, child+1)), 0)
		child += uint32(right)
		r := *at(heap, child)
		*at(heap, gap), *at(positions, r.variable()) = r, gap
		gap = child
	}
	if gap != last {
		o.raise(gap, heap[last])
	}
}

func (o *order) bump(v uint32) {
	o.activities[v] += o.increment
	if i := o.positions[v]; i != 0 {
		o.raise(i, o.rank(v))
	}
}

// decay makes all earlier bumps count for less than later ones.
func (o *order) decay(factor float32) {
	const limit = 1e30
	if o.increment /= factor; o.increment < limit {
		return
	}
	o.increment /= limit
	for v := range o.activities {
		o.activities[v] /= limit
	}
	// Underflow makes new ties, so the heap is built again.
	for i := 1; i < len(o.heap); i++ {
		o.raise(uint32(i), o.rank(o.heap[i].variable()))
	}
}
