sig S { after: set S }
pred step[s, s': S] { s' in s.after } //@ action "s':" "Alloy 6" "!s'" "!.after }" "run step: sat"
run step
