package circuit

const (
	maxCases   = 5000
	splitDepth = 2 // of conjunctions that are entered
	widthDepth = 3 // of gates that are looked at to choose a conjunct
	minWidth   = 4 // of a conjunct that is worth splitting
)

// Cases lists ways in which l can be true: its disjuncts, each after the cases of its widest conjunct.
func (c *Circuit) Cases(l Lit) []Lit {
	s := splitter{Circuit: c, seen: map[[2]Lit]bool{}, widths: map[widthKey]int{}}
	s.split(True, l, splitDepth)
	return s.cases
}

type splitter struct {
	*Circuit
	seen   map[[2]Lit]bool
	widths map[widthKey]int
	cases  []Lit
}

type widthKey struct {
	lit   Lit
	depth int
}

func (s *splitter) split(given, l Lit, depth int) {
	if len(s.cases) >= maxCases || s.seen[[2]Lit{given, l}] {
		return
	}
	s.seen[[2]Lit{given, l}] = true
	operands := s.operandsOf(l)
	if l.negated() && len(operands) > 0 {
		for _, operand := range operands {
			s.split(given, operand.Not(), depth)
		}
		return
	}
	whole, widest, width := s.And(given, l), True, minWidth-1
	if whole.IsConstant() {
		return
	}
	for _, operand := range operands {
		if depth > 0 && s.width(operand, widthDepth) > width {
			widest, width = operand, s.width(operand, widthDepth)
		}
	}
	if widest != True {
		s.split(whole, widest, depth-1)
	}
	s.cases = append(s.cases, whole)
}

// width is about the number of cases that l has.
func (s *splitter) width(l Lit, depth int) int {
	operands := s.operandsOf(l)
	if depth == 0 || len(operands) == 0 {
		return 1
	}
	width, known := s.widths[widthKey{l, depth}]
	if known {
		return width
	}
	for _, operand := range operands {
		if l.negated() {
			width += s.width(operand.Not(), depth-1)
		} else {
			width = max(width, s.width(operand, depth-1))
		}
	}
	s.widths[widthKey{l, depth}] = width
	return width
}
