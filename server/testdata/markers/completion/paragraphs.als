abstract sig Shape {}
assert Sound { no Shape }
pred show {}
check S //@ complete "S‸" "=[Sound] "
run show for 3 but 2 Sh //@ complete "Sh‸" "[Shape]"
sig Round extends S //@ complete "extends S‸" "[Shape]" "!Sound"
sig Flat e //@ complete " e‸" "[extends]"
sig Other {}
pre //@ accept "pre‸" "pred name[…] { … }" "pred ${1:name}[$2] {"
// some comm //@ complete "comm‸" "="
