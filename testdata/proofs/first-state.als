// What holds in the first state alone, and symmetry among its tuples, must not be assumed later.
sig Node {}
var one sig Token in Node {}
var sig Seen in Node {}
fact { no Seen and always Seen' = Seen + Token }
check staysEmpty_2 { always no Seen } for exactly 3 Node, 1.. steps expect 1
check onlyGrows { always Seen in Seen' } for exactly 3 Node, 1.. steps expect 0
check neverAll_4 { always Seen != Node } for exactly 3 Node, 1.. steps expect 1
check anyMayBeLast_3 { all n: Node | always Seen != Node - n } for exactly 3 Node, 1.. steps expect 1
// The smaller sizes are proved, and then the last one fails.
check sizes_5 { always #Seen < 4 } for 1..4 Node, 1.. steps expect 1
check allSizes { always #Seen < 5 } for 1..4 Node, 1.. steps expect 0
