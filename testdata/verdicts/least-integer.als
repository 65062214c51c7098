// `0 - 8` is the smallest integer only between two written literals. Otherwise it is a difference of sets.
let zero = 0
let eight = 8
let lessEight[x] = x - 8
let least = 0 - 8

run { 0 - 8 = -8 and (0) - (8) = -8 and Int[0] - 8 = -8 and least = -8 } expect 1
run { zero - 8 = -8 } expect 0
run { 0 - eight = -8 } expect 0
run { {0} - 8 = -8 } expect 0
run { 0 - {8} = -8 } expect 0
run { lessEight[0] = -8 } expect 0
run { zero - 8 = 0 and zero - 0 = none } expect 1
