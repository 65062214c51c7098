// The string is only in an argument that is never used, but it is the one atom of String.
// was: live[none]
// now: live["x"]
open trace[State]
sig A { name: String }
sig State { g: set A }
pred live[why: set String] { F some g }
run { live["x"] } for 2 expect 1
