// Variables hide a field, a signature and the names that the embedding brings in.
// offers: Rewrite to negation normal form
// offers: Replace by its plain Alloy embedding
open trace[State]
sig State {}
sig Node { link: set Node, lit: set State }
pred linked[n: Node] { F n in link.Node & lit }
run { some link, first, next, infinite: Node | not (no link.@link or G first + next + infinite in lit) and linked[link] } for 2 expect 1
