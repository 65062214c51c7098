// The three colours can be swapped, but the signatures that name pairs of them stay as they are.
abstract sig Colour {}
one sig Red, Green, Blue extends Colour {}
sig NotRed = Green + Blue {}
sig NotGreen = Red + Blue {}
sig NotBlue = Red + Green {}
sig Node { colour: one Colour, edge: set Node }

run anyNode { some Node } for 3 expect 1
check noEdge { no edge } for 3 expect 1
check threeColours { #Node.colour < 3 } for 3 expect 1
check fourColours { #Node.colour < 4 } for 4 expect 0
