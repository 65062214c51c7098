// Each number of states leaves a sibling the room that `exactly` that number would.
open trace[State]
abstract sig Thing {}
abstract sig State extends Thing {}
sig Good, Bad extends State {}
sig Other extends Thing {}

check moreStatesThanThings_1 { G no Other } for 5 but 8 State expect 1
check openRange_1 { G no Other } for 5 Thing, 1.. State expect 1
check laterStart_3 { G no Other } for 5 Thing, 3..8 State expect 1
check noRoomLeft { G no Other } for 5 Thing, 5..8 State expect 0
check allTheRest_2 { #State = 2 implies #Other < 3 } for 5 Thing, 6 State expect 1
check noMoreThanTheRest { #Thing =< 5 or no Other } for 5 Thing, 6 State expect 0
check childAndSibling_1 { no Bad or #Other < 4 } for 5 Thing, 4 State, 2 Good expect 1
check derivedLength_1 { #Other < 4 } for 5 Thing, 2 Good, 2 Bad expect 1
check writtenSiblingStays { #Other < 2 } for 5 Thing, 4 State, 1 Other expect 0
check grownParent_1 { #Other < 3 } for 2..4 Thing, 4 State expect 1
