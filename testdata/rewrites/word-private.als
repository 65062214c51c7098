// The export drops the keyword `private`, and not that word in a name or a comment.
open lib/vault[State]
open trace[State]
sig State {}
run { stocked } for 2 expect 1
