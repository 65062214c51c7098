/** An ordered signature `Time`, with macros for fields that change and for actions that run one after another. */
module util/time

open util/ordering[Time]

/** An instant. */
sig Time {}

/** Declares a field that holds one of `values` at each instant. */
let dynamic[values] = values one -> Time

/** Declares a field that holds a set of `values` at each instant. */
let dynamicSet[values] = values -> Time

/** Action `early` and then action `late` lead from `start` to `end`. An action is a predicate of two instants. */
let then[early, late, start, end] { some middle: Time | late[middle, end] and early[start, middle] }

/** Repeating `action` while `test` holds leads from `start` to `end`, in at most 3 rounds. */
let while = while3

/** A loop that makes no round: `test` is false at `start`, which is `end`. */
let while0[test, action, start, end] { start = end and not test[start] }

/** Repeating `action` while `test` holds leads from `start` to `end`, in at most 1 round. */
let while1[test, action, start, end] {
  some middle: Time | while0[test, action, middle, end]
    and (not test[start] implies middle = start else action[start, middle])
}

/** Repeating `action` while `test` holds leads from `start` to `end`, in at most 2 rounds. */
let while2[test, action, start, end] {
  some middle: Time | while1[test, action, middle, end]
    and (not test[start] implies middle = start else action[start, middle])
}

/** Repeating `action` while `test` holds leads from `start` to `end`, in at most 3 rounds. */
let while3[test, action, start, end] {
  some middle: Time | while2[test, action, middle, end]
    and (not test[start] implies middle = start else action[start, middle])
}

/** Repeating `action` while `test` holds leads from `start` to `end`, in at most 4 rounds. */
let while4[test, action, start, end] {
  some middle: Time | while3[test, action, middle, end]
    and (not test[start] implies middle = start else action[start, middle])
}

/** Repeating `action` while `test` holds leads from `start` to `end`, in at most 5 rounds. */
let while5[test, action, start, end] {
  some middle: Time | while4[test, action, middle, end]
    and (not test[start] implies middle = start else action[start, middle])
}

/** Repeating `action` while `test` holds leads from `start` to `end`, in at most 6 rounds. */
let while6[test, action, start, end] {
  some middle: Time | while5[test, action, middle, end]
    and (not test[start] implies middle = start else action[start, middle])
}

/** Repeating `action` while `test` holds leads from `start` to `end`, in at most 7 rounds. */
let while7[test, action, start, end] {
  some middle: Time | while6[test, action, middle, end]
    and (not test[start] implies middle = start else action[start, middle])
}

/** Repeating `action` while `test` holds leads from `start` to `end`, in at most 8 rounds. */
let while8[test, action, start, end] {
  some middle: Time | while7[test, action, middle, end]
    and (not test[start] implies middle = start else action[start, middle])
}

/** Repeating `action` while `test` holds leads from `start` to `end`, in at most 9 rounds. */
let while9[test, action, start, end] {
  some middle: Time | while8[test, action, middle, end]
    and (not test[start] implies middle = start else action[start, middle])
}
