sig Box { holds: set Item }
sig Item { weight: Int }
fact { all b: Box | #b.holds < 3 and some b.holds -> b }
//@ hover "b‸.holds <" "«b.holds»" "Type: `Item`"
//@ hover "->" "«b.holds -> b»" "Type: `Item->Box`"
//@ hover "#" "«#b.holds»" "Type: `Int`"
fact { not (Box in holds.Item and Item in Box.holds) } //@ hover "not" "NNF" "Box not in holds.Item or Item not in Box.holds"
