//@ crlf
sig Café { prix: Int }
fact { /* 😀 */ some Café.prix } //@ hover "prix" "«prix»" "sig Café { prix: one Int }"
