// Liveness that holds only under fairness, with atoms that come and go.
var sig Job {}
var sig Done in Job {}
pred finish[j: Job] { j not in Done and Done' = Done + j and Job' = Job }
pred clear { some Done and no Done' and Job' = Job - Done }
pred idle { Job' = Job and Done' = Done }
fact { no Done and always (idle or clear or some j: Job | finish[j]) }
pred fair { always (some Job implies eventually not idle) }
check unfair_1 { eventually no Job } for 4 but 1.. steps expect 1
check drains { fair implies eventually always no Job } for 4 but 1.. steps expect 0
check eachLeaves { fair implies all j: Job | eventually j not in univ } for 4 but 1.. steps expect 0
check strongFairness {
  ((always eventually some Done) implies always eventually clear) implies eventually always no Done
} for 4 but 1.. steps expect 0
