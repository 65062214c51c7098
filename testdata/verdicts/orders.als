open util/ordering[Step] as walk
open util/ordering[Rank] as ranks
abstract sig Step {}
sig Stride extends Step {}
abstract sig Rank {}
one sig Low, High extends Rank {}

run onlyChildMustHaveAFirst {} for 3 but 0 Stride expect 0
run namedAtomsTakeAnyOrder { ranks/first = High } expect 1
check orderIsTotal { all disj a, b : Rank | ranks/lt[a, b] iff not ranks/lt[b, a] } expect 0
