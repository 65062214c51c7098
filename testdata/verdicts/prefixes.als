open trace[Tick]
sig Tick { fuel : set Drop }
sig Drop {}
one sig Start, Spare extends Tick {}

fact { first.fuel = Drop and all t : Tick, u : t.next | one t.fuel - u.fuel and u.fuel in t.fuel }

run tooSmallBoundsAreSkipped_2 { some Drop } for 3 but 5 Tick expect 1
run shortestPrefix_4 { #Drop = 3 and F no fuel } for 3 but 6 Tick expect 1
run exactBoundIsTriedAlone { F no fuel } for 3 but exactly 5 Tick expect 0
run globallyNeedsALoop { G some Drop } for 3 but 5 Tick expect 0
check prefixRefutesSafety_2 { G some fuel } for 3 but 5 Tick expect 1

pred burns_2[d : fuel] { X d not in fuel }
pred returns[d : Drop - fuel] { X some Drop }
run burns_2 for 3 but 5 Tick expect 1
run returns for 3 but 5 Tick expect 0
