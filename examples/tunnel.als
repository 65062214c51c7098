// Trains share a single-track tunnel, and are meant to take turns.
//
// Time is written with the `trace` module and the LTL operators G (always) and F (eventually).
// The design has two faults, and one line in `enter` mends each. Once you have mended one,
// change its `expect 1` (a counterexample exists) to `expect 0`.
open trace[State]

sig State {}

/** The timetable gives each train the one whose turn comes next. */
sig Train { follower: one Train }

/** A field whose last column is State changes with time. */
one sig Tunnel {
  inside: Train set -> State,
  turn: Train one -> State
}

fact Timetable { all t: Train | Train in t.^follower }

pred enter[t: Train, s, s': State] {
  t not in Tunnel.inside.s
  // To mend NoCollision: no Tunnel.inside.s
  // To mend NoStarvation: t = Tunnel.turn.s
  Tunnel.inside.s' = Tunnel.inside.s + t
  Tunnel.turn.s' = t.follower
}

pred leave[t: Train, s, s': State] {
  t in Tunnel.inside.s
  Tunnel.inside.s' = Tunnel.inside.s - t
  Tunnel.turn.s' = Tunnel.turn.s
}

fact Start { no Tunnel.inside.first }

fact Steps {
  all s: State, s': s.next | some t: Train | enter[t, s, s'] or leave[t, s, s']
}

/** Safety: two trains are never in the tunnel together. */
assert NoCollision {
  all disj a, b: Train | G (a in Tunnel.inside implies b not in Tunnel.inside)
}

/** Liveness: every train gets into the tunnel, again and again. */
assert NoStarvation {
  all t: Train | G F (t in Tunnel.inside)
}

check NoCollision for 3 but 8 State expect 1
check NoStarvation for 3 but 8 State expect 1
