package encode

import (
	"encoding/binary"
	"iter"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/internal/shortcut"
)

// binding is the value of a variable. Equal ids mean equal values.
type binding struct {
	value matrix.Matrix
	id    int
}

// moment is a position on the unrolled lasso: a state, and how many times the loop has been taken.
type moment struct{ state, lap int }

// result is the encoding of a term; the term's sort says which field is set.
type result struct {
	relation matrix.Matrix
	number   *number
	lit      circuit.Lit
}

// memo keeps the results of one term, by the time and by the values of the variables that it reads.
type memo struct {
	states int // of the lasso that the results of a Looping term are for
	packed map[uint64]result
	spelt  map[string]result
}

// encode is the result of a term, built once for each value of what it depends on.
func (e *Encoder) encode(t *logic.Term, at moment) result {
	if !t.Varying {
		at.state = 0
	}
	at.lap = min(at.lap, t.Past)
	if !t.Shared || len(t.Args) == 0 || !e.may(shortcut.SharedValues) && !t.MustShare() {
		return e.build(t, at)
	}
	if key, fits := e.packedKey(t, at); fits {
		return remembered(e, e.memoOf(t).packed, key, t, at)
	}
	key := binary.AppendUvarint(binary.AppendUvarint(nil, uint64(at.state)), uint64(at.lap))
	for _, slot := range t.Free {
		key = binary.AppendUvarint(key, uint64(e.slots[slot].id))
	}
	m := e.memoOf(t)
	if m.spelt == nil {
		m.spelt = map[string]result{}
	}
	return remembered(e, m.spelt, string(key), t, at)
}

func remembered[K comparable](e *Encoder, results map[K]result, key K, t *logic.Term, at moment) result {
	r, known := results[key]
	if !known {
		r = e.build(t, at)
		results[key] = r
		e.kept += 4 + len(r.relation.Cells)
	}
	return r
}

func (e *Encoder) memoOf(t *logic.Term) *memo {
	if t.ID >= len(e.memos) {
		e.memos = append(e.memos, make([]memo, t.ID+1-len(e.memos))...)
	}
	m := &e.memos[t.ID]
	if m.packed == nil || t.Looping && m.states != e.lasso.states {
		*m = memo{states: e.lasso.states, packed: map[uint64]result{}}
	}
	return m
}

func (e *Encoder) packedKey(t *logic.Term, at moment) (key uint64, fits bool) {
	const stateBits, lapBits, idBits = 12, 4, 48
	key, fits = uint64(at.state)<<lapBits|uint64(at.lap), at.state < 1<<stateBits && at.lap < 1<<lapBits
	for _, slot := range t.Free {
		id, width := uint64(e.slots[slot].id), idBits/len(t.Free)
		key, fits = key<<width|id, fits && id < 1<<width
	}
	return key, fits
}

// rebind makes room for a slot, and returns what it held, for the caller to put back.
func (e *Encoder) rebind(slot int) binding {
	if slot >= len(e.slots) {
		e.slots = append(e.slots, make([]binding, slot+1-len(e.slots))...)
	}
	return e.slots[slot]
}

// bindings puts each tuple of bound in a slot in turn.
func (e *Encoder) bindings(slot int, bound matrix.Matrix) iter.Seq[matrix.Cell] {
	return func(yield func(matrix.Cell) bool) {
		outer := e.rebind(slot)
		e.spend(len(bound.Cells))
		tuples := matrix.Support(bound).Cells
		for i, cell := range bound.Cells {
			if cell.Lit = e.Circuit.Known(cell.Lit); cell.Lit == circuit.False {
				continue
			}
			e.slots[slot] = binding{matrix.Matrix{Arity: bound.Arity, Cells: tuples[i : i+1 : i+1]}, e.idOf(cell.Key)}
			if !yield(cell) {
				break
			}
		}
		e.slots[slot] = outer
	}
}

// idOf numbers a tuple. Tuples of different arity may share an id, as one term never reads both from a slot.
func (e *Encoder) idOf(key matrix.Key) int {
	if key < matrix.Key(e.universe.Size) {
		return int(key)
	}
	if _, numbered := e.tuples[key]; !numbered {
		e.tuples[key] = e.freshID()
	}
	return e.tuples[key]
}

func (e *Encoder) freshID() int {
	e.ids++
	return e.ids
}
