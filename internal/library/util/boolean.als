/** Truth values as atoms, for fields and parameters that hold one. */
module util/boolean

/** A truth value. */
abstract sig Bool {}

/** The value true. */
one sig True extends Bool {}

/** The value false. */
one sig False extends Bool {}

/** `value` is `True`. It also holds when `value` is empty. */
pred isTrue[value: Bool] { no value - True }

/** `value` is `False`. It also holds when `value` is empty. */
pred isFalse[value: Bool] { no value - False }

/** The other truth value. */
fun Not[value: Bool]: Bool { True + False - value }

/** `True` when both are true. */
fun And[p, q: Bool]: Bool { (p in True and q in True) implies True else False }

/** `True` when either is true. */
fun Or[p, q: Bool]: Bool { (True in p or True in q) implies True else False }

/** `True` when exactly one is true. */
fun Xor[p, q: Bool]: Bool { some Bool - p - q implies False else True }

/** `True` when either is false. */
fun Nand[p, q: Bool]: Bool { (False in p or False in q) implies True else False }

/** `True` when both are false. */
fun Nor[p, q: Bool]: Bool { (p in False and q in False) implies True else False }
