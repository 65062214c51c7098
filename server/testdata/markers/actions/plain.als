//@ client plain
sig A {}
assert Lonely { lone A } //@ actions "assert" "=Run `check Lonely`\nExport the model for the Alloy Analyzer"
