/**
 * The numbers 0, 1, 2, ... as ordered atoms, as many as the scope of `Natural`.
 * A result that is not among them is empty. The arithmetic counts atoms, so `Int` must be wide enough.
 */
module util/natural

private open util/ordering[Natural] as ord
private open util/integer as integer

/** A natural number. */
sig Natural {}

/** The number 0. */
one sig Zero in Natural {}

/** The number 1, if the scope reaches it. */
lone sig One in Natural {}

/** `Zero` and `One` name the first two numbers. */
fact {
  Zero = ord/first
  Zero.(ord/next) in One
}

/** The number after `n`. */
fun inc[n: Natural]: lone Natural { n.(ord/next) }

/** The number before `n`. */
fun dec[n: Natural]: lone Natural { (ord/next).n }

/** `a` plus `b`. */
fun add[a, b: Natural]: lone Natural {
  { total: Natural | this/rank[a] fun/add this/rank[b] = this/rank[total] }
}

/** `a` minus `b`. */
fun sub[a, b: Natural]: lone Natural {
  { gap: Natural | this/rank[b] fun/add this/rank[gap] = this/rank[a] }
}

/** `a` times `b`. */
fun mul[a, b: Natural]: lone Natural {
  { product: Natural | this/area[a, b] = this/rank[product] }
}

/** The number that, times `b`, is exactly `a`. */
fun div[a, b: Natural]: lone Natural {
  { quotient: Natural | this/area[b, quotient] = this/rank[a] }
}

/** `a` is less than `b`. */
pred lt[a, b: Natural] { a in ord/prevs[b] }

/** `a` is greater than `b`. */
pred gt[a, b: Natural] { a in ord/nexts[b] }

/** `a` is at most `b`. */
pred lte[a, b: Natural] { a = b or a in ord/prevs[b] }

/** `a` is at least `b`. */
pred gte[a, b: Natural] { a = b or a in ord/nexts[b] }

/** The greatest of `numbers`, or none if it is empty. */
fun max[numbers: set Natural]: lone Natural { numbers - ord/prevs[numbers] }

/** The least of `numbers`, or none if it is empty. */
fun min[numbers: set Natural]: lone Natural { numbers - ord/nexts[numbers] }

/** `n` as an integer. */
private fun rank[n: Natural]: Int { #(ord/prevs[n]) }

/** `a` times `b` as an integer. */
private fun area[a, b: Natural]: Int { #(ord/prevs[a] -> ord/prevs[b]) }
