// The Analyzer lets a static signature change with its only child.
abstract sig B {}
var sig C extends B {}

run { B != B' } expect 0
