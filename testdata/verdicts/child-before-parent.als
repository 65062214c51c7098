// Both its children and its parent imply a scope for Pet and for Tree. Whichever of the two is declared first decides.
abstract sig Pet extends Animal {}
sig Cat, Dog extends Pet {}
abstract sig Animal {}
sig Wild extends Animal {}

abstract sig Plant {}
abstract sig Tree extends Plant {}
sig Oak, Elm extends Tree {}
sig Herb extends Plant {}

check sumOfChildren { #Pet < 3 } for 3 but 2 Wild, 2 Cat, 2 Dog, 3 Animal expect 1
check restOfParent { #Tree < 2 } for 3 but 2 Herb, 2 Oak, 2 Elm, 3 Plant expect 0
