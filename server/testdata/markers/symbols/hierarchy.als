abstract sig Animal {}
sig Cat, Dog extends Animal {}
sig Pet in Cat + Dog {}
//@ subtypes "Animal" "=Cat\nDog\nLion"
//@ subtypes "Cat" "=Pet"
//@ supertypes "Pet" "=Cat\nDog"
//@ supertypes "Animal" "="
-- zoo.als --
open main
sig Lion extends Animal {}
