// The scopes that follow from the most states that a command allows are kept in shorter traces.
open trace[State]
abstract sig Thing {}
abstract sig State extends Thing {}
sig Good, Bad extends State {}
sig Other extends Thing {}

check derivedChild_1 { G no Bad or some Good } for 4 State, 2 Good, 1 Other expect 1
check writtenChild_1 { G no Bad or some Good } for 2 Bad, 2 Good, 1 Other expect 1
check childOfARange_1 { G no Bad or some Good } for 1..4 State, 2 Good, 1 Other expect 1
check childOfAnOpenRange_1 { G no Bad or some Good } for 1.. State, 2 Good, 1 Other expect 1
check childKeepsItsScope { #Bad < 3 } for 4 State, 2 Good, 1 Other expect 0
check siblingGainsRoom_1 { #Other < 4 } for 5 Thing, 3 State expect 1
check exactChildSkips_2 { no Good } for 4 State, exactly 2 Good, 1 Other expect 1
check lengthGrowsWithAChild_4 { #State < 4 } for 1..3 Good, 1 Bad, 1 Other expect 1
check childOfAnEndlessTrace_3 { #Good < 3 } for 1.. State, 1 Bad, 1 Other expect 1
