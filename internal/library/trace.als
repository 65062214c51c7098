/**
 * Arranges the atoms of `elem` as a trace: a sequence of states, whose last one may loop back.
 * With the loop the trace is infinite; without it, it is a finite prefix.
 */
module trace[exactly elem]

/** Holds the order of the states, without the loop. */
private one sig Ord {
  /** The state that starts the order. */
  First: set elem,
  /** Each state and the one right after it. */
  Next: elem -> elem
} {
  pred/totalOrder[elem, First, Next]
}

/** The state that `last` loops to. It is empty in a finite prefix. */
lone sig back in elem {}

/** The state in which the trace starts. */
fun first: one elem { Ord.First }

/** The state that ends the prefix. */
fun last: one elem { elem - Ord.Next.elem }

/** The step from `last` to `back`, if there is one. */
fun loop: elem -> elem { this/last -> back }

/** Each state and its successor, the loop included. */
fun next: elem -> elem { Ord.Next + this/loop }

/** Each state and its predecessors. `back` may have two. */
fun prev: elem -> elem { ~(Ord.Next + this/loop) }

/** Each state and those that zero or more `next` steps lead to. */
fun future: elem -> elem { (elem <: iden) + this/ahead }

/** Each state and those that one or more `prev` steps lead to. */
fun past: elem -> elem { ~(this/ahead) }

/** The trace has a loop. */
pred infinite { some back }

/** The trace has no loop, so nothing follows `last`. */
pred finite { no back }

/**
 * The states passed on the way from `a` to the first visit of `b`, without `b`.
 * It is empty when `a` is `b`, and all of `a.future` when `b` is never visited.
 */
fun upto[a, b: elem]: set elem {
  let earlier = ^(Ord.Next).b, cycle = this/onward[back] |
    b in this/onward[a] implies this/onward[a] & earlier
    else this/onward[a] + (b in cycle implies cycle & earlier else cycle)
}

/** `s` and the rest of the prefix. */
private fun onward[s: set elem]: set elem { s + s.^(Ord.Next) }

/** One or more `next` steps. Every state leads into the loop, so only the fixed order needs a closure. */
private fun ahead: elem -> elem { ^(Ord.Next) + elem -> this/onward[back] }
