sig User {}
sig File {}
pred grant[u: User, fs: set File] {}
fun owner[f: File]: lone User { User }
let both[a, b] = a + b
fact { grant[User, File] } //@ signature "grant[‸" "pred grant[«u: User», fs: set File]"
//@ signature "User, ‸File]" "«fs: set File»"
//@ signature "File]‸ }" "="
fact { User.grant[File] } //@ signature "[‸" "«fs: set File»"
fact { grant[owner[File], File] } //@ signature "owner[‸" "fun owner[«f: File»]: lone User"
fact { some both[User, (File + File)] } //@ signature "+ ‸" "let both[a, «b»]"
fact { grant[{u, v: User | u = v}.User,  //@ signature ".User, ‸" "«fs: set File»"
