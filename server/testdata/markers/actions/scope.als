sig A {}
one sig B {}
check Few { #A < 4 } expect 0 //@ action "check" "scope to 4" "} for 4 expect 0" "check Few: sat"
check Two { #A < 3 } for 2 //@ action "check" "scope to 3" "< 3 } for 3\n" "check Two: sat"
check Own { lone A } for 1 A, 1 B //@ action "check" "to 2 A" "for 2 A, 1 B" "check Own: sat"
//@ actions "check" "!2 B"
check Wide { #A < 4 } for 5 Int //@ action "check" "scope to 4" "for 4 but 5 Int" "check Wide: sat"
