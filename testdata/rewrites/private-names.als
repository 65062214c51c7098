// The inlined predicate uses private names, which this module declares too.
open lib/secrets[State]
open trace[State]
sig State {}
sig Hidden {}
fun chosen: set Hidden { Hidden }
run { no chosen and leaks } for 2 expect 1
