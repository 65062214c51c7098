// A call that depends on the state is inlined, and must still turn numbers into sets as any call does.
open trace[State]
sig A {}
sig State { g: set A }

fun count: Int { #g }
fun viaLet: Int { let n = #g | n }
fun choice: Int { some g => #g else 0 }
fun orNone[n: Int]: set Int { some g => n else none }
fun lessEight[n: Int]: set Int { n - 8 + (g & none) }
fun zero: Int { let unused = g | 0 }

result_1: run { F no (some g => count else none) } expect 1
resultOfLet_1: run { F no (some g => viaLet else none) } expect 1
throughLet_1: run { F let n = count | no (some g => n else none) } expect 1
nested_1: run { F no (some g => (some A => count else 1) else none) } expect 1
argument_1: run { F no orNone[#A] } expect 1
namedArgument_1: run { let n = #A | F no orNone[n] } expect 1
run { F no (some g => #g else none) } expect 0
run { F no (some g => choice else none) } expect 0

run { F lessEight[0] = -8 } expect 0
run { F zero - 8 = -8 } expect 0
run { F (let unused = g | 0) - 8 = -8 } expect 0

fun least: Int { let unused = g | 0 - 8 }
run { F no (some g => least else none) } expect 0
