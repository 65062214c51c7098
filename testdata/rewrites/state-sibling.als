// Each exported command leaves a sibling of the state the room that the checker does.
open trace[State]
abstract sig Thing {}
abstract sig State extends Thing {}
sig Good, Bad extends State {}
sig Other extends Thing {}

check moreStatesThanThings { G no Other } for 3 but 4 State expect 1
check noRoomLeft { G no Other } for 3 Thing, 3..4 State expect 0
check childAndSibling { no Bad or #Other < 3 } for 4 Thing, 3 State, 1 Good expect 1
