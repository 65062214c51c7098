package cst

import (
	"slices"

	"temper/internal/source"
	"temper/syntax/internal/token"
)

const (
	lookahead   = 40 // how many tokens a mend is tried on
	quietTokens = 4  // how many must parse after an error before another is worth reporting
	mostMends   = 25 // in one paragraph; the rest of it is then dropped
	mostDeleted = 3
	mostFilled  = 6
)

// Repair turns a paragraph's tokens into a valid sequence, and reports what was wrong with them.
// Tokens that it supplies are marked Missing; end is the offset up to which they may lie.
func Repair(stream *token.Stream, tokens []token.Token, end int32) ([]token.Token, []source.Diagnostic) {
	r := repairer{Stream: stream, rest: tokens, end: end, stack: initial, calm: quietTokens}
	r.done = make([]token.Token, 0, len(tokens))
	for mends := 0; r.advance(); mends++ {
		if mends < mostMends && r.mendCall() {
			continue
		}
		m, found := r.bestMend()
		r.report(m)
		if mends > mostMends {
			return nil, r.diagnostics // not even dropping the rest has ended the paragraph
		}
		if !found || mends == mostMends {
			m = mend{deleted: len(r.rest), inserted: r.ending()}
		}
		r.apply(m)
	}
	return r.done, r.diagnostics
}

type repairer struct {
	*token.Stream
	done, rest  []token.Token
	end         int32
	stack       *stack
	calm        int // tokens read since the last error
	diagnostics []source.Diagnostic
}

// mend replaces the next tokens.
type mend struct {
	deleted  int
	inserted []token.Kind
}

// advance reads up to the next error, and reports whether there is one.
func (r *repairer) advance() bool {
	for ; len(r.rest) > 0; r.rest = r.rest[1:] {
		t := r.rest[0]
		if t.Damaged {
			r.calm = 0
		}
		next := r.stack.push(t.Kind)
		if next == nil {
			return true
		}
		r.stack, r.done = next, append(r.done, t)
		r.calm++
	}
	return !r.stack.accepts(token.End)
}

func (r *repairer) peek(i int) token.Token {
	if i < len(r.rest) {
		return r.rest[i]
	}
	return token.Token{Start: r.end, End: r.end, StartsLine: true}
}

// fillers are the tokens that lead to the end of any paragraph, if the first that fits is always taken.
var fillers = []token.Kind{
	token.RightBrace, token.RightParen, token.RightBracket, token.Name,
	token.Bar, token.LeftBrace, token.Colon, token.Equal, token.Number, token.Sig, token.Command, token.LeftBracket,
}

// completion finds at most limit fillers after which goal is valid.
func completion(s *stack, goal token.Kind, limit int) (kinds []token.Kind) {
	for !s.accepts(goal) {
		i := slices.IndexFunc(fillers, s.accepts)
		if i < 0 || len(kinds) == limit {
			return nil
		}
		s, kinds = s.push(fillers[i]), append(kinds, fillers[i])
	}
	return kinds
}

// ending is the fillers that end the paragraph. No token read needs more than a few.
func (r *repairer) ending() []token.Kind {
	return completion(r.stack, token.End, mostFilled*(len(r.done)+1))
}

// candidates lists the mends worth trying, the likeliest first.
func (r *repairer) candidates() (mends []mend) {
	next := r.peek(0)
	if next.Kind == token.End {
		return []mend{{inserted: r.ending()}}
	}
	if r.stack.accepts(token.End) {
		return []mend{{deleted: 1}, {inserted: []token.Kind{token.Comma}}, {inserted: []token.Kind{token.But}}, {inserted: []token.Kind{token.For}}}
	}
	rename := mend{deleted: 1, inserted: []token.Kind{token.Name}}
	if r.isKeyword(next) && !next.Kind.Infix() {
		mends = append(mends, rename)
	}
	if kinds := completion(r.stack, next.Kind, mostFilled); kinds != nil {
		mends = append(mends, mend{inserted: kinds})
	}
	for _, kind := range []token.Kind{token.Comma, token.Bar, token.Colon, token.LeftBrace} {
		mends = append(mends, mend{inserted: []token.Kind{kind}})
	}
	mends = append(mends, mend{deleted: 1}, rename)
	for _, kind := range []token.Kind{token.RightParen, token.RightBracket, token.RightBrace, token.Comma, token.Colon, token.Bar, token.And} {
		mends = append(mends, mend{deleted: 1, inserted: []token.Kind{kind}})
	}
	for n := 2; n <= min(mostDeleted, len(r.rest)); n++ {
		mends = append(mends, mend{deleted: n})
	}
	return mends
}

// bestMend picks the mend that lets parsing go on for longest. Between paragraphs, where stray
// text has nothing to hold on to, only one that cures all is good enough.
func (r *repairer) bestMend() (best mend, found bool) {
	best = mend{deleted: min(1, len(r.rest))}
	farthest := 0
	for _, m := range r.candidates() {
		if reach := r.reach(m); reach > farthest {
			best, farthest = m, reach
		}
	}
	return best, farthest == lookahead || !r.stack.accepts(token.End)
}

// reach is the index of the next error after a mend, at most lookahead, or 0 if the mend is no help.
func (r *repairer) reach(m mend) int {
	s := r.stack
	for _, kind := range m.inserted {
		s = s.push(kind)
	}
	for i := m.deleted; i < lookahead; i++ {
		kind := r.peek(i).Kind
		if s = s.push(kind); s == nil {
			if i == m.deleted {
				return 0
			}
			return i
		}
		if kind == token.End {
			break
		}
	}
	return lookahead
}

// apply makes a mend. A missing name fills the gap that it is missing from, so that a cursor
// anywhere in the gap is on it.
func (r *repairer) apply(m mend) {
	first := r.peek(0)
	at, gapEnd := first.Start, r.peek(m.deleted).Start
	if len(r.done) > 0 {
		at = r.done[len(r.done)-1].End
	}
	for _, kind := range m.inserted {
		t := token.Token{Kind: kind, Start: at, End: gapEnd, Missing: true}
		if kind == token.Name && m.deleted == 1 && r.isKeyword(first) {
			t = token.Token{Kind: kind, Start: first.Start, End: first.End, Damaged: true}
		}
		at = t.End
		r.stack, r.done = r.stack.push(kind), append(r.done, t)
	}
	r.rest, r.calm = r.rest[m.deleted:], 0
}

func (r *repairer) isKeyword(t token.Token) bool {
	return t.Kind != token.Name && t.Kind != token.Label && !t.Merged && token.IsWord(r.Text(t))
}
