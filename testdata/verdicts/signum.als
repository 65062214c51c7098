// An if-else whose first branch is a number sums the other. Of the library's functions only `signum` gives a number.
sig A {}
fun least : Int { 0-8 }

run signumIsANumber { no A and (some A => signum[1] else 1 + 2) = 3 } expect 1
run largerIsASet { no A and (some A => larger[1, 2] else 1 + 2) = 3 } expect 0
run leastStaysANumber { no A and (some A => least else 1 + 2) = 3 } expect 1
run primedIsASet_1 { (#A)' = 1 and no A } for 3 but 0 Int expect 1
