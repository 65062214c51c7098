open util/ordering[Day] as days //@ hover "util/" "module util/ordering[Day]" "Built into Temper"
sig Day {}
sig Shop { stock: Int -> Day } //@ hover "stock" "If the ordered signature `Day`" "local state idiom"
fact { some days/first.next } //@ hover "first" "fun first: one Day" "From `util/ordering[Day]`"
//@ hover "days" "«days»" "module util/ordering[Day]"
