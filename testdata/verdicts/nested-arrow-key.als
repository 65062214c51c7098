// An arrow's multiplicity does not bind a tuple that breaks the multiplicities on its other side.
sig A {} sig B {}
one sig O {
  f : (A one -> B) -> lone Int,
  g : Int lone -> (A -> one B),
  h : (A one -> B) -> (A -> lone Int)
}

run summed { some a : A, b : B | O.f[a][b] = 1 + 3 and O.f[a][b] > 3 } for 2 expect 1
run notOred { some a : A, b : B | O.f[a][b] = 1 + 3 and O.f[a][b] < 4 } for 2 expect 0
run onTheLeft { some a : A, b : B | O.g.b.a = 1 + 3 and O.g.b.a > 3 } for 2 expect 1
run nested { some a : A, b : B | O.h[a][b][a] = 1 + 3 and O.h[a][b][a] > 3 } for 2 expect 1
run wide { some a : A, b : B | #O.f[a][b] = 2 and O.f[a][b] = #A } for 2 but 6 Int expect 0
