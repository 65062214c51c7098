open util/ord //@ accept "ord‸" util/ordering "open util/ordering[${1:elem}]\n"
open li //@ complete "li‸" "[lib/colours]"
open  //@ complete "open ‸" "[lib/colours]" "trace" "util/boolean" "!main"
sig A {}
-- lib/colours.als --
module lib/colours
