//@ client plain
sig A {}
assert Lonely { lone A } //@ actions "assert" "=Export the model for the Alloy Analyzer"
