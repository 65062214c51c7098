// `all` skips the integers that overflow under any name for Int, and only where the arithmetic reads the variable.
sig A {}
fun integers : set Int { Int }
pred rises [s : set Int] { all i : s | plus[i, 1] > i }
fun second [a, b : Int] : Int { b }

run throughAFunction { all i : integers | plus[i, 1] > i } expect 1
run throughAParameter { rises[Int] } expect 1
run throughALet { let s = Int | all i : s | plus[i, 1] > i } expect 1
run notAllOfInt { rises[Int - 0] } expect 0
run unusedArgument { #A = 3 and all i : Int | mul[second[i, #A], 3] != 0 } expect 0
run unusedAndDenied { #A = 3 and not (some i : Int | mul[second[i, #A], 3] = 0) } expect 0
