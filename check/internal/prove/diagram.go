package prove

import (
	"context"
	"math"
)

// A set is a Boolean function, as a node of a binary decision diagram: twice its index, plus one if negated.
type set uint32

const (
	everything set = 0
	nothing    set = 1
)

func (s set) not() set { return s ^ 1 }

// maxBranches limits a diagram to about 50 MB. Nothing in it is ever freed.
const maxBranches = 1 << 20

// outgrown is the panic of a diagram that has reached its limit.
type outgrown struct{}

// A branch tests a variable. Its high side is never negated, which makes each function's diagram unique.
type branch struct {
	variable  int32
	low, high set
}

// A role says what a variable stands for. A latch's next value is the variable right after its present one.
type role uint8

const (
	rigidBit role = 1 << iota
	presentBit
	nextBit
	inputBit
)

type computed struct {
	operation uint32
	a, b      set
	result    set
}

// Operations, for the cache. A set of roles, for product, is one too.
const (
	conjunction uint32 = 1 << 8
	renaming    uint32 = 1 << 9
	restriction uint32 = 1 << 10
)

type diagram struct {
	ctx      context.Context
	roles    []role // by variable
	branches []branch
	table    []uint32 // open addressing over the branches
	cache    []computed
	work     int
}

func newDiagram(ctx context.Context) *diagram {
	return &diagram{ctx: ctx, branches: []branch{{variable: math.MaxInt32}}, table: make([]uint32, 1<<12), cache: make([]computed, 1<<11)}
}

// variable adds one below all the others.
func (d *diagram) variable(r role) set {
	d.roles = append(d.roles, r)
	return d.branch(int32(len(d.roles)-1), nothing, everything)
}

func mix(a uint32, b, c set) int {
	return int((uint64(a)*0x9E3779B97F4A7C15 + uint64(b)*0xC2B2AE3D27D4EB4F + uint64(c)*0x165667B19E3779F9) >> 36)
}

func (d *diagram) branch(variable int32, low, high set) set {
	if low == high {
		return low
	}
	sign := high & 1
	wanted := branch{variable, low ^ sign, high ^ sign}
	slot := d.slotOf(wanted)
	if d.table[slot] != 0 {
		return set(d.table[slot]<<1) ^ sign
	}
	if len(d.branches) == maxBranches {
		panic(outgrown{})
	}
	d.table[slot], d.branches = uint32(len(d.branches)), append(d.branches, wanted)
	if 2*len(d.branches) > len(d.table) {
		d.table, d.cache = make([]uint32, 2*len(d.table)), make([]computed, len(d.table))
		for i := 1; i < len(d.branches); i++ {
			d.spend()
			d.table[d.slotOf(d.branches[i])] = uint32(i)
		}
	}
	return set((len(d.branches)-1)<<1) ^ sign
}

func (d *diagram) slotOf(b branch) int {
	mask := len(d.table) - 1
	slot := mix(uint32(b.variable), b.low, b.high) & mask
	for d.table[slot] != 0 && d.branches[d.table[slot]] != b {
		slot = (slot + 1) & mask
	}
	return slot
}

func (d *diagram) spend() {
	if d.work++; d.work%pollEvery == 0 {
		poll(d.ctx)
	}
}

func (d *diagram) top(s set) int32 { return d.branches[s>>1].variable }

// split gives the two cases of a variable that is not below s's first.
func (d *diagram) split(s set, variable int32) (low, high set) {
	if b := d.branches[s>>1]; b.variable == variable {
		return b.low ^ s&1, b.high ^ s&1
	}
	return s, s
}

func (d *diagram) recall(operation uint32, a, b set) (set, bool) {
	d.spend()
	c := d.cache[mix(operation, a, b)&(len(d.cache)-1)]
	return c.result, c.operation == operation && c.a == a && c.b == b
}

func (d *diagram) remember(operation uint32, a, b, result set) set {
	d.cache[mix(operation, a, b)&(len(d.cache)-1)] = computed{operation, a, b, result}
	return result
}

func (d *diagram) and(a, b set) set { return d.product(a, b, 0) }

func (d *diagram) or(a, b set) set { return d.and(a.not(), b.not()).not() }

func (d *diagram) iff(a, b set) set { return d.or(d.and(a, b), d.and(a.not(), b.not())) }

// product is the conjunction, for some value of the variables with any of the hidden roles.
func (d *diagram) product(a, b set, hidden role) set {
	switch a, b = min(a, b), max(a, b); {
	case a == nothing || a == b.not():
		return nothing
	case b == everything, hidden == 0 && (a == everything || a == b):
		return b
	}
	operation := conjunction | uint32(hidden)
	if result, known := d.recall(operation, a, b); known {
		return result
	}
	variable := min(d.top(a), d.top(b))
	aLow, aHigh := d.split(a, variable)
	bLow, bHigh := d.split(b, variable)
	result := d.product(aLow, bLow, hidden)
	switch {
	case d.roles[variable]&hidden == 0:
		result = d.branch(variable, result, d.product(aHigh, bHigh, hidden))
	case result != everything:
		result = d.or(result, d.product(aHigh, bHigh, hidden))
	}
	return d.remember(operation, a, b, result)
}

// simplified agrees with s within care, and is usually smaller (Coudert and Madre's restrict).
func (d *diagram) simplified(s, care set) set {
	if s <= nothing || care <= nothing {
		return s
	}
	result, known := d.recall(restriction, s, care)
	if known {
		return result
	}
	variable := min(d.top(s), d.top(care))
	low, high := d.split(s, variable)
	switch careLow, careHigh := d.split(care, variable); {
	case careLow == nothing:
		result = d.simplified(high, careHigh)
	case careHigh == nothing:
		result = d.simplified(low, careLow)
	case low == high:
		result = d.simplified(s, d.or(careLow, careHigh))
	default:
		result = d.branch(variable, d.simplified(low, careLow), d.simplified(high, careHigh))
	}
	return d.remember(restriction, s, care, result)
}

// shifted swaps present values for next ones, or the other way, in a set that has just one of the two.
func (d *diagram) shifted(s set) set {
	if s <= nothing {
		return s
	}
	if result, known := d.recall(renaming, s, s); known {
		return result
	}
	variable := d.top(s)
	low, high := d.split(s, variable)
	switch d.roles[variable] {
	case presentBit:
		variable++
	case nextBit:
		variable--
	}
	return d.remember(renaming, s, s, d.branch(variable, d.shifted(low), d.shifted(high)))
}
