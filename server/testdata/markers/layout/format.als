sig A{f:set A} // kept
fact{some   A.f}
//@ format "sig A { f: set A } // kept\nfact { some A.f }\n"
