//@ client plain
/** The *only* one. */
one sig A {} //@ hover "A" "=«A»\none sig A {}\n\nThe *only* one."
