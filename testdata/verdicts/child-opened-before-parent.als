// Modules count in the order of their `open`s, though the first has to wait for its argument.
open lib/pets[Animal]
open lib/animals

check sumOfChildren { #Pet < 3 } for 3 Animal, 2 Wild, 2 Cat, 2 Dog expect 1
