// was: {Red, Green}
// now: {Green, Red}
sig Stop in Red {}
enum Light {Green, Red}
check { first = Red } expect 1
