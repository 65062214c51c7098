open trace[State]
sig State { lit: set Lamp }
/** A lamp on the panel. */
sig Lamp { wire: lone Lamp, level: Int one -> State }
/** Whether a lamp is wired to itself. */
pred shorted[l: Lamp] { l in l.^wire }
fun feeders[l: Lamp]: set Lamp { wire.l }
fact { all l: Lamp | no feeders[l] & l or shorted[l] }
//@ hover "Lamp" "«Lamp»" "sig Lamp {\n  wire: lone Lamp,\n  level: Int one -> State\n}" "Immutable" "A lamp on the panel."
//@ hover "wire.l" "sig Lamp { wire: lone Lamp }" "Type: `Lamp->Lamp`" "Immutable"
//@ hover "lit" "Mutable, by the global state idiom" "`s.lit`"
//@ hover "level" "Mutable, by the local state idiom" "`level.s`"
//@ hover "feeders" "fun feeders[l: Lamp]: set Lamp"
//@ hover "shorted" "pred shorted[l: Lamp]" "wired to itself"
//@ hover "& ‸l" "l: Lamp"
//@ hover "State" "the states of the trace"
//@ hover "on the panel" "="
