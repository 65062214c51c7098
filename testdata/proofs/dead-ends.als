// Only infinite traces count, so a bad state with no infinite continuation is no counterexample.
open util/ordering[Stage]
sig Stage {}
var one sig At in Stage {}
var lone sig Doomed in Stage {}
fact {
  At = first and no Doomed
  always (no Doomed implies At' = At else At' = At.next and Doomed' = Doomed)
}
check stuckSoon { always no Doomed } for 2 but 1.. steps expect 0
check stuckLater { always no Doomed } for 12 but 1.. steps expect 0
run noWayOn { eventually some Doomed } for 6 but 1.. steps expect 0
run staying_1 { always no Doomed } for 6 but 1.. steps expect 1
