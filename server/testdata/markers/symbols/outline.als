sig A, B { f: set A }
enum Colour { Red, Green }
pred broken { some ( }
fun all1: set A { A }
fact { some A }
assert Safe { no B }
check Safe for 2
run {}
//@ symbols "=A (f), B (f), Colour (Red, Green), broken, all1, fact, Safe, check Safe, run"
