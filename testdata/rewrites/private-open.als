// The inlined predicate uses a module that its own opens privately, whose `first` is not the trace's.
open lib/keys[State]
open trace[State]
sig State {}
run { started } for 2 expect 1
