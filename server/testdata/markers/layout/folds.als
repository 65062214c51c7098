// Two lines
// of comment.
open util/boolean
open util/relation
sig A {
  f: set A
}
fact {
  all a: A {
    some a.f
  }
}
//@ folds "=1-2 comment\n3-4 imports\n5-6\n8-10\n9-10"
