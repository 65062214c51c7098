/** Picks and reorders the columns of a relation that has three. */
module util/ternary

/** The first column. */
fun dom[t: univ -> univ -> univ]: set t.univ.univ { this/select12[t].univ }

/** The second column. */
fun mid[t: univ -> univ -> univ]: set univ.(t.univ) { t[univ].univ }

/** The third column. */
fun ran[t: univ -> univ -> univ]: set univ.(univ.t) { t[univ][univ] }

/** The first and second columns. */
fun select12[t: univ -> univ -> univ]: t.univ { t.univ }

/** The second and third columns. */
fun select23[t: univ -> univ -> univ]: univ.t { t[univ] }

/** The first and third columns. */
fun select13[t: univ -> univ -> univ]: t.univ.univ -> univ.(univ.t) {
  { a: this/dom[t], c: this/ran[t] | some t[a] :> c }
}

/** `t` with its first and second columns swapped. */
fun flip12[t: univ -> univ -> univ]: univ.(t.univ) -> t.univ.univ -> univ.(univ.t) {
  { b: this/mid[t], a: this/dom[t], c: this/ran[t] | c in t[a][b] }
}

/** `t` with its first and third columns swapped. */
fun flip13[t: univ -> univ -> univ]: univ.(univ.t) -> univ.(t.univ) -> t.univ.univ {
  { c: this/ran[t], b: this/mid[t], a: this/dom[t] | c in t[a][b] }
}

/** `t` with its second and third columns swapped. */
fun flip23[t: univ -> univ -> univ]: t.univ.univ -> univ.(univ.t) -> univ.(t.univ) {
  { a: this/dom[t], c: this/ran[t], b: this/mid[t] | c in t[a][b] }
}
