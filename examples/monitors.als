// Where to put monitors so that every link of a network is watched. To say "as few as possible", "none
// can be spared" or "however the network is cut" takes a quantifier over all sets of hosts.

sig Host { links: set Host }

sig Monitor in Host {}

fact Cables { links = ~links and no iden & links }

/** However the hosts are split in two, a link crosses the cut. */
fact Connected { all side: some Host | side = Host or some side.links - side }

pred watches[hosts: set Host] { all h: Host - hosts | h.links in hosts }

pred noneToSpare[hosts: set Host] { watches[hosts] and no h: hosts | watches[hosts - h] }

pred fewest[hosts: set Host] { watches[hosts] and no rival: set Host | watches[rival] and #rival < #hosts }

/** Holds: a smallest placement wastes no monitor. */
assert FewestSparesNone { fewest[Monitor] implies noneToSpare[Monitor] }

/** Fails: monitors on all the leaves of a star are each needed, but one on its hub would do. */
assert SparingNoneIsFewest { noneToSpare[Monitor] implies fewest[Monitor] }

run NeedsThree { fewest[Monitor] and #Monitor = 3 } for 6 expect 1
check FewestSparesNone for 6 expect 0
check SparingNoneIsFewest for 6 expect 1
