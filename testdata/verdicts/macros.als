sig Key {}
sig Door {}
let opens[keys] = keys -> one Door
sig Ring { fits : opens[Key] }

pred useless [r : opens[Key]] { some k : Key | no k.r }

check multiplicityHoldsOfAVariable { all r : opens[Key], k : Key | one k.r } expect 0
check multiplicityHoldsThroughBraces { all r : { Key -> one Door }, k : Key | one k.r } expect 0
run useless expect 0
check multiplicityIsLostInAField { all r : Ring, k : Key | one k.(r.fits) } expect 1
check multiplicityIsLostInAnArrow { all r : Ring -> opens[Key], a : Ring, k : Key | one k.(a.r) } expect 1
