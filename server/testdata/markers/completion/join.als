sig Person { boss: lone Person, desk: one Desk }
sig Desk { room: one Room }
sig Room { floor: Int }
fun peers[p: Person]: set Person { boss.(p.boss) }
pred typed[p: Person] { some p. } //@ complete "p.‸" "[boss] desk peers " "room" "! all "
pred chain[p: Person] { some p.desk. } //@ complete "desk.‸" "[room]"
pred closure[p: Person] { some p.^ } //@ complete "^‸" "[boss]"
pred transposed[r: Room] { some r.~ } //@ complete "~‸" "[room]"
pred grouped[p, q: Person] { some (p + q).desk.room.f } //@ complete ".f‸" "[floor]" "!boss"
pred called[p: Person] { some peers[p].desk. } //@ complete "desk.‸" "[room]"
pred backwards[r: Room] { some room. } //@ complete "room.‸" "[floor] r Room "
