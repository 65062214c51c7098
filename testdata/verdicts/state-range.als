open trace[State]
sig A {}
sig State { g : set A }
pred counts { no g and X (one g and X #g = 2) }

check fromOne_3 { not counts } for 3 but 1..5 State expect 1
check fromFour_4 { not counts } for 3 but 4..5 State expect 1
check byItsStep_4 { not counts } for 3 but 2..6:2 State expect 1
check exactRange_3 { not counts } for 3 but exactly 1..5 State expect 1
check endsInTime { not counts } for 3 but 1..2 State expect 0
check endless_3 { not counts } for 3 but 1.. State expect 1
check withAnotherRange_3 { not counts } for 1..2 A, 2..3 State expect 1
run runTriesThemToo_3 { counts } for 3 but 1..5 State expect 1
