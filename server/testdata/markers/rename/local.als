sig A { f: set A }
fact { all x: A | some y: x.f | x != y and some x: A | no x.f }
//@ prepare "x.f" "some y: «x».f"
//@ rename "x.f" z "all z: A | some y: z.f | z != y and some x: A | no x.f"
//@ rename "y:" x "refused" "captured"
//@ rename "x.f" f "refused"
//@ rename "x.f" sig "refused" "not a valid name"
//@ rename "x.f" "a b" "refused" "not a valid name"
//@ rename "x.f" after "refused" "not a name in Alloy 6"
