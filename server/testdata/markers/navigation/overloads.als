sig A { name: set A }
sig B { name: set B }
fact { some A.name and some B.name and broken. }
fact { some B.name } //@ def "name" "=sig B { «name»: set B }"
//@ highlight "name" "sig B { «name»" "{ some B.«name» }" "!A.«name»" "!sig A"
