/** See [here](http://example.com) <b>*now*</b> for `a*b`.
# no heading */
sig A {} //@ hover "A" "See \\[here\\](http://example.com) \\<b>\\*now\\*\\</b> for `a*b`." "\\# no heading"
fact { some s: String | s = "```" } //@ hover "some" "````alloy\n"
