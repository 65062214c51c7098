sig A { f: set A }
sig B { f: set B }
let reach[x] = x.^f
fact { some reach[A] and some reach[B] }
//@ rename "f: set A" g "refused"
//@ rename "x.^" y "reach[y] = y.^f"
//@ rename "reach[A]" far "let far" "far[A]" "far[B]"
