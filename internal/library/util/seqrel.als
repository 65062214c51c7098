/**
 * Sequences of `elem` as relations from the ordered atoms of `SeqIdx` to elements.
 * The scope of `SeqIdx` is the greatest length.
 */
module util/seqrel[elem]

open util/integer
open util/ordering[SeqIdx] as ord

/** A position in a sequence. */
sig SeqIdx {}

/** The first position. */
fun firstIdx: SeqIdx { ord/first }

/** The last position that any sequence can use. */
fun finalIdx: SeqIdx { ord/last }

/** `list` is a sequence: one element at each position from the first, without a gap. */
pred isSeq[list: SeqIdx -> elem] {
  list in SeqIdx -> lone elem
  list.elem in ord/first + list.elem.(ord/next)
}

/** `list` has no elements. */
pred isEmpty[list: SeqIdx -> elem] { no list }

/** Some element occurs twice. */
pred hasDups[list: SeqIdx -> elem] { #(list.elem) > #(list[SeqIdx]) }

/** The set of elements. */
fun elems[list: SeqIdx -> elem]: set elem { list[SeqIdx] }

/** The positions in use. */
fun inds[list: SeqIdx -> elem]: set SeqIdx { list.elem }

/** The first element, or none if `list` is empty. */
fun first[list: SeqIdx -> elem]: lone elem { (ord/first).list }

/** The last element, or none if `list` is empty. */
fun last[list: SeqIdx -> elem]: lone elem { ord/max[list.elem].list }

/** The position of the last element, or none if `list` is empty. */
fun lastIdx[list: SeqIdx -> elem]: lone SeqIdx { ord/max[list.elem] }

/** The first free position, or none if `list` is full. */
fun afterLastIdx[list: SeqIdx -> elem]: lone SeqIdx { ord/min[SeqIdx - list.elem] }

/** All the positions at which `item` occurs. */
fun indsOf[list: SeqIdx -> elem, item: elem]: set SeqIdx { list.item }

/** The first position at which `item` occurs, or none. */
fun idxOf[list: SeqIdx -> elem, item: elem]: lone SeqIdx { ord/min[list.item] }

/** The last position at which `item` occurs, or none. */
fun lastIdxOf[list: SeqIdx -> elem, item: elem]: lone SeqIdx { ord/max[list.item] }

/** `list` without its first element. */
fun rest[list: SeqIdx -> elem]: SeqIdx -> elem { list[ord/next] }

/** `list` without its last element. */
fun butlast[list: SeqIdx -> elem]: SeqIdx -> elem { (SeqIdx - ord/max[list.elem]) <: list }

/** `list` with `item` at the end, or unchanged if it is full. */
fun add[list: SeqIdx -> elem, item: elem]: SeqIdx -> elem { list ++ (this/afterLastIdx[list] -> item) }

/** `list` with `item` in place of the element at `index`. */
fun setAt[list: SeqIdx -> elem, index: SeqIdx, item: elem]: SeqIdx -> elem { list ++ (index -> item) }

/** `list` with `item` put in at `index`, and later elements moved up. A full list loses its last element. */
fun insert[list: SeqIdx -> elem, index: SeqIdx, item: elem]: SeqIdx -> elem {
  let kept = ord/prevs[index] <: list, moved = (ord/prev :> (index + ord/nexts[index])).list |
    kept + moved + (index -> item)
}

/** `list` without the element at `index`, and later elements moved down. */
fun delete[list: SeqIdx -> elem, index: SeqIdx]: SeqIdx -> elem {
  let kept = ord/prevs[index] <: list, moved = (ord/next :> ord/nexts[index]).list | kept + moved
}

/** `head` followed by `tail`, cut off at the greatest length. An empty `head` leaves the first position free. */
fun append[head, tail: SeqIdx -> elem]: SeqIdx -> elem {
  let length = this/offset[this/lastIdx[head]] fun/add 1 |
    head + { new, old: SeqIdx | this/offset[new] = this/offset[old] fun/add length }.tail
}

/** The elements from position `low` to position `high`, both included. */
fun subseq[list: SeqIdx -> elem, low, high: SeqIdx]: SeqIdx -> elem {
  let moves = { new, old: SeqIdx | this/offset[new] = this/offset[old] fun/sub this/offset[low] } |
    (moves :> (SeqIdx - ord/nexts[high])).list
}

/** How many positions come before `index`. */
private fun offset[index: SeqIdx]: Int { #(ord/prevs[index]) }
