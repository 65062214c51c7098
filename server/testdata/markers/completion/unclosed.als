sig Person { desk: one Desk }
sig Desk { room: one Room }
sig Room { floor: Int }
fact {
  all p: Person, d: p.desk | let r = d.room | (some r.
//@ complete "some r.‸" "[floor]"
//@ complete "d.‸room" "[room]"
