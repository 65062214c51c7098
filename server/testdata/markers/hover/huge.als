open trace[State]
sig State { p: set State }
fact { (((((((((G some p iff F no p) iff X some p) iff G no p) iff F some p) iff X no p) iff G one p) iff F one p) iff X one p) iff G lone p) iff F lone p }
//@ hover "iff F lone" "cut short"
