sig Lamp {}
var sig Lit in Lamp {}
var sig Moth { var near : lone Lamp }
var sig Singed extends Moth {}

pred lit { some l : Lamp | l in Lit }

run blink_2 { always (some Lit iff no Lit') } expect 1
run countToThree_4 { no Lit ; one Lit ; #Lit = 2 ; #Lit = 3 } expect 1
run tooFewSteps { no Lit ; one Lit ; #Lit = 2 ; #Lit = 3 } for 3 steps expect 0
run stepsBeginAtTheirMinimum_3 { some Lit } for 3..5 steps expect 1
run loopShorterThanLookahead_1 { always Lit''' = Lit } expect 1
run oddPeriodThroughPrimes_3 { always (Lit''' = Lit and Lit' != Lit) } expect 1
run eachUseHasItsOwnWitness_2 { lit and after lit and no Lit & Lit' } expect 1
run witnessThatExistsLater_2 { no Moth and eventually (some m : Moth | some m.near) } expect 1
run pastNeedsSecondLap_2 { no Lit and eventually (no Lit and before (some Lit and before (no Lit and before some Lit))) } expect 1
check nothingBeforeTheStart { not before some univ } expect 0
check untilNeedsItsGoal { (some Lit until no Lamp) implies eventually no Lamp } expect 0
check releaseNeedNotEnd_1 { (no Lamp releases some Lit) implies eventually no Lamp } expect 1
check onceStaysTrue { always (once lit implies always once lit) } for 5 steps expect 0
check argumentsAreSubstituted { let x = Lit | always x = Lit } expect 0
check variablesKeepTheirValue_2 { all l : Lit | always l in Lit } expect 1
run atomsKeepTheirSignature { some m : Moth - Singed | eventually m in Singed } for 4 steps expect 0
run primeOverTemporalSet_2 { some { l : Lamp | historically l in Lit } and no { l : Lamp | historically l in Lit }' } expect 1
