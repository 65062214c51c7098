sig Coin { worth : Int, spare : set Int }

check wraps { plus[6, 3] = -7 and mul[4, 4] = 0 and 9 = -7 } expect 0
check division { div[-7, 2] = -3 and rem[7, -2] = 1 and div[-8, -1] = -8 } expect 0
check byZero { div[3, 0] = -1 and div[-3, 0] = 1 and div[0, 0] = 0 and rem[5, 0] = 5 } expect 0
check shiftsUseLowBits { (1 << 5) = 2 and (-8 >>> 1) = 4 } expect 0
check quotientAndRemainder { all a, b : Int | b != 0 implies plus[mul[div[a, b], b], rem[a, b]] = a } expect 0
run countWraps { #Coin < 0 } for 8 expect 1
run countDoesNotWrapYet { #Coin < 0 } for 7 expect 0
run countWrapsToZero { some Coin and #(Coin -> Coin) = 0 } for 4 expect 1
run setsAreSummed { some c : Coin | #c.spare = 2 and c.spare > 6 and 7 not in c.spare } expect 1
run equalWorthIsSummedOnce { #Coin = 2 and one Coin.worth and Coin.worth = 2 and (sum c : Coin | c.worth) = 4 } expect 1
run wide { some disj a, b : Coin | a.worth = mul[b.worth, b.worth] and b.worth = 11 } for 2 but 8 Int expect 1
run wideAndEmpty { some a : Coin | (a - a).worth = plus[a.worth, 0] } for 2 but 8 Int expect 0
run noIntegers { #univ = 0 and no Int } for 0 but 0 Int, 0 Coin expect 1
