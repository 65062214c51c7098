// The Analyzer wants a scope for field$.
sig Pen {}

run { some Pen$ } for 2 Pen expect 1
