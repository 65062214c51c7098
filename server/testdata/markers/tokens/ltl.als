open trace[State]
sig State {}
sig Cell { peer: one Cell, alive: set State }
pred live[c: Cell] { G some alive.(trace/first) }
//@ tokens "trace:namespace " "peer:property.declaration.readonly " "alive:property.declaration.mutable " "c:parameter.declaration " "G:keyword.temporal " "trace:namespace first:function.defaultLibrary"
