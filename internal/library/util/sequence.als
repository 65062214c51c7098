/**
 * Sequences of `elem` as atoms of `Seq`. The scope of `SeqIdx` is the greatest length.
 * Only as many sequences exist as the scope of `Seq` allows, so an operation is a predicate about its result.
 */
module util/sequence[elem]

open util/ordering[SeqIdx] as ord

/** A position in a sequence. */
sig SeqIdx {}

/** A sequence. It uses the positions from the first, without a gap. */
sig Seq {
  /** The element at each position. */
  seqElems: SeqIdx -> lone elem
} {
  (ord/next).seqElems.elem in seqElems.elem
}

/** Sequences with the same elements in the same order are the same atom. */
fact canonicalizeSeqs { all disj a, b: Seq | a.seqElems != b.seqElems }

/** The first position. */
fun firstIdx: SeqIdx { ord/first }

/** The last position that any sequence can use. */
fun finalIdx: SeqIdx { ord/last }

/** The element at `index`, or none. */
fun at[list: Seq, index: SeqIdx]: lone elem { list.seqElems[index] }

/** The set of elements. */
fun elems[list: Seq]: set elem { list.seqElems[SeqIdx] }

/** The positions in use. */
fun inds[list: Seq]: set SeqIdx { list.seqElems.elem }

/** The first element, or none if `list` is empty. */
fun first[list: Seq]: lone elem { list.seqElems[ord/first] }

/** The last element, or none if `list` is empty. */
fun last[list: Seq]: lone elem { list.seqElems[this/lastIdx[list]] }

/** The position of the last element, or none if `list` is empty. */
fun lastIdx[list: Seq]: lone SeqIdx { ord/max[list.seqElems.elem] }

/** The first free position, or none if `list` is full. */
fun afterLastIdx[list: Seq]: lone SeqIdx { ord/min[SeqIdx - list.seqElems.elem] }

/** All the positions at which `item` occurs. */
fun indsOf[list: Seq, item: elem]: set SeqIdx { list.seqElems.item }

/** The first position at which `item` occurs, or none. */
fun idxOf[list: Seq, item: elem]: lone SeqIdx { ord/min[list.seqElems.item] }

/** The last position at which `item` occurs, or none. */
fun lastIdxOf[list: Seq, item: elem]: lone SeqIdx { ord/max[list.seqElems.item] }

/** `list` has no elements. */
pred isEmpty[list: Seq] { no list.seqElems }

/** Some element occurs twice in `list`. */
pred hasDups[list: Seq] { #(this/inds[list]) > #(this/elems[list]) }

/** No sequence has an element twice. */
pred noDuplicates { no list: Seq | this/hasDups[list] }

/** Every sequence that fits in the positions is an atom of `Seq`. */
pred allExist {
  some Seq - seqElems.elem.SeqIdx
  all list: Seq | this/canGrowBy[list, elem]
}

/** The atoms of `Seq` are all the sequences that fit in the positions and have no element twice. */
pred allExistNoDuplicates {
  some Seq - seqElems.elem.SeqIdx
  this/noDuplicates
  all list: Seq | this/canGrowBy[list, elem - this/elems[list]]
}

/** `list` begins with `prefix`. */
pred startsWith[list, prefix: Seq] { this/inds[prefix] <: list.seqElems = prefix.seqElems }

/** `result` is `list`, which is not empty, without its first element. */
pred rest[list, result: Seq] {
  some list.seqElems
  result.seqElems = (ord/next).(list.seqElems)
}

/** `result` is `list` with `item` at the end. */
pred add[list: Seq, item: elem, result: Seq] {
  this/oneLonger[result, list]
  this/startsWith[result, list]
  item = this/at[result, this/afterLastIdx[list]]
}

/** `result` is `list` with `item` in place of the element at `index`. */
pred setAt[list: Seq, index: SeqIdx, item: elem, result: Seq] {
  list.seqElems ++ (index -> item) = result.seqElems
}

/** `result` is `list` with `item` put in at `index`, and later elements moved up. */
pred insert[list: Seq, index: SeqIdx, item: elem, result: Seq] {
  this/oneLonger[result, list]
  ord/prevs[index] <: result.seqElems = ord/prevs[index] <: list.seqElems
  item = this/at[result, index]
  ord/nexts[index] <: result.seqElems = ord/nexts[index] <: (ord/prev).(list.seqElems)
}

/** The elements of `part` occur in `whole`, in order, from position `start`. */
pred copy[part, whole: Seq, start: SeqIdx] {
  all old: this/inds[part] | some new: SeqIdx |
    ord/gte[new, start] and #(ord/prevs[new] - ord/prevs[start]) = #(ord/prevs[old])
      and this/at[part, old] = this/at[whole, new]
}

/** `result` is `head` followed by `tail`. */
pred append[head, tail, result: Seq] {
  #(this/inds[result]) = (#(this/inds[head])) fun/add (#(this/inds[tail]))
  this/startsWith[result, head]
  this/copy[tail, result, this/afterLastIdx[head]]
}

/** `result` is the elements of `list` from position `low` to position `high`, both included. */
pred subseq[list, result: Seq, low, high: SeqIdx] {
  #((ord/prevs[high] + high) - ord/prevs[low]) = #(this/inds[result])
  ord/lte[low, high] and this/copy[result, list, low]
}

/** `longer` has one element more than `shorter`. */
private pred oneLonger[longer, shorter: Seq] {
  #(this/inds[longer]) = (#(this/inds[shorter])) fun/add 1
}

/** Unless `list` is full, adding any one of `items` to it gives a sequence that exists. */
private pred canGrowBy[list: Seq, items: set elem] {
  SeqIdx in this/inds[list] or (all item: items | some result: Seq | this/add[list, item, result])
}
