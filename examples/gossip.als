// A rumour spreads through a network, in Alloy 6's temporal logic.

sig Node { peers: set Node }

/** The nodes that have heard the rumour. */
var sig Informed in Node {}

fact Network {
  peers = ~peers
  no iden & peers
  all n: Node | Node in n.*peers
}

pred tell[from, to: Node] {
  from in Informed
  to in from.peers - Informed
  Informed' = Informed + to
}

pred idle { Informed' = Informed }

fact Behaviour {
  one Informed
  always (idle or some from, to: Node | tell[from, to])
}

/** The network does not idle for ever while there is a node to tell. */
pred fair {
  always (some Informed.peers - Informed implies eventually not idle)
}

assert NobodyForgets { all n: Node | always (n in Informed implies always n in Informed) }

/** Fails: without fairness the network may idle for ever. */
assert EveryoneHears { eventually Informed = Node }

assert EveryoneHearsIfFair { fair implies eventually Informed = Node }

run Spread { eventually Informed = Node } for exactly 4 Node expect 1
check NobodyForgets for 4 expect 0
check EveryoneHears for 4 expect 1
check EveryoneHearsIfFair for 4 expect 0
