// Primes and temporal operators in every place where they may stand.
sig A { var r: set A }
var sig S, T in A {}
fact { no S and no T and no r and always (S in S' and T' = S and r' = r + T -> T) }
check twoPrimes { always (T'' = S' and (S + T)'' = S'') } for 1.. steps expect 0
check twoPrimesApart_4 { always T'' = S } for 1.. steps expect 1
check afterPrime { always (some S implies after some r') } for 1.. steps expect 0
check afterPrimeTooSoon_4 { always (some S implies some r') } for 1.. steps expect 1
check underQuantifier { always all a: T | once (a in S - T) and eventually a -> a in r } for 1.. steps expect 0
check inComprehension { always { a: A | before a in S } = T } for 1.. steps expect 0
check futureComprehension { eventually { a: A | eventually a in S } = T } for 1.. steps expect 0
check futureComprehensionAtOnce_4 { { a: A | eventually a in S } = T } for 1.. steps expect 1
check inCondition { always ((always S = T) implies S else T) = T } for 1.. steps expect 0
check primedComprehension { always { a: A | once a in T }' = S } for 1.. steps expect 0
check counted { (lone a: A | eventually a in S) implies always lone T } for 1.. steps expect 0
check sinceStart { always (some T implies (some S since no T)) } for 1.. steps expect 0
check triggered_4 { always (some T triggered no S) } for 1.. steps expect 1
check witnessLater { always all s: set S | always s in S } for 1.. steps expect 0
check choiceInEachStep { (always some s: set A | S' = s and lone s) implies always lone r } for 1.. steps expect 0
check settles { eventually always (S = T and r = S -> S) } for 4 but 1.. steps expect 0
