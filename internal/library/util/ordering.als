/** Puts the atoms of `elem` in a line. The scope of `elem` becomes exact. */
module util/ordering[exactly elem]

/** Holds the order. */
private one sig Ord {
  /** The atom that starts the order. */
  First: set elem,
  /** Each atom and the one right after it. */
  Next: elem -> elem
} {
  pred/totalOrder[elem, First, Next]
}

/** The least atom. */
fun first: one elem { Ord.First }

/** The greatest atom. */
fun last: one elem { elem - Ord.Next.elem }

/** Each atom and the one right after it. `last.next` is empty. */
fun next: elem -> elem { Ord.Next }

/** Each atom and the one right before it. `first.prev` is empty. */
fun prev: elem -> elem { ~(this/next) }

/** All the atoms after `e`. */
fun nexts[e: elem]: set elem { e.^(this/next) }

/** All the atoms before `e`. */
fun prevs[e: elem]: set elem { ^(this/next).e }

/** `a` comes before `b`. */
pred lt[a, b: elem] { a in ^(this/next).b }

/** `a` comes after `b`. */
pred gt[a, b: elem] { a in b.^(this/next) }

/** `a` is `b` or comes before it. */
pred lte[a, b: elem] { a != b implies this/lt[a, b] }

/** `a` is `b` or comes after it. */
pred gte[a, b: elem] { a != b implies this/gt[a, b] }

/** Whichever of `a` and `b` comes later. */
fun larger[a, b: elem]: elem { a not in this/prevs[b] implies a else b }

/** Whichever of `a` and `b` comes sooner. */
fun smaller[a, b: elem]: elem { a not in this/prevs[b] implies b else a }

/** The greatest of `atoms`, or none if it is empty. */
fun max[atoms: set elem]: lone elem { atoms - this/prevs[atoms] }

/** The least of `atoms`, or none if it is empty. */
fun min[atoms: set elem]: lone elem { atoms - this/nexts[atoms] }

/** The order is a line through all the atoms, from `first` to `last`. */
assert correct {
  this/next in (elem - this/last) one -> one (elem - this/first)
  all a, b: elem | a = b iff not (this/lt[a, b] or this/gt[a, b])
}
