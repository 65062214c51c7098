// A recursive call that is cut off is 0 if the result may be an integer, and empty otherwise.
// was: f: set A
// now: f: set A + Int
sig A {}
fun f: set A + Int { f }
run { no f } expect 0
