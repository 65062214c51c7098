// A quantifier over sets that cannot be decided does not matter where the scope leaves it nothing to say.
sig A {} sig B {}

run underAnEmptyBound { all a : A | no s : set B | some s } for 3 but 0 A expect 1
