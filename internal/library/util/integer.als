/**
 * Arithmetic and order on `Int`. Every module opens this one.
 * Results wrap at the bit width, and a set given for a number stands for its sum.
 */
module util/integer

/** `a` plus `b`. */
fun plus[a, b: Int]: Int { a fun/add b }

/** `a` plus `b`; the same as `plus`. */
fun add[a, b: Int]: Int { a fun/add b }

/** `a` minus `b`. */
fun minus[a, b: Int]: Int { a fun/sub b }

/** `a` minus `b`; the same as `minus`. */
fun sub[a, b: Int]: Int { a fun/sub b }

/** `a` times `b`. */
fun mul[a, b: Int]: Int { a fun/mul b }

/** `a` divided by `b`, rounded towards zero. Dividing by zero gives -1, 0 or 1: the opposite of `a`'s sign. */
fun div[a, b: Int]: Int { a fun/div b }

/** What is left of `a` after dividing by `b`. It has the sign of `a`, and is `a` when `b` is zero. */
fun rem[a, b: Int]: Int { a fun/rem b }

/** `a` with the other sign. */
fun negate[a: Int]: Int { this/minus[0, a] }

/** -1, 0 or 1, as `a` is negative, zero or positive. */
fun signum[a: Int]: Int {
  // The first branch is computed, which makes the result a number and not a set.
  a > 0 implies (1 fun/add 0) else (a < 0 implies -1 else 0)
}

/** `a` and `b` are equal as numbers. Unlike `=`, it compares the sums of sets. */
pred eq[a, b: Int] { (sum a) = (sum b) }

/** `a` is less than `b`. */
pred lt[a, b: Int] { a < b }

/** `a` is greater than `b`. */
pred gt[a, b: Int] { b < a }

/** `a` is at most `b`. */
pred lte[a, b: Int] { b >= a }

/** `a` is at least `b`. */
pred gte[a, b: Int] { a >= b }

/** `a` is 0. */
pred zero[a: Int] { 0 = a }

/** `a` is above 0. */
pred pos[a: Int] { 0 < a }

/** `a` is below 0. */
pred neg[a: Int] { 0 > a }

/** `a` is 0 or below. */
pred nonpos[a: Int] { 0 >= a }

/** `a` is 0 or above. */
pred nonneg[a: Int] { a >= 0 }

/** The greater of two numbers. */
fun larger[a, b: Int]: Int { a < b implies (sum b) else (sum a) }

/** The lesser of two numbers. */
fun smaller[a, b: Int]: Int { a < b implies (sum a) else (sum b) }

/** The greatest integer at this bit width. */
fun max: one Int { fun/max }

/** The least integer at this bit width. */
fun min: one Int { fun/min }

/** The greatest of `numbers`, or none if it is empty. */
fun max[numbers: set Int]: lone Int { numbers - this/prevs[numbers] }

/** The least of `numbers`, or none if it is empty. */
fun min[numbers: set Int]: lone Int { numbers - this/nexts[numbers] }

/** Each integer and the one above it. It does not wrap. */
fun next: Int -> Int { fun/next }

/** Each integer and the one below it. It does not wrap. */
fun prev: Int -> Int { ~(fun/next) }

/** All the integers above `a`. */
fun nexts[a: Int]: set Int { a.^(fun/next) }

/** All the integers below `a`. */
fun prevs[a: Int]: set Int { ^(fun/next).a }

/** The position of `atom`, from 0, in the line that `successor` makes. */
fun elem2int[atom: univ, successor: univ -> univ]: lone Int { Int[#(atom.^~successor)] }

/** The one of `atoms` at `position`, from 0, in the line that `successor` makes. */
fun int2elem[position: Int, successor: univ -> univ, atoms: set univ]: lone atoms {
  { atom: atoms | this/elem2int[atom, successor] = (sum position) }
}
