open trace[State]
sig State {}
sig Job { owner: one Queue }
sig Queue { jobs: Job -> State }
assert Implicit { all q: Queue | G some q.jobs. } //@ complete "jobs.‸" "[owner]"
pred explicit[q: Queue, s: State] { some q.jobs. } //@ complete "jobs.‸" "[s]"
pred step[s: State] { some s.ne } //@ complete "s.ne‸" "[next]"
fact { some Job  } //@ complete "Job ‸" " U " " G " "!always"
