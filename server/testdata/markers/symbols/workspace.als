sig RedLight {}
sig Light {}
//@ search light "=sig «Light» {}\nother.als: pred «lightsOut» {}\nsig «RedLight» {}"
//@ search rdl "=sig «RedLight» {}"
-- sub/other.als --
pred lightsOut {}
-- .hidden/old.als --
sig Light {}
