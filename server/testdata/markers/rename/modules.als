open lib/parts as p
sig Kit { has: set p/Part }
fact { some Part }
//@ rename "Part" Piece "-- deep.als --" "some Piece" "-- lib/parts.als --" "sig Piece" "-- main.als --" "set p/Piece" "some Piece" "!apart.als"
//@ rename "Part" Wheel "refused" "deep.als"
//@ rename "p/Part" lib "open lib/parts as lib" "set lib/Part"
-- lib/parts.als --
module lib/parts
sig Part {}
-- middle.als --
open lib/parts
-- deep.als --
open middle
sig Wheel {}
fact { some Part }
-- apart.als --
sig Part {}
