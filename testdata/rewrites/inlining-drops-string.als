// The string is only in an unused argument, but it is the one atom of String.
// offers: Replace by its plain Alloy embedding
open trace[State]
sig A { name: String } sig State { g: set A }
pred live[why: set String] { F some g }
run { live["x"] } for 2 expect 1
