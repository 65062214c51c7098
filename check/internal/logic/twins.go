package logic

import (
	"encoding/binary"
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// maxTwinSteps bounds the search for twins, which tries pairs of signatures.
const maxTwinSteps = 200_000

// Twins groups the `one` signatures that the requirements do not tell apart: swapping the names of any two in a group
// gives the same requirements, but for the order of operands. Those that extend a signature in ordered are left out.
func (l *Lowerer) Twins(ordered []*model.Sig) (groups [][]*model.Sig) {
	f := twinFinder{bits: map[*model.Sig]uint64{}, mentions: map[*Term]uint64{}, forms: map[termKey]int{}, plain: map[*Term]int{}}
	var candidates []*model.Sig
	siblings := map[*model.Sig]int{}
	for _, sig := range l.problem.Model.Sigs {
		if sig.Mult == ast.MultOne && !sig.Var && !sig.IsSubset() && len(sig.Fields)+len(sig.Children) == 0 && !slices.Contains(ordered, sig.Parent) {
			candidates = append(candidates, sig)
			siblings[sig.Parent]++
		}
	}
	if candidates = slices.DeleteFunc(candidates, func(sig *model.Sig) bool { return siblings[sig.Parent] < 2 }); len(candidates) == 0 {
		return nil
	}
	for i, sig := range candidates {
		f.bits[sig] = 1 << (i % 64)
	}
	f.list(l.Requirements)
	for _, sig := range candidates {
		if f.steps += len(groups); f.steps > maxTwinSteps {
			break
		}
		i := slices.IndexFunc(groups, func(group []*model.Sig) bool { return group[0].Parent == sig.Parent && f.swappable(group[0], sig) })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], sig)
	}
	return slices.DeleteFunc(groups, func(group []*model.Sig) bool { return len(group) < 2 })
}

// twinFinder numbers terms so that equal numbers mean equal values, with two names swapped or as they are.
type twinFinder struct {
	bits     map[*model.Sig]uint64 // of each candidate; several may share one
	mentions map[*Term]uint64
	forms    map[termKey]int
	plain    map[*Term]int
	steps    int

	requirements []Requirement // those that mention a candidate
	required     map[requiredForm]bool
}

type requiredForm struct {
	form   int
	always bool
}

// swap is two names to exchange, with the numbers of the terms that this changes. The zero value changes none.
type swap struct {
	a, b  *model.Sig
	bits  uint64
	forms map[*Term]int
}

func (f *twinFinder) list(requirements []Requirement) {
	f.required = map[requiredForm]bool{}
	for _, r := range requirements {
		if f.mentioned(r.Term) != 0 {
			f.requirements = append(f.requirements, r)
			f.required[requiredForm{f.form(r.Term, swap{}), r.Always}] = true
		}
	}
}

func (f *twinFinder) swappable(a, b *model.Sig) bool {
	s := swap{a, b, f.bits[a] | f.bits[b], map[*Term]int{}}
	return !slices.ContainsFunc(f.requirements, func(r Requirement) bool {
		f.steps++
		return f.steps > maxTwinSteps || !f.required[requiredForm{f.form(r.Term, s), r.Always}]
	})
}

func (f *twinFinder) mentioned(t *Term) uint64 {
	bits, known := f.mentions[t]
	if !known {
		bits = f.bits[t.Sig]
		for _, arg := range t.Args {
			bits |= f.mentioned(arg)
		}
		f.mentions[t] = bits
	}
	return bits
}

func (f *twinFinder) form(t *Term, s swap) int {
	bits := f.mentioned(t)
	if bits == 0 {
		return 2 * t.ID
	}
	if bits&s.bits == 0 {
		s = swap{forms: f.plain}
	}
	if form, known := s.forms[t]; known {
		return form
	}
	label := t.Label
	switch label.Sig {
	case nil:
	case s.a:
		label.Sig = s.b
	case s.b:
		label.Sig = s.a
	}
	operands := f.operands(nil, t, s)
	if slices.Contains([]Op{And, Iff, Equal, SameNumber, Union, Intersection}, t.Op) {
		slices.Sort(operands)
	}
	var spelt []byte
	for _, operand := range operands {
		spelt = binary.AppendUvarint(spelt, uint64(operand))
	}
	key := termKey{label, string(spelt)}
	if f.forms[key] == 0 {
		f.forms[key] = 2*len(f.forms) + 1
	}
	s.forms[t] = f.forms[key]
	return f.forms[key]
}

// operands flattens a union of unions, and an intersection of intersections, while the steps last.
func (f *twinFinder) operands(forms []int, t *Term, s swap) []int {
	for _, arg := range t.Args {
		if f.steps++; arg.Op == t.Op && (t.Op == Union || t.Op == Intersection) && f.steps <= maxTwinSteps {
			forms = f.operands(forms, arg, s)
		} else {
			forms = append(forms, f.form(arg, s))
		}
	}
	return forms
}
