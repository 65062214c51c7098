package feature

import "slices"

// A binder is a variable as far as tokens tell.
type binder struct {
	name  token
	bound []token // its bound or its value; empty for a macro's parameter
	isLet bool
}

// A frame is the text inside one bracket that is still open, or outside all of them.
type frame struct {
	opener  int // index of the bracket; -1 outside
	commas  int
	binders []binder

	pending    []token // names whose bound is being read
	boundStart int
	listStart  int  // no declared name stands before this index
	inLet      bool // between `let` and its body
	naming     bool // a name here would be declared, not used
}

// A reader follows the tokens of one paragraph, however unfinished, and keeps track of scopes.
type reader struct {
	tokens []token
	frames []*frame
	groups int // how many outermost brackets have been opened
}

func readScopes(tokens []token) *reader {
	r := &reader{tokens: tokens, frames: []*frame{{opener: -1}}}
	for i := 1; i < len(tokens); i++ {
		r.step(i)
	}
	return r
}

func (r *reader) top() *frame { return r.frames[len(r.frames)-1] }

// at is the token at an index, or the zero token.
func (r *reader) at(i int) token {
	if i < 0 || i >= len(r.tokens) {
		return token{}
	}
	return r.tokens[i]
}

func (r *reader) step(i int) {
	f, tok := r.top(), r.tokens[i]
	if r.startsFormula(i) {
		r.endFormula(i)
	}
	switch {
	case tok.is("(", "[", "{"):
		r.open(i)
	case tok.is(")", "]", "}"):
		r.close(i)
	case tok.is(":"):
		f.pending, f.boundStart, f.naming = r.namesBefore(i), i+1, false
	case tok.is("=") && f.inLet && f.naming:
		f.pending, f.boundStart, f.naming = r.namesBefore(i), i+1, false
	case tok.is(","):
		f.commas++
		if f.pending != nil {
			r.endBound(i)
			f.naming = true
		}
	case tok.is("|"):
		r.endBound(i)
		f.inLet, f.naming = false, false
	case tok.is("let", "all"):
		f.inLet, f.naming = tok.is("let"), true
	}
}

// startsFormula reports whether the token at i begins the next formula of a block, which ends the
// scope of the quantifiers in the one before.
func (r *reader) startsFormula(i int) bool {
	tok, next := r.at(i), r.at(i+1)
	switch {
	case !r.at(i - 1).endsOperand():
		return false
	case tok.is("{"):
		return r.top().pending == nil
	case tok.is("not", "!"):
		return !next.is("in", "=", "<", ">", "=<", "<=", ">=")
	case tok.is("some", "one", "lone"):
		return !next.is("->")
	}
	return tok.startsOperand()
}

func (r *reader) endFormula(i int) {
	if f := r.top(); r.at(f.opener).is("{") && !f.naming {
		*f = frame{opener: f.opener, listStart: i}
	}
}

func (r *reader) open(i int) {
	f := r.top()
	if r.tokens[i].is("{") && r.at(i-1).endsOperand() {
		r.endBound(i)
		f.inLet, f.naming = false, false
	}
	inner := &frame{opener: i, listStart: i + 1}
	if len(r.frames) == 1 {
		r.groups++
		inner.naming = r.opensDeclarations(i)
	}
	r.frames = append(r.frames, inner)
}

// opensDeclarations reports whether the outermost bracket at i holds parameters, fields or members.
func (r *reader) opensDeclarations(i int) bool {
	if r.groups > 1 {
		return false
	}
	if r.tokens[0].is("pred", "fun", "let") {
		return !r.tokens[i].is("{") && !slices.ContainsFunc(r.tokens[:i], func(t token) bool { return t.is(":", "=") })
	}
	return r.tokens[0].is("sig", "enum", "module")
}

func (r *reader) close(i int) {
	if len(r.frames) == 1 {
		return
	}
	r.endBound(i)
	inner := r.top()
	r.frames = r.frames[:len(r.frames)-1]
	if len(r.frames) > 1 || !r.tokens[0].is("pred", "fun", "let") || !r.opensDeclarations(inner.opener) {
		return
	}
	// Parameters outlive their brackets.
	if r.tokens[0].is("let") {
		for _, name := range r.namesBefore(i) {
			inner.binders = append(inner.binders, binder{name: name})
		}
	}
	r.top().binders = inner.binders
}

// namesBefore is the list `a, b, c` that ends just before index i.
func (r *reader) namesBefore(i int) []token {
	var names []token
	for i--; i >= r.top().listStart && r.at(i).kind == nameToken; i -= 2 {
		names = append(names, r.at(i))
		if !r.at(i - 1).is(",") {
			break
		}
	}
	if len(r.frames) == 1 && r.tokens[0].is("fun") {
		return nil // the colon of the result
	}
	slices.Reverse(names)
	return names
}

func (r *reader) endBound(i int) {
	f := r.top()
	for _, name := range f.pending {
		f.binders = append(f.binders, binder{name, r.tokens[f.boundStart:i], f.inLet})
	}
	f.pending, f.listStart = nil, i+1
}

// binders lists the variables in scope at the end of the tokens, the innermost last.
func (r *reader) binders() []binder {
	var all []binder
	for depth, f := range r.frames {
		if areFields := depth == 1 && r.groups == 1 && r.tokens[0].is("sig"); !areFields {
			all = append(all, f.binders...)
		}
	}
	return all
}

// operandBefore is the chain of joins that ends just before index end, such as `a.b[c].^d`.
func (r *reader) operandBefore(end int) []token {
	i := end
	for r.at(i - 1).endsOperand() {
		if i = r.partner(i - 1); i < 0 {
			return nil
		}
		if r.at(i).is("[", "'", "’") {
			continue
		}
		for r.at(i-1).is("~", "^", "*", "@") {
			i--
		}
		if !r.at(i - 1).is(".") {
			break
		}
		i--
	}
	return r.tokens[i:end]
}

// partner is the index of the bracket that the one at i closes, or -1. Any other token is its own.
func (r *reader) partner(i int) int {
	for depth := 0; i >= 0; i-- {
		if r.tokens[i].is(")", "]", "}") {
			depth++
		} else if r.tokens[i].is("(", "[", "{") {
			depth--
		}
		if depth == 0 {
			break
		}
	}
	return i
}
