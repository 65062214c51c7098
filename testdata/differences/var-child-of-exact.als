// Where a signature with an exact scope is not abstract and has a `var` child, the Analyzer keeps its atoms out of all its children.
sig A {}
var sig B extends A {}
sig C extends A {}

run varChild_1 { some B } for exactly 2 A expect 1
run itsSibling_1 { some C } for exactly 2 A expect 1
