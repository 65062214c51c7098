sig Tag { text : lone String }
fun unused : String { "never called" }

run onlyWrittenStringsExist { some String } expect 0
run oneLiteralIsOneAtom { #Tag.text = 2 and "a" in Tag.text } expect 0
run aScopeAddsMore { #Tag.text = 2 and "a" in Tag.text } for 3 but exactly 2 String expect 1
check caseMatters { "a" != "A" } expect 0
