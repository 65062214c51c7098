package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"temper/check"
	"temper/explain/internal/relax"
	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/rescope"
	"temper/internal/source"
)

// maxUnsureShown is the size beyond which a set that may not be minimal tells nothing.
const maxUnsureShown = 8

// conflictSearch narrows down what no instance satisfies together: first the formulas, then the
// declarations that those need, then the limits of the scope. Dropping a later kind only makes a conflict
// weaker, so what an earlier step has shown to be needed stays so.
type conflictSearch struct {
	*inquiry
	name        string // in the memory
	constraints *constraints
	relaxer     *relax.Relaxer
	unsure      bool // the solver left a question open

	formulas, declarations []int // those that are still in the conflict
}

func (q *inquiry) newConflictSearch(name string, goal *model.Expr) *conflictSearch {
	p := q.result.Problem
	s := &conflictSearch{inquiry: q, constraints: newConstraints(p, goal), relaxer: relax.New(p.Model, p.Command)}
	s.name = fmt.Sprint(name, len(s.constraints.list), len(s.relaxer.Declarations))
	s.formulas, s.declarations = indices(s.constraints.list, each), indices(s.relaxer.Declarations, each)
	return s
}

func (s *conflictSearch) problem(formulas, declarations []int, command *model.Command) (*model.Problem, error) {
	problem := s.constraints.only(formulas)
	if problem.Command = command; len(declarations) == len(s.relaxer.Declarations) {
		return problem, nil
	}
	return s.relaxer.Problem(problem, func(i int) bool { return slices.Contains(declarations, i) })
}

func (s *conflictSearch) conflicts(formulas, declarations []int) bool {
	outcome := s.ask(fmt.Sprint(s.name, formulas, declarations), func() (*model.Problem, error) {
		return s.problem(formulas, declarations, s.result.Problem.Command)
	})
	s.unsure = s.unsure || outcome != check.Sat && outcome != check.Unsat
	return outcome == check.Unsat
}

// narrowDeclarations drops exactness last, since without it an order is no longer a constant, and is slow.
func (s *conflictSearch) narrowDeclarations() {
	exact := indices(s.relaxer.Declarations, func(d relax.Declaration) bool { return d.Exact != nil })
	others := indices(s.relaxer.Declarations, func(d relax.Declaration) bool { return d.Exact == nil })
	beside := func(fixed []int) func([]int) bool {
		return func(kept []int) (conflicts bool) {
			s.within(0.5, func() { conflicts = s.conflicts(s.formulas, slices.Sorted(slices.Values(slices.Concat(fixed, kept)))) })
			return conflicts
		}
	}
	others = minimal(others, beside(exact))
	s.declarations = slices.Concat(others, minimal(exact, beside(others)))
}

// warning marks a conflict, given that all the constraints together are one.
func (s *conflictSearch) warning(code, opening string) source.Diagnostic {
	d := source.Diagnostic{Span: s.result.Problem.Command.Span, Severity: source.Warning, Code: code, Message: opening}
	s.formulas = minimal(s.formulas, func(kept []int) bool { return s.conflicts(kept, s.declarations) })
	if s.unsure && len(s.formulas) > maxUnsureShown {
		d.Message += "; the time ran out before the cause was found"
		return d
	}
	if !s.unsure {
		s.narrowDeclarations()
	}
	d.Related = s.constraints.notes(s.formulas)
	if s.unsure && (len(s.declarations) > maxUnsureShown || len(s.declarations) == len(s.relaxer.Declarations)) {
		d.Message += ": these constraints conflict, given the declarations and the scope, though the set may not be minimal"
		if d.Related = distinct(d.Related); len(d.Related) == 0 {
			d.Message = opening + ": the declarations and the scope alone rule out every instance"
		}
		return d
	}
	for _, i := range s.declarations {
		declaration := s.relaxer.Declarations[i]
		message := strings.TrimSpace(quote(declaration.Span) + " " + declaration.Demands)
		if declaration.Ordered != nil {
			message += ", so it has " + relax.Atoms(s.bounds().Sizes[declaration.Ordered].Size)
		}
		d.Related = append(d.Related, source.Note{Span: declaration.Span, Message: message})
	}
	var advice source.Diagnostic
	if !s.blameSpills(&advice) {
		s.within(0.5, func() { d.Related = append(d.Related, s.blameScope(&advice)...) })
	}
	d.Message += s.summary(len(d.Related)) + advice.Message
	d.Related, d.Fixes = distinct(append(d.Related, advice.Related...)), advice.Fixes
	return d
}

func (s *conflictSearch) summary(members int) (text string) {
	switch {
	case members == 0:
		return ": the types and the library's facts alone rule out every instance"
	case s.unsure:
		text = ": these constraints conflict, though the set may not be minimal"
	case members == 1:
		text = ": this constraint cannot hold in this scope, even by itself"
	default:
		text = ": these constraints conflict, and each is needed for that"
	}
	if s.constraints.goal == nil && slices.ContainsFunc(s.formulas, func(i int) bool { return s.constraints.list[i].steps }) {
		text += " (only infinite traces count, so every state needs a next step)"
	}
	return text
}

