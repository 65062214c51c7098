enum Level { Low }
sig Custom extends Le //@ complete "Le‸" "[Level]"
sig Account {}
pred Acc.close {} //@ complete "Acc‸" "[Account]"
pred Acc {} //@ complete "Acc‸" "="
