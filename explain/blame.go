package explain

import (
	"slices"

	"temper/explain/internal/tree"
	"temper/internal/ast"
	"temper/internal/eval"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/source"
)

const (
	maxReasons = 6
	maxCases   = 3 // bindings of a quantifier that are followed, when all of them are to blame
)

// Reason is a small subformula, and the value with which it helps to make an assertion false.
type Reason struct {
	source.Note
	Calls []source.Note // those that lead to it, the outermost first
	State int           // of the trace, from 0: the first that it is about; negative if there is none
	role  role
}

// role ranks the reasons.
type role int

const (
	culprit   role = iota
	builtIn        // a predicate of the library, such as `finite`
	condition      // it only makes a culprit count
)

// stretch is a run of positions in the infinite trace.
type stretch struct {
	from, to int
	endless  bool // it stands for all the positions after it too
	recurs   bool // it is one position, which stands for the same state in each later round
}

func moment(position int) stretch { return stretch{from: position, to: position} }

func (t stretch) all(test func(position int) bool) bool {
	for at := t.from; at <= t.to; at++ {
		if !test(at) {
			return false
		}
	}
	return true
}

// claim says that a formula has a value all through a stretch.
type claim struct {
	*model.Expr
	env   *eval.Env
	value truth
	when  stretch
	calls []*model.Expr
}

func (c claim) about(e *model.Expr, value truth) claim {
	c.Expr, c.value = e, value
	return c
}

func (c claim) during(when stretch) claim {
	c.when = when
	return c
}

func (c claim) within(env *eval.Env) claim {
	c.env = env
	return c
}

// blamer follows claims down to smaller ones that imply them. Where it finds none, the claim is a reason.
type blamer struct {
	*scene
	root      *model.Expr
	looksBack bool
	reasons   []Reason
	scopes    map[*model.Expr]*eval.Env // in which each formula was first met
}

func (s *scene) blame() *blamer {
	b := &blamer{scene: s, root: s.adopt(s.command.Formula), scopes: map[*model.Expr]*eval.Env{}}
	b.looksBack = tree.Mentions(b.root, func(e *model.Expr) bool { return e.Op.IsPast() })
	if s.command.Check {
		b.follow(claim{Expr: b.root, value: no})
	}
	if s.ctx.Err() != nil {
		b.reasons = nil // they are true, but not as small as they seem to be
	}
	slices.SortStableFunc(b.reasons, func(x, y Reason) int { return int(x.role - y.role) })
	return b
}

func (b *blamer) holds(c claim) bool {
	return c.when.all(func(at int) bool { return b.truthOf(c.Expr, c.env, at) == c.value })
}

// observe finds the value that an operand keeps while c lasts.
func (b *blamer) observe(c claim, operand int) (claim, bool) {
	c = c.about(c.Args[operand], b.truthOf(c.Args[operand], c.env, c.when.from))
	return c, c.value != open && b.holds(c)
}

func (b *blamer) follow(c claim) {
	if len(b.reasons) >= maxReasons {
		return
	}
	if _, met := b.scopes[c.Expr]; !met {
		b.scopes[c.Expr] = c.env
	}
	causes, premises := b.causes(c)
	if len(causes) == 0 {
		b.add(c, culprit)
	}
	for _, cause := range causes {
		b.follow(cause)
	}
	for _, premise := range premises {
		b.add(premise, condition)
	}
}

// causes are smaller claims that imply c. Its premises do so with them, but are not followed further.
func (b *blamer) causes(c claim) (causes, premises []claim) {
	if b.ctx.Err() != nil {
		return nil, nil
	}
	switch c.Op {
	case model.Not:
		if c.Args[0].Span != c.Span { // as it is in `a not in b`
			causes = []claim{c.about(c.Args[0], -c.value)}
		}
	case model.And, model.Or:
		causes = b.ofJunction(c)
	case model.Implies:
		if c.value == no {
			return []claim{c.about(c.Args[1], no)}, []claim{c.about(c.Args[0], yes)}
		}
		causes = b.firstThatHolds(c.about(c.Args[0], no), c.about(c.Args[1], yes))
	case model.Iff:
		if left, steady := b.observe(c, 0); steady {
			causes = []claim{left, c.about(c.Args[1], left.value*c.value)}
		}
	case model.IfElse:
		if test, steady := b.observe(c, 0); steady {
			return []claim{c.about(branch(c.Expr, test.value), c.value)}, []claim{test}
		}
	case model.ForAll, model.ForSome, model.ForNo:
		causes = b.ofQuantifier(c)
	case model.ForLone, model.ForOne:
		causes = b.ofRivals(c)
	case model.Call, model.Let, model.VarRef:
		causes = b.ofDefinition(c)
	case model.After, model.Before:
		causes = b.ofNeighbour(c)
	case model.Always, model.Eventually, model.Historically, model.Once:
		causes = b.ofUnary(c)
	case model.Until, model.Releases, model.Since, model.Triggered:
		causes = b.ofBinary(c)
	}
	return causes, nil
}

