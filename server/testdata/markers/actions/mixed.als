sig S { var on: set S }
pred step[s, s': S] { always s' in s.on } //@ action "s':" "Alloy 6" "!s'"
run step
