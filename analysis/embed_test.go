package analysis

import (
	"testing"

	"temper/internal/model"
)

const (
	mail   = "open trace[State]\nsig State {}\nsig Letter {}\nsig Box { mail: Letter -> State, lit: set State, owner: Box }\n"
	global = "open trace[State]\nsig Job {}\nsig State { queue: set Job, after_: Job -> Job }\n"
)

var paperRules = []rule{
	{mail + "fact { all b: Box | G (some b.mail implies F (b in lit)) }", ""},
	{global + "fact { G (lone queue and some queue.after_) }", ""},
	{mail + "pred has[b: Box, l: Letter] { l in b.mail } pred any { has[Box, Letter] } fact { F any }", ""},
	{mail + "pred has[b: Box, l: Letter] { l in b.mail } fact { has[Box, Letter] }", "needs-state has[Box, Letter]"},
	{mail + "pred has[b: Box, l: Letter] { l in b.mail } run has", "needs-state has"},
	{mail + "pred has[l: Letter] { l in Box.mail and some typo } fact { G has[Letter] }", "unknown-name typo"},
	{mail + "pred at[s: State] { some Box.mail.s } fact { G at[first] }", ""},
	{mail + "pred soon[ls: set Letter] { F some ls } fact { soon[Box.mail] }", ""},
	{mail + "let forever[p] { G p } fact { forever[Box.mail in Letter] }", ""},
	{mail + "fact { all s: State | G some Box.mail.s }", "state-joined Box.mail.s"},
	{mail + "fact { G Box in lit.first }", "state-joined lit.first"},
	{global + "fact { all s: State | G (s.queue in Job and some s.next.after_) }", "state-joined s.queue; state-joined s.next.after_"},
	{mail + "fact { no Box.mail }", "unchosen-state mail"},
	{mail + "pred idle { no Box.mail } fact { idle } run idle", "unchosen-state idle; unchosen-state idle"},
	{mail + "fact { no Box.mail.first } fact { some owner }", ""},
	{mail + "sig Z { likes: set Letter } fact { G p } pred p { some likes.(Box.mail) }", ""},
	{mail + "sig Z { f = p } fun p: set Letter { Box.mail }", "needs-state p"},
	{mail + "pred leaves[b: Box, l: b.mail] { F l not in b.mail } run leaves fact { all b: Box, l: b.mail | leaves[b, l] }", ""},
	{mail + "fun held[b: Box]: set b.mail { b.mail } pred any { some held[Box] } fact { F any }", "declared-state b.mail"},
	{mail + "fun held[b: Box]: set b.mail { b.mail } pred at[s: State] { some held[Box].s } fact { F at[first] }", ""},
	{mail + "pred any { some ~lit } fact { F any }", "unchosen-state any"},
	{mail + "var sig V {} fact { G some V }", "mixed-time G"},
	{mail + "fact { G always some Box }", "mixed-time G; static-operand always some Box"},
	{"open trace[A] as a\nopen trace[B] as b\nsig A, B {}\nfact { G F some A }", "unusable-trace G"},
	{"sig State {} sig B { m: B -> State }\nfact { all b: B | G (b in b.m) }\nfact { F (some B) }", "missing-trace G"},
	{"sig A {} fact { G(some A implies F(no A)) }", "missing-trace G"},
	{"sig A {} fact { (some A) U (no A) }", "missing-trace U"},
	{"sig R { F: R } fact { some R.F and some X }", "unknown-name X"},
}

func TestPaperRules(t *testing.T) { checkRules(t, paperRules) }

func TestIdioms(t *testing.T) {
	m := valid(t, "open trace[State]\nsig State { now: set A, prior: State }\nsig A { on: set State, fixed: A, backwards: State -> A }")
	want := map[string]model.Idiom{"now": model.GlobalState, "prior": model.GlobalState, "on": model.LocalState}
	for _, sig := range m.Sigs {
		for _, field := range sig.Fields {
			if field.Idiom != want[field.Name] {
				t.Errorf("%s has idiom %d", field.Name, field.Idiom)
			}
		}
	}
	if m.Trace.State.Name != "State" || !m.Trace.State.Exact {
		t.Errorf("the state is %+v", m.Trace.State)
	}
}

func TestVariants(t *testing.T) {
	m := valid(t, mail+`
		pred idle { no Box.mail }
		pred quiet { idle }
		pred has[l: Letter] { l in Box.mail }
		pred hasAll { has[Letter] }
		pred fixed { some owner }
		pred at[s: State] { idle }
		pred initially { no Box.mail.first }
		pred live { F idle }
		pred relay { live }
		fact Plain { quiet and initially }
		assert Temporal { relay and quiet and fixed and at[first] }
		check Temporal
		run relay
		run fixed`)
	const plain, both, implicit = "plain", "both", "implicit"
	for name, want := range map[string]string{
		"idle": both, "quiet": both, "has": implicit, "hasAll": implicit, "fixed": plain,
		"at": plain, "initially": plain, "live": implicit, "relay": implicit,
	} {
		f, got := named(t, m.Root.Funcs, name), plain
		if f.Implicit {
			got = implicit
		} else if f.Stateless != nil && f.Stateless.Implicit {
			got = both
		}
		if got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
	statelessReads := func(e *model.Expr) (n int) {
		model.Reach(func(e *model.Expr) {
			if e.IsStatelessRead() {
				n++
			}
		}, e)
		return n
	}
	fact, assertion := named(t, m.Root.Facts, "Plain"), m.Root.Asserts[0]
	if fact.Embedded || statelessReads(fact.Body) != 0 || !assertion.Embedded || statelessReads(assertion.Body) != 1 {
		t.Errorf("stateless reads: %d in the fact, %d in the assertion", statelessReads(fact.Body), statelessReads(assertion.Body))
	}
	if !m.Commands[0].Embedded || !m.Commands[1].Embedded || m.Commands[2].Embedded {
		t.Error("a command is not embedded as its target is")
	}
	for _, ref := range m.References {
		if f, ok := ref.Object.(*model.Func); ok && f != named(t, f.Module.Funcs, f.Name) {
			t.Errorf("a reference to %s points at its variant", f.Name)
		}
	}
}
