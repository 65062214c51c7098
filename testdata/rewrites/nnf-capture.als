// The variable `first` hides the bare name of the ordering's function.
// offers: Rewrite to negation normal form
open util/ordering[Node] as ord
sig Node { r: set Node }
check { all first: Node | some first.r implies not (no ord/first.r and some r) } expect 1
