module lib/primed
sig A { f, f', after: set A }
fun g: set A { A.f }
fun g': set A { A.f' }
