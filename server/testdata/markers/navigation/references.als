sig Part { sub: set Part }
fact { no p: Part | p in p.^sub }
//@ refs "sub" "{ «sub»: set" "p.^«sub»" "user.als: fact { some Part.«sub» }" "!other.als"
//@ uses "sub" "!«sub»: set" "p.^«sub»"
-- user.als --
open main
fact { some Part.sub }
-- other.als --
open util/boolean
sig Part { sub: set Part }