// distinct has each note once, and none that stands nowhere.
func distinct(notes []source.Note) (kept []source.Note) {
	for _, note := range notes {
		if note.Span.File != nil && !slices.Contains(kept, note) {
			kept = append(kept, note)
		}
	}
	return kept
}

// goal is what the conflict is about, besides the facts.
func (s *conflictSearch) goal() *model.Expr {
	if s.constraints.goal == nil {
		return tree.Constant(true)
	}
	return s.constraints.goal.Expr
}

// mended is the format of a clause that names a change which ends the conflict.
func (s *conflictSearch) mended() string {
	if s.constraints.goal == nil {
		return "with %s the facts have an instance"
	}
	return "with %s there is an instance"
}

// blameScope names the limits that the conflict needs, and advises a scope that has an instance.
func (s *conflictSearch) blameScope(advice *source.Diagnostic) (limits []source.Note) {
	room := s.newRoom(s.asking(s.goal()))
	core := trial{room, fmt.Sprint(s.name, s.formulas, s.declarations), func(command *model.Command) (*model.Problem, error) {
		return s.problem(s.formulas, s.declarations, command)
	}}
	whole := room.whole(s.name, s.goal())
	var exact []*model.Sig
	for _, i := range s.declarations {
		if sig := s.relaxer.Declarations[i].Exact; sig != nil {
			exact = append(exact, sig)
		}
		if sig := s.relaxer.Declarations[i].Ordered; sig != nil && advice.Message == "" {
			s.within(0.3, func() {
				if smaller := whole.smaller(sig); smaller != nil {
					s.offer(advice, "Lower the scope to ", s.mended(), room.bounds(smaller)...)
				}
			})
		}
	}
	for _, stride := range room.strides() {
		ample := room.raised(room.none(), stride, each)
		if core.at(ample) != check.Sat { // an exact scope that grows too may ask for just as much more
			ample = room.raised(room.none(), stride, func(limit relax.Limit) bool { return !slices.Contains(exact, limit.Sig) })
		}
		if core.at(ample) != check.Sat {
			continue
		}
		all := indices(room.limits, each)
		for _, i := range minimal(all, func(kept []int) bool {
			outcome := core.at(ample.only(indices(all, func(i int) bool { return !slices.Contains(kept, i) })))
			s.unsure = s.unsure || outcome == check.Timeout
			return outcome == check.Unsat
		}) {
			limits = append(limits, room.limits[i].Note)
		}
		if larger := whole.larger(core.least(ample)); larger != nil {
			*advice = source.Diagnostic{}
			s.offer(advice, raiseTitle, s.mended(), room.bounds(larger)...)
		}
		break
	}
	return limits
}

// blameSpills reports whether the conflict ends once `iden`, `*` or `univ` leave out the integers and other strangers.
func (s *conflictSearch) blameSpills(advice *source.Diagnostic) bool {
	core := s.constraints.only(s.formulas)
	m := core.Model
	spills := relax.Spills(m, tree.Formulas(core)[:1+len(core.Facts)]...)
	mends := func(name string, problem *model.Problem, some []int) bool {
		var trimmed []relax.Spill
		for _, i := range some {
			trimmed = append(trimmed, spills[i])
		}
		return len(some) > 0 && s.ask(fmt.Sprint(s.name, s.formulas, name, len(spills), some), func() (*model.Problem, error) { return relax.Trimmed(problem, trimmed), nil }) == check.Sat
	}
	if rescope.Width(core.Command) == 0 || !mends("trimmed", core, indices(spills, each)) {
		return false
	}
	culprits := minimal(indices(spills, each), func(some []int) bool { return mends("trimmed", core, some) })
	fix := source.Fix{Title: "Leave out the atoms of other types"}
	for _, i := range culprits {
		message := quote(spills[i].Span) + " pairs every atom with itself, the integers too"
		if spills[i].Op == model.SigRef {
			message = "`univ` holds the integers too"
		}
		advice.Message = cmp.Or(advice.Message, "; the cause is that "+message)
		advice.Related, fix.Edits = append(advice.Related, source.Note{Span: spills[i].Span, Message: message}), append(fix.Edits, spills[i].Edit(m))
	}
	elsewhere := func(e source.Edit) bool { return e.Span.File != m.Root.Syntax.Source }
	if !slices.ContainsFunc(fix.Edits, elsewhere) && mends("all trimmed", s.asking(s.goal()), culprits) {
		var trimmed []string
		for _, edit := range fix.Edits {
			trimmed = append(trimmed, "`"+strings.Join(strings.Fields(edit.Text), " ")+"`")
		}
		advice.Message += "; " + fmt.Sprintf(s.mended(), strings.Join(trimmed, " and "))
		advice.Fixes = []source.Fix{fix}
	}
	return true
}
