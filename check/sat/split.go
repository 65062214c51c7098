package sat

// Split names groups of cases. From now on a search first decides one case of each group, and stays with it until it
// is refuted, so that what it learns there is not crowded out by the other cases. That only orders decisions.
func (s *solver) Split(groups [][]Lit) {
	s.splits = make([][]lit, len(groups))
	for i, group := range groups {
		s.mention(group)
		for _, l := range group {
			s.roles[l.variable()] = frozen
			s.splits[i] = append(s.splits[i], fromDIMACS(l))
		}
	}
	s.planAlone()
}

// fixedLevels counts the levels that assumptions and cases take.
func (s *solver) fixedLevels() int {
	if !s.tuning.splits {
		return len(s.assumptions)
	}
	return len(s.assumptions) + len(s.splits)
}

// decideCase opens a level for each group that has none, and reports whether it has assigned a case.
func (s *solver) decideCase() bool {
	for s.level() < s.fixedLevels() {
		l := s.openCase(s.splits[s.level()-len(s.assumptions)])
		s.openLevel()
		if l != noLit && s.values[l] == unassigned {
			s.assign(l, decision)
			return true
		}
	}
	return false
}

// openCase is the first that is not false. A second worker that takes cases starts from the other end.
func (s *solver) openCase(group []lit) lit {
	for i, l := range group {
		if s.tuning.backwards {
			l = group[len(group)-1-i]
		}
		if s.values[l] != isFalse {
			return l
		}
	}
	return noLit
}
