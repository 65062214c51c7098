//@ client plain
sig User {}
pred grant[u: User] {}
fact { gra } //@ accept "gra‸" grant "fact { grant }"
si //@ complete "si‸" "[sig]" "!{"
