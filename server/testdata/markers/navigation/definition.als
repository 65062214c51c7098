open util/ordering[Step] as steps1 //@ def "util" "ordering.als: module «util/ordering»"
open parts //@ def "parts" "=parts.als: «»sig Part { sub: set Part }"
sig Step { uses: set Part } //@ def "Part" "=parts.als: sig «Part» { sub: set Part }"
fact { all s: Step | s.uses.sub in steps1/last.uses }
//@ def "s.uses" "all «s»: Step"
//@ def "s‸.uses" "all «s»: Step"
//@ def "last" "ordering.als: fun «last»"
//@ def "steps1" "module «util/ordering»"
//@ typedef "uses" "=parts.als: sig «Part» { sub: set Part }"
assert Fine { no Step }
check Fine for 2 Step, 2 Part //@ def "Fine" "=assert «Fine» { no Step }"
//@ def "Step" "sig «Step»"
-- parts.als --
sig Part { sub: set Part }
