sig A {}

check inAPremise { all a, b : Int | plus[a, b] < a implies b < 0 } expect 0
check withinASet { (8 & Int) >= 2 } expect 0
check inABound { all x : 8 | no x } expect 0
run inAPartialTotal { #A = #A } for 3 but 1 Int expect 1
