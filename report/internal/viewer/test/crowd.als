// A hundred atoms and three hundred tuples, for the benchmark.
open util/ordering[Node]
sig Node { left, right, skip: one Node }
let hop = next + last -> first
run Crowd {
  left = hop.hop.hop.hop.hop.hop.hop
  right = left.left.left.hop.hop
  skip = right.right.hop
} for 100 Node