// branch is the one that an if-else takes when its condition has a value.
func branch(e *model.Expr, condition truth) *model.Expr {
	if condition == yes {
		return e.Args[1]
	}
	return e.Args[2]
}

func (b *blamer) firstThatHolds(claims ...claim) []claim {
	if i := slices.IndexFunc(claims, b.holds); i >= 0 {
		return claims[i : i+1]
	}
	return nil
}

func (b *blamer) ofJunction(c claim) (causes []claim) {
	for _, arg := range c.Args {
		causes = append(causes, c.about(arg, c.value))
	}
	if c.value == decisive(c.Op) {
		return b.firstThatHolds(causes...)
	}
	return causes
}

func (b *blamer) ofDefinition(c claim) []claim {
	if c.Op == model.Call {
		if !recast.CallsUser(b.model, c.Expr) {
			return nil
		}
		c.calls = append(slices.Clip(c.calls), c.Expr)
	}
	if body, inner := b.enter(c.Expr, c.env); body != nil {
		return []claim{c.about(body, c.value).within(inner)}
	}
	return nil
}

func (b *blamer) ofQuantifier(c claim) (causes []claim) {
	body := c.about(c.Args[0], c.value)
	if c.Op == model.ForNo {
		body.value = -c.value
	}
	if body.value == decisive(c.Op) {
		b.bindings(c.Expr, c.env, c.when.from, func(inner *eval.Env) bool {
			if b.holds(body.within(inner)) && b.staysInBounds(c, inner) {
				causes = []claim{body.within(inner)}
			}
			return causes == nil
		})
		return causes
	}
	// Every binding is to blame. They are followed if they are few, and the same throughout.
	few := c.when.all(func(at int) bool {
		count := 0
		complete := b.bindings(c.Expr, c.env, at, func(inner *eval.Env) bool {
			if count++; at == c.when.from {
				causes = append(causes, body.within(inner))
			}
			return count <= maxCases
		})
		return complete && count <= maxCases && count == len(causes)
	})
	if !few || slices.ContainsFunc(causes, func(cause claim) bool { return !b.staysInBounds(c, cause.env) }) {
		return nil
	}
	return causes
}

// staysInBounds reports whether a binding that a quantifier has at first is one of its own while c lasts.
func (b *blamer) staysInBounds(c claim, binding *eval.Env) bool {
	return stretch{from: c.when.from + 1, to: c.when.to}.all(func(at int) (found bool) {
		b.bindings(c.Expr, c.env, at, func(other *eval.Env) bool {
			found = sameBinding(c.Decls, binding, other)
			return !found
		})
		return found
	})
}

func sameBinding(decls []*model.Decl, this, that *eval.Env) bool {
	return !slices.ContainsFunc(tree.Variables(decls), func(v *model.Var) bool {
		mine, _ := this.Lookup(v)
		theirs, _ := that.Lookup(v)
		return !mine.Equal(theirs)
	})
}

// ofRivals finds two sets or relations where there may be only one. Atoms can be read off the instance.
func (b *blamer) ofRivals(c claim) (causes []claim) {
	overSets := func(decl *model.Decl) bool { return decl.Mult != ast.MultOne || decl.Bound.Type.Arity() > 1 }
	if c.value != no || !slices.ContainsFunc(c.Decls, overSets) {
		return nil
	}
	b.bindings(c.Expr, c.env, c.when.from, func(inner *eval.Env) bool {
		body := c.about(c.Args[0], yes).within(inner)
		if (causes == nil || !sameBinding(c.Decls, causes[0].env, inner)) && b.holds(body) && b.staysInBounds(c, inner) {
			causes = append(causes, body)
		}
		return len(causes) < 2
	})
	if len(causes) < 2 {
		return nil
	}
	return causes
}

