//@ client plain
sig A {}
sig B {}
pred ok[a: A] {}
pred ok[b: B] {} //@ signature "[‸" "="
fact { ok[B] } //@ signature "[‸" "=pred ok[«b: B»] (of 2)"
