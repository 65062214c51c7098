sig Item { queue : seq Item }

run overallScopeBoundsTheLength { some i : Item | #i.queue = 4 } for 3 expect 0
run defaultLengthIsFour { some i : Item | #i.queue = 4 } expect 1
run ownScope { some i : Item | #i.queue = 5 } for 3 but 5 seq expect 1
run noGaps { some q : seq Item | some q[1] and no q[0] } expect 0
run addingToAFullOneChangesNothing { some i : Item | i.queue.add[i] = i.queue } for 2 expect 1
