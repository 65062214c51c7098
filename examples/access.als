// Access control with roles that inherit from each other. This model has no time.

sig Permission { conflicts: set Permission }

sig Role {
  inherits: set Role,
  grants: set Permission
}

sig User { roles: some Role }

fact Conflicts { conflicts = ~conflicts and no iden & conflicts }

fact NoCycles { no r: Role | r in r.^inherits }

fun granted[rs: set Role]: set Permission { rs.*inherits.grants }

pred consistent[ps: set Permission] { no ps & ps.conflicts }

/** The policy: no role holds two permissions that conflict. */
fact RolesAreConsistent { all r: Role | consistent[granted[r]] }

/** Fails: two harmless roles can add up to a conflict. */
assert SeparationOfDuty { all u: User | consistent[granted[u.roles]] }

/** Holds if one of a user's roles inherits all the others. */
assert SeparationUnderOneRole {
  all u: User, top: u.roles | u.roles in top.*inherits implies consistent[granted[u.roles]]
}

run Hierarchy { some inherits and some conflicts and some User.roles.grants } for 3 expect 1
check SeparationOfDuty for 3 expect 1
check SeparationUnderOneRole for 5 expect 0
