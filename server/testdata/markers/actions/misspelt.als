sig Person { friends: set Person }
fact { some Person.freinds } //@ action "freinds" "`friends`" "some Person.friends }"
