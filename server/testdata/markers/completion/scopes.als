sig A { f: set A }
pred p[outer: A] {
  all gone: A | some gone.f
  all braced: A { some braced }
  some disj one1, two: A | one1 not in  //@ complete "not in ‸" "[two] one1 outer " "!gone" "!braced"
}
pred q { some A and  } //@ complete "and ‸" "!outer"
pred A.r { some th } //@ complete "th‸" "[this]"
sig B { g: set A } { some this. } //@ complete "this.‸" "[g]"
let twice[rel] = re //@ complete "= re‸" "[rel]"
pred naming { all  } //@ complete "all ‸" "=[disj] "
