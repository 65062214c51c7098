var sig On {}
run Range { eventually some On } for 2 but 1..4 steps //@ action "run" "6 steps" "1..6 steps"
run Bare { always no On } for 2 //@ action "run" "15 steps" "for 2 but 15 steps"
