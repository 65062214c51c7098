/** The usual properties of a binary relation. */
module util/relation

/** The domain: the atoms that `r` maps to something. */
fun dom[r: univ -> univ]: set r.univ { univ.~r }

/** The range: the atoms that `r` maps something to. */
fun ran[r: univ -> univ]: set univ.r { r[univ] }

/** `r` maps each of `sources` to at least one atom. */
pred total[r: univ -> univ, sources: set univ] { no a: sources | no r[a] }

/** `r` maps each of `sources` to at most one atom. */
pred functional[r: univ -> univ, sources: set univ] { all a: sources | lone r[a] }

/** `r` maps each of `sources` to exactly one atom. */
pred function[r: univ -> univ, sources: set univ] { all a: sources | one r[a] }

/** `r` maps at least one atom to each of `targets`. */
pred surjective[r: univ -> univ, targets: set univ] { this/total[~r, targets] }

/** `r` maps at most one atom to each of `targets`. */
pred injective[r: univ -> univ, targets: set univ] { this/functional[~r, targets] }

/** `r` maps exactly one atom to each of `targets`. */
pred bijective[r: univ -> univ, targets: set univ] { this/function[~r, targets] }

/** Each of `sources` has exactly one image under `r`, and each of `targets` is the image of exactly one atom. */
pred bijection[r: univ -> univ, sources, targets: set univ] {
  this/function[r, sources]
  this/function[~r, targets]
}

/** `r` relates each of `atoms` to itself. */
pred reflexive[r: univ -> univ, atoms: set univ] { no (iden :> atoms) - r }

/** `r` relates no atom to itself. */
pred irreflexive[r: univ -> univ] { r in r - iden }

/** Whenever `r` relates two atoms, it does so in both directions. */
pred symmetric[r: univ -> univ] { r = ~r }

/** `r` relates no two different atoms in both directions. */
pred antisymmetric[r: univ -> univ] { no (r - iden) & ~r }

/** Whatever two steps of `r` reach, one step reaches. */
pred transitive[r: univ -> univ] { no r.r - r }

/** None of `atoms` lies on a cycle of `r`. */
pred acyclic[r: univ -> univ, atoms: set univ] { no a: atoms | a in a.^r }

/** `r` relates any two different `atoms`, in one direction at least. */
pred complete[r: univ -> univ, atoms: univ] { all a: atoms | atoms - a in a.r + r.a }

/** `r` is reflexive on `atoms`, and transitive. */
pred preorder[r: univ -> univ, atoms: set univ] { this/transitive[r] and this/reflexive[r, atoms] }

/** `r` is reflexive on `atoms`, symmetric and transitive. */
pred equivalence[r: univ -> univ, atoms: set univ] { this/symmetric[r] and this/preorder[r, atoms] }

/** `r` is reflexive on `atoms`, antisymmetric and transitive. */
pred partialOrder[r: univ -> univ, atoms: set univ] { this/antisymmetric[r] and this/preorder[r, atoms] }

/** `r` is a partial order in which any two `atoms` are comparable. */
pred totalOrder[r: univ -> univ, atoms: set univ] { this/complete[r, atoms] and this/partialOrder[r, atoms] }
