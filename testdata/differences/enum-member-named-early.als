// The Analyzer orders an enumeration by first mention.
sig S in b {}
enum E { a, b }

run { first = b } expect 0
