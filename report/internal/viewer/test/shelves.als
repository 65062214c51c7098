// A signature of states that nothing orders, a function, and a hierarchy for a theme to inherit along.
abstract sig Item { beside: set Item }
one sig Jar, Tin extends Item {}
sig Lid { fits: one Item }
sig Fragile in Item {}
abstract sig Shelf { holds: set Item, on: Lid -> lone Item }
one sig Top, Low extends Shelf {}
abstract sig Day { used: set Shelf }
one sig Mon, Tue extends Day {}
fun stocked: set Item { Shelf.holds }

run Stock {
  some l: Lid | fits = l -> Jar and on = Top -> l -> Jar + Low -> l -> Tin
  beside = Jar -> Tin + Tin -> Jar and Fragile = Jar and holds = Top -> Jar and used = Mon -> Top
} for exactly 1 Lid
