open util/ordering[A]
sig A { f, g: set A }
sig B {}
pred p[a: A] { some a.f and some first }
//@ rename "B" A "refused" "already declared"
//@ rename "f," g "refused"
//@ rename "B" first "refused"
//@ prepare "first" "refused" "built-in library"
//@ prepare "util" "refused" "rename the file"
sig C { h: Int } { some this.@h } //@ prepare "this" "refused"
//@ rename "h }" k "{ k: Int } { some this.@k }"
