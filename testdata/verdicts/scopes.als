open util/ordering[Day]
abstract sig Animal {}
sig Cat, Dog extends Animal {}
sig Kitten extends Cat {}
one sig Rex extends Dog {}
sig Day {}
lone sig Vet {}
sig Pet in Animal + Vet {}
enum Coat { Short, Long }

run parentIsSumOfChildren { #Animal = 5 } for 2 but 3 Cat, 2 Dog expect 1
run childGetsTheRest { #Cat = 3 } for 2 but 4 Animal, 2 Dog expect 0
run childKeepsToItsScope { #Kitten = 2 } for 4 but 1 Kitten expect 0
run exactChildRaisesParent { #Animal = 4 } for 2 but exactly 3 Cat expect 1
run exactParentLendsAtoms { no Cat and #Dog = 3 } for 3 but exactly 3 Animal expect 1
run orderedIsExact { #Day < 3 } expect 0
run emptyOrder {} for 3 but 0 Day expect 0
run subsetSpansParents { Vet + Rex in Pet and some Vet } expect 1
check enumKeepsItsOrder { Short.next = Long } expect 0
check siblingsAreDisjoint { no Cat & Dog } for 5 expect 0
check rangeGrowsUntilItFails { #Cat < 3 } for 5 but 1..3 Cat expect 1
