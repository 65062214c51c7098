// Once the export has made the private ordering visible, the `first` and `last` written here have rivals.
open lib/keys[State]
open trace[State]
sig State {}
fact { first != last }
run { started } for 2 expect 1
