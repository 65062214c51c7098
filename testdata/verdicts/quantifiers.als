sig Town { road : set Town, sign : Town lone -> lone Town, stops : seq Town }

pred reaches [from : univ] { some t : from | some t.road }

run witnessUnderUniversal { some Town and all t : Town | some s : set Town | s = t.road + t and #s = 2 } expect 1
run noWitnessForEach { some Town and all t : Town | some s : set Town | t in s and t not in s } expect 0
check everyRelation { all r : Town -> Town | r in ^r } expect 0
check everyBijection { all r : Town one -> one Town | r = ~r } expect 1
run emptyDomainIsFalse { no Town and some t : Town | no none } expect 0
run innerDomainMayBeEmpty { some Town and no road and some a : Town, b : a.road | a = a } expect 0
check onePair { (one a, b : Town | a -> b in road) iff one road } expect 0
check disjNeedsTwo { (some disj a, b : Town | a in Town) iff not lone Town } expect 0
check arrowsHold { all t, a : Town | lone a.(t.sign) and lone t.sign.a } expect 0
run sequencesHaveNoGaps { some t : Town | some t.stops[1] and no t.stops[0] } expect 0
check closureIsLeastFixpoint { ^road = road + road.road + road.road.road + road.road.road.road } for 4 expect 0
check closureNeedsEveryPower { ^road = road + road.road + road.road.road } for 4 expect 1
check overrideReplacesRows { all t : Town | t.(road ++ t -> t) = t } expect 0
check formulaInLet { let p = (some t : Town | no t.road) | p or not p } expect 0
check twoRelationsRefuteLone { lone r : Town -> Town | some r } expect 1
check oneSetKeepsLone { lone s : set Town | s = Town } expect 0
