open trace[State]
sig State { queue: set Job }
sig Job {}
pred idle { Job not in queue }
pred drains { F idle } //@ hover "drains" "depends on the current state"
assert Rests { G idle } //@ hover "idle" "pred idle" "Embedding" "Job in s.queue" "negation"
