//@ client plain
sig A { f: set A } //@ symbols "=A, A.f"
