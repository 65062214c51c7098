sig Switch { on: one Bool } //@ action "Bool" "open util/boolean" "open util/boolean\n" "sig Switch"
