// A name of classic Alloy is a name in the modules that open its own, too.
open lib/primed as p

check { f = f' } expect 1
check { g = p/g' } expect 1
check { A.after = A.f } expect 1
check { g' = A.f' } expect 0
