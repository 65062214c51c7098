sig A { f: set A }
fact {
  some A and (no f or lone f) //@ hover "(" "«no f or lone f»" "plain Alloy"
  //@ hover ")" "«no f or lone f»"
  //@ hover " some" "="
  some (A + A.f).f //@ hover "(" "«A + A.f»" "Type: `A`"
}
//@ hover "{" "«{\n  some A" "NNF"
