// The Analyzer takes the size of a number for the number.
run { #3 > 2 } expect 0
