// The Analyzer drops a past operator in an appended fact or a called predicate, if nothing else involves time.
sig A {} { before some A }
sig B {}
pred earlier { before some B }

run inAnAppendedFact { some A } expect 0
run inAPredicate { earlier } expect 0
