sig A {}
assert Checked { lone A } //@ actions "assert" "!Add `check"
check Checked for 1
assert Lonely { lone A } // why
//@ action "Lonely" "Add `check Lonely for 1`" "// why\ncheck Lonely for 1\n" "check Lonely: unsat"
