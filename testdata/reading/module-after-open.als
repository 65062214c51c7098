// `module` may follow `open` lines.
open util/relation
module shelf
sig Box { under: lone Box }
run { some under and acyclic[under, Box] } expect 1
