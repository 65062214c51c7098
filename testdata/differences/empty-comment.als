// To the Analyzer an empty comment opens a documentation comment, which runs to the end of the next one.
sig A {}

run { /**/ some A and /**/ no A } expect 0
