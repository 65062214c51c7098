/**
 * Operations on `seq` values: relations from the indices 0, 1, ... to elements.
 * A module that uses `seq` opens this one. The `seq` scope limits the length.
 */
module util/sequniv

open util/integer as ui

/** `list` is a sequence: one element at each index from 0 up, without a gap. */
pred isSeq[list: Int -> univ] {
  list in seq/Int -> lone univ
  this/inds[list] in 0 + this/inds[list].(ui/next)
}

/** `list` has no elements. */
pred isEmpty[list: Int -> univ] { no list }

/** Some element occurs twice. */
pred hasDups[list: Int -> univ] { #(this/inds[list]) > #(this/elems[list]) }

/** The set of elements. */
fun elems[list: Int -> univ]: set Int.list { list[seq/Int] }

/** The indices in use. */
fun inds[list: Int -> univ]: set Int { univ.~list }

/** The first element, or none if `list` is empty. */
fun first[list: Int -> univ]: lone Int.list { Int[0].list }

/** The last element, or none if `list` is empty. */
fun last[list: Int -> univ]: lone Int.list { this/lastIdx[list].list }

/** The index of the last element, or none if `list` is empty. */
fun lastIdx[list: Int -> univ]: lone Int { let used = this/inds[list] | used - ui/prevs[used] }

/** The first free index, or none if `list` is as long as the scope allows. */
fun afterLastIdx[list: Int -> univ]: lone Int { let free = seq/Int - this/inds[list] | free - ui/nexts[free] }

/** All the indices at which `item` occurs. */
fun indsOf[list: Int -> univ, item: univ]: set Int { item.~list }

/** The first index at which `item` occurs, or none. */
fun idxOf[list: Int -> univ, item: univ]: lone Int { list.item - ui/nexts[list.item] }

/** The last index at which `item` occurs, or none. */
fun lastIdxOf[list: Int -> univ, item: univ]: lone Int { list.item - ui/prevs[list.item] }

/** `list` without its first element. */
fun rest[list: Int -> univ]: list { (seq/Int <: ui/next).list }

/** `list` without its last element. */
fun butlast[list: Int -> univ]: list { (seq/Int <: list) - (this/lastIdx[list] <: list) }

/** `list` with `item` at the end, or unchanged if it is full. */
fun add[list: Int -> univ, item: univ]: list + (seq/Int -> item) { list ++ (this/afterLastIdx[list] -> item) }

/** `list` with `item` in place of the element at `index`. */
fun setAt[list: Int -> univ, index: Int, item: univ]: list + (seq/Int -> item) { list ++ (index -> item) }

/** `list` with `item` put in at `index`, and later elements moved up. A full list loses its last element. */
fun insert[list: Int -> univ, index: Int, item: univ]: list + (seq/Int -> item) {
  let kept = ui/prevs[index] <: list, moved = (ui/prev :> (index + ui/nexts[index])).list |
    seq/Int <: (kept + moved + (index -> item))
}

/** `list` without the element at `index`, and later elements moved down. */
fun delete[list: Int -> univ, index: Int]: list {
  let kept = ui/prevs[index] <: list, moved = (ui/next :> ui/nexts[index]).list | kept + moved
}

/** `head` followed by `tail`, cut off at the greatest length. */
fun append[head, tail: Int -> univ]: head + tail {
  some head implies
    head + { new, old: seq/Int | (sum new) = ui/plus[old, ui/plus[this/lastIdx[head], 1]] }.tail
  else tail
}

/** The elements from index `low` to index `high`, both included. */
fun subseq[list: Int -> univ, low, high: Int]: list {
  ({ new, old: seq/Int | (sum new) = ui/minus[old, low] } :> (seq/Int - ui/nexts[high])).list
}
