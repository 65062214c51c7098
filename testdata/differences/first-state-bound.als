// The Analyzer takes an outermost `in` or `=` for a bound on a `var` signature in every state.
var sig A {}

run equal_2 { A = none and after some A } expect 1
run within_2 { A in none and after some A } expect 1
