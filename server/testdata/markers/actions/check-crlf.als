//@ crlf
sig A {}
assert Lonely { lone A } //@ action "Lonely" "Add `check" "}\r\ncheck Lonely for 3\r\n" "check Lonely: sat"
