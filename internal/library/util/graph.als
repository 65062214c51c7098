/** The usual shapes of a directed graph, given as a relation of edges over `node`. */
module util/graph[node]

open util/relation as rel

/** Every edge has its reverse. */
pred undirected[edges: node -> node] { edges = ~edges }

/** No edge leads from a node to itself. */
pred noSelfLoops[edges: node -> node] { rel/irreflexive[edges] }

/** Every node can be reached from `root`. */
pred rootedAt[edges: node -> node, root: node] { no node - root.*edges }

/** There is a path from every node to every other. */
pred stronglyConnected[edges: node -> node] { node -> node in *edges }

/** There is a path between any two nodes, if edges may be followed backwards. */
pred weaklyConnected[edges: node -> node] { this/stronglyConnected[edges + ~edges] }

/** The edges form one cycle through all the nodes. */
pred ring[edges: node -> node] {
  rel/function[edges, node]
  this/stronglyConnected[edges]
}

/** There is no cycle. */
pred dag[edges: node -> node] { no n: node | n in n.^edges }

/** There is no cycle, and no node has two parents. Edges lead from parent to child. */
pred forest[edges: node -> node] { rel/injective[edges, node] and this/dag[edges] }

/** A forest with at most one root. */
pred tree[edges: node -> node] { lone { n: node | no edges.n } and this/forest[edges] }

/** A forest in which every node can be reached from `root`. */
pred treeRootedAt[edges: node -> node, root: node] { this/rootedAt[edges, root] and this/forest[edges] }

/** The nodes that no node leads to. */
fun roots[edges: node -> node]: set node { node - ^edges[node] }

/** The nodes that lead to some node. */
fun innerNodes[edges: node -> node]: set node { node & ^edges.node }

/** The nodes that lead to no node. */
fun leaves[edges: node -> node]: set node { node - this/innerNodes[edges] }
