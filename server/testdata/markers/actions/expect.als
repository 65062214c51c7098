sig A {}
run Some { some A } for 2 //@ actions "run" "!expect"
check Many { #A < 3 } for 2 expect 1
//@ verdicts "run Some: sat" "check Many: unsat"
//@ action "run" "Add `expect 1`" "for 2 expect 1\ncheck"
//@ verdicts "check Many: unsat"
//@ action "check" "Change to `expect 0`" "< 3 } for 2 expect 0"
