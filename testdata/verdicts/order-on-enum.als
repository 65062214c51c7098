// Only an order written as in util/ordering follows the declaration of an enumeration.
enum E { a, b, c }
one sig O { f : set E, n : E -> E }
fact { pred/totalOrder[E, O.f, O.n] }
one sig Appended { f : one E, n : E -> E } { pred/totalOrder[E, f, n] }
one sig Library { f : set E, n : E -> E } { pred/totalOrder[E, f, n] }

check ownOrderIsFree { O.f = a } expect 1
check appendedOrderIsFree { Appended.f = a } expect 1
check libraryShapeIsDeclared { Library.f = a and Library.n = a -> b + b -> c } expect 0
check implicitOrderIsDeclared { first = a and a.next = b } expect 0
