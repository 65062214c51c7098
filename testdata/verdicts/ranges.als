sig Node {}

check growsToTheEnd { #Node < 3 } for 1..3 Node expect 1
check stopsAtTheEnd { #Node < 4 } for 1..3 Node expect 0
check skipsByItsStep { #Node != 2 } for exactly 1..5:2 Node expect 0
run firstSizeDecides { #Node = 3 } for 1..3 Node expect 0
check stringsGrow { #String < 2 } for 3 but exactly 1..3 String expect 1