func direction(op model.Op) int {
	if op.IsPast() {
		return -1
	}
	return 1
}

func (b *blamer) ofNeighbour(c claim) []claim {
	c.when.from += direction(c.Op)
	c.when.to += direction(c.Op)
	if c.when.from < 0 {
		return nil
	}
	return []claim{c.about(c.Args[0], c.value)}
}

// ahead is all that the operator of c can see from a position.
func (b *blamer) ahead(c claim, from int) stretch {
	if c.Op.IsPast() {
		return stretch{to: from}
	}
	return stretch{from: from, to: b.horizon(c.Expr, c.env, from), endless: true}
}

// nearest finds where the operator of c, looking from a position, first sees an operand have a value.
func (b *blamer) nearest(c claim, from int, operand *model.Expr, value truth) (position int, found bool) {
	seen := b.ahead(c, from)
	for at := from; seen.from <= at && at <= seen.to; at += direction(c.Op) {
		if b.truthOf(operand, c.env, at) == value {
			return at, true
		}
	}
	return 0, false
}

func (b *blamer) ofUnary(c claim) []claim {
	body := c.about(c.Args[0], c.value)
	switch {
	case c.value != decisive(c.Op) && c.Op.IsPast():
		return []claim{body.during(stretch{to: c.when.to, endless: c.when.endless})}
	case c.value != decisive(c.Op):
		return []claim{body.during(b.ahead(c, c.when.from))}
	}
	from := c.when.to
	if c.Op.IsPast() {
		from = c.when.from
	} else if c.when.endless {
		from = c.when.to + 1 - b.period()
	}
	at, found := b.nearest(c, from, body.Expr, c.value)
	if !found {
		return nil
	}
	return []claim{body.during(stretch{from: at, to: at, recurs: c.when.endless && !c.Op.IsPast()})}
}

// ofBinary treats each operator as `path until goal`, forwards or backwards, or as the dual of that.
func (b *blamer) ofBinary(c claim) []claim {
	from, path, goal := c.when.from, c.about(c.Args[0], c.value), c.about(c.Args[1], c.value)
	if c.when.to != from || c.when.endless {
		return nil
	}
	between := func(end int) stretch { return stretch{from: min(from, end), to: max(from, end)} }
	if c.value == decisive(c.Op) {
		at, found := b.nearest(c, from, goal.Expr, c.value)
		switch {
		case !found:
			return nil
		case at == from:
			return []claim{goal}
		}
		return []claim{goal.during(moment(at)), path.during(between(at - direction(c.Op)))}
	}
	if at, found := b.nearest(c, from, path.Expr, c.value); found {
		return []claim{path.during(moment(at)), goal.during(between(at))}
	}
	return b.firstThatHolds(goal.during(b.ahead(c, from)))
}

func (b *blamer) add(c claim, r role) {
	if c.Span.File == nil {
		return
	}
	if r == culprit && c.Op == model.Call && len(c.Args) == 0 {
		r = builtIn
	}
	reason := Reason{Note: source.Note{Span: c.Span, Message: b.sentence(c, r)}, State: b.stateShowing(c), role: r}
	for _, call := range c.calls {
		reason.Calls = append(reason.Calls, source.Note{Span: call.Span, Message: "through the call " + quote(call.Span)})
	}
	known := func(other Reason) bool { return other.Note == reason.Note }
	if len(b.reasons) < maxReasons && !slices.ContainsFunc(b.reasons, known) {
		b.reasons = append(b.reasons, reason)
	}
}

// stateShowing is the state in which to see a claim. Where a formula names its states itself, that is
// the latest one that a variable of it stands for.
func (b *blamer) stateShowing(c claim) int {
	if b.hasCurrentState() {
		return b.stateAt(c.when.from)
	}
	state := -1
	for _, v := range tree.Free(c.Expr) {
		if b.line == nil || v.Type.Arity() != 1 {
			continue
		}
		if value, ok := b.value(tree.VarRef(v), c.env, 0); ok && len(value.Tuples) == 1 {
			state = max(state, slices.Index(b.line.Atoms, value.Tuples[0][0]))
		}
	}
	return state
}
