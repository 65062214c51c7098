// Names and strings that mean something to HTML or to JavaScript.
one sig constructor { toString: one String, self: one constructor }
run Markup { constructor.toString = "</script><img src=x><!-- {{script}} &amp;" }
