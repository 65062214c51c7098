package token

// Paragraphs cuts the tokens before each keyword that can only start a paragraph, whatever
// brackets are open, so that no error reaches beyond its paragraph.
func (s *Stream) Paragraphs() (paragraphs [][]Token) {
	start, depth := 0, 0
	for i, t := range s.Tokens {
		if s.startsParagraph(i, start, depth) {
			first := s.firstQualifier(i, start)
			if first > start {
				paragraphs = append(paragraphs, s.Tokens[start:first])
			}
			start, depth = first, 0
		}
		depth = max(0, depth+t.Kind.Nesting())
	}
	if start < len(s.Tokens) {
		paragraphs = append(paragraphs, s.Tokens[start:])
	}
	return paragraphs
}

func (s *Stream) startsParagraph(i, start, depth int) bool {
	t, before, after := s.Tokens[i], s.kind(i-1), s.kind(i+1)
	switch {
	case t.Kind == Let && depth == 0:
		return before.EndsOperand() || before == Private
	case t.Kind == Let:
		return t.StartsLine && !s.indented(t) && !s.closes(i, depth)
	case t.Kind == Label:
		return before != Implies
	case !t.Kind.Heads():
		return false
	case t.Kind == Command && s.kind(i-2) == Label:
		return false
	case t.Kind == Command && before == Implies && depth == 0:
		head := s.kind(start)
		return head != Command && head != Label
	}
	// What remains may be a keyword mistaken for a name, as in `pred check {` or `door.open`.
	if !t.StartsLine && (before.Heads() || before == Dot) {
		return false
	}
	if depth == 0 {
		return true
	}
	named := after == Name || after == String || after == Constant || after == LeftBrace
	return after == End || t.StartsLine && !s.indented(t) && after != Colon || named && !s.closes(i, depth)
}

// closes reports whether the brackets open at i are closed before the next paragraph.
func (s *Stream) closes(i, depth int) bool {
	const farthest = 20000
	for _, t := range s.Tokens[i+1 : min(i+farthest, len(s.Tokens))] {
		if depth += t.Kind.Nesting(); depth == 0 || t.Kind.Heads() {
			return depth == 0
		}
	}
	return i+farthest < len(s.Tokens)
}

func (s *Stream) firstQualifier(i, start int) int {
	for kind := s.kind(i); i > start && s.kind(i-1).Qualifies() && (kind == Sig || s.kind(i-1) == Private); {
		i--
	}
	return i
}
