// In the appended fact, the bare name of the state's field would be Box's own.
// offers: Lift the quantifiers over states to G and F
open trace[State]
sig A {} sig State { items: set A }
sig Box { items: set A } { some s: State | s.@items != items }
run { some Box } expect 1
