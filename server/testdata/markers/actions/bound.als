open trace[State]
sig State {}
check Short { #State < 3 } for 3 but 2 State //@ action "check" "bound to 3 State" "but 3 State" "check Short: sat"
check Bare { #State < 4 } //@ action "check" "bound to 4 State" "} for 3 but 4 State" "check Bare: sat"
