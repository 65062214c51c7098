sig User {}
sig File {}
pred grant[u: User, f: File] {}
fact { all u: User, f: File | gra } //@ accept "gra‸" grant "pred grant[u: User, f: File]" "| grant[${1:u}, ${2:f}] }"
fact { all u: User | u.gra } //@ accept "gra‸" grant "u.grant[${1:f}] }"
fact { all f: File, u: User | grant[u, ] } //@ complete "[u, ‸" "[f] File "
run gr //@ accept "gr‸" grant "run grant\n"
