// The written embedding keeps the conversion of a call's result, and a macro's zero.
// offers: Replace by its plain Alloy embedding
open trace[State]
sig A {} sig State { g: set A }
fun count: Int { #g }
let zero = 0
run { F no (some g => count else none) } for 2 expect 1
run { F (some g and zero - 8 = -8) } for 2 expect 0
