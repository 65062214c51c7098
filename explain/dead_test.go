package explain

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"temper/check"
	"temper/explain/internal/action"
)

func TestEachEventTakesItsOwnStep(t *testing.T) {
	for _, text := range []string{
		lightSteps + "run {}",
		lightTrace + "run {} for 4 State",
		lightOrdering + "check { traces implies no State } for 4 State",
		"open trace[State] " + colours + "sig State { shows: Colour } pred turn[from, to: Colour] { shows = from and X shows = to } " +
			"fact { shows = Red and G (turn[Red, Green] or turn[Green, Amber] or turn[Amber, Green]) } run {} for 3 State",
	} {
		m := load(t, text)
		events := action.List(m, m.Commands[0])
		if len(events) != 1 || len(events[0].Uses) != 3 || events[0].Excused {
			t.Fatalf("%s\nhas the events %+v", text, events)
		}
		for i, use := range events[0].Uses {
			for state := action.AnyState; state < 3; state++ {
				r := check.Decide(t.Context(), m, use.Run(m.Commands[0], state), check.Options{})
				if possible := state == i || state == action.AnyState; (r.Outcome == check.Sat) != possible {
					t.Errorf("%s\n%s from state %d is %s (%v)", text, use.Call.Span.Text(), state, r.Outcome, r.Err)
				}
			}
		}
	}
}

func TestDeadEvents(t *testing.T) {
	const door = `sig Key {} var sig Held in Key {}
pred take[k: Key] { k not in Held and Held' = Held + k }
pred swap[a, b: Key] { a in Held and b not in Held and Held' = Held - a + b }
pred drop[k: Key] { k in Held and no Held and Held' = Held - k }
pred rest { Held' = Held }
`
	const eventAtoms = `open util/ordering[Time] sig Time {} sig Key {} one sig D { held: Key -> Time }
abstract sig Event { pre, post: Time, k: Key }
sig Take extends Event {} { k not in D.held.pre and D.held.post = D.held.pre + k }
sig Drop extends Event {} { k in D.held.pre and no D.held.pre and D.held.post = D.held.pre - k }
fact { no D.held.first and all t: Time - last | one e: Event | e.pre = t and e.post = t.next }
`
	const safe = "\ncheck { always Held in Key }"
	for name, test := range map[string]struct {
		model, fixed string
		want         []string
	}{
		"a guard that is never true": {door + "fact { no Held and always (rest or some k: Key | take[k] or drop[k]) }" + safe, "", []string{"drop"}},
		"a scope that is too small": {
			door + "fact { no Held and always (rest or some a, b: Key | take[a] or swap[a, b]) }" + safe + " for 1", "check { always Held in Key } for 1 but 2 Key", []string{"swap"},
		},
		"an argument that changes by a past operator": {`sig N {} var sig On in N {}
pred grow[n: set N] { some n' - n }
pred stay { On' = On }
fact { no On and grow[{x: N | before some N}] and always (stay or some On' or some n: N | grow[n]) }
check { always On in N }`, "", nil},
		"an argument that is absent when the step is taken": {`var sig N {}
pred revive[n: N] { n not in N and n in N' }
pred stay { N' = N }
pred die { some N and no N' }
fact { some N and (all n: N | eventually revive[n]) and always (stay or die or no N or some n: N | revive[n]) }
check { always N in univ }`, "", nil},
		"an argument that equals a var signature": {`sig N {} var sig On in N {}
sig Same = On {}
pred grow[n: set N] { some n' - n }
pred stay { On' = On }
fact { no On and grow[Same] and always (stay or some On' or some n: N | grow[n]) }
check { always On in N }`, "", nil},
		"a step that only a changing argument can take": {`sig N {} var sig On in N {}
pred grow[n: set N] { some n' - n }
pred stay { On' = On }
fact { no On and grow[On] and always (stay or some On' or some n: N | grow[n]) }
check { always On in N }`, "", nil},
		"a changing argument that a function primes": {`sig N {} var sig On in N {}
fun added[m: set N]: set N { m' - m }
pred grow[n: set N] { some added[n] }
pred stay { On' = On }
fact { no On and grow[On] and always (stay or some On' or some n: N | grow[n]) }
check { always On in N }`, "", nil},
		"a changing argument that is primed by another name": {`sig N {} var sig On in N {}
pred grow[n: set N] { let m = n | some m' - m }
pred stay { On' = On }
fact { no On and grow[On] and always (stay or some On' or some n: N | grow[n]) }
check { always On in N }`, "", nil},
		"a changing argument that a let names": {`sig N {} var sig On in N {}
pred grow[n: set N] { some n' - n }
pred stay { On' = On }
fact { no On and (let o = On | grow[o]) and always (stay or some On' or some n: N | grow[n]) }
check { always On in N }`, "", nil},
		"a changing argument that a parameter passes on": {`sig N {} var sig On in N {}
pred grow[n: set N] { some n' - n }
pred begin[s: set N] { grow[s] }
pred stay { On' = On }
fact { no On and begin[On] and always (stay or some On' or some n: N | grow[n]) }
check { always On in N }`, "", nil},
		"in a premise": {
			door + "pred life { no Held and always (rest or some a, b: Key | swap[a, b]) }\ncheck { life implies always no Held }", "", []string{"swap"},
		},
		"a premise that forbids it": {
			door + "pred life { always (rest or some k: Key | take[k]) }\ncheck { life and (always no k: Key | take[k]) implies always Held = Held' }", "", nil,
		},
		"a premise that is fair to it": {
			door + "pred life { no Held and always (rest or some k: Key | drop[k]) }\n" +
				"check { life and always (some Held implies eventually some k: Key | drop[k]) implies always no Held }", "", []string{"drop"},
		},
		"a part of another event": {
			door + "pred idle { rest and some Key } fact { always (idle or (no univ and rest)) }" + safe, "", nil,
		},
		"a choice within a choice": {
			door + "pred lose { some k: Key | drop[k] or swap[k, k] } fact { always (rest or lose) }" + safe, "", []string{"lose"},
		},
		"a call that is no alternative": {
			door + "fact { no Held and always (no Held implies some k: Key | take[k]) }\nfact { always (no Held or rest or (#Held = 3 and some k: Key | take[k])) }" + safe, "", nil,
		},
		"a call for the first step": {door + "fact { no Held and (some k: Key | take[k]) and always (no Held or rest or some k: Held | take[k]) }" + safe, "", nil},
		"a set of events": {
			door + "enum Event { Take, Drop, Rest } fun takes: Event -> Key { { e: Take, k: Key | take[k] } } fun drops: Event -> Key { { e: Drop, k: Key | drop[k] } }\n" +
				"fun events: set Event { (takes + drops).Key + { e: Rest | rest } } fact { always some events }" + safe, "", []string{"drop"},
		},
		"a set of tagged events": {
			door + "enum Event { Take, Drop } fact { always some Take -> { k: Key | take[k] } + Drop -> { k: Key | drop[k] } + Take -> { k: Key | rest } }" + safe, "", []string{"drop"},
		},
		"a set that offers no choice": {door + "fact { always (no univ implies one { k: Key | drop[k] }) }" + safe, "", nil},
		"a call that a let names": {
			door + "fact { no Held and (some k: Key | let t = take[k] | t) and always (no Held or rest or some k: Held | take[k]) }" + safe, "", nil,
		},
		"a call with a set": {
			door + "pred grab[k: Key] { no Held and Held' = k and #k > 1 } fact { grab[Key] and always (no Held or rest or some k: Key | grab[k]) }" + safe, "", nil,
		},
		"a call beyond the parameter's bound": {
			door + "pred grab[k: Held] { take[k] } fact { no Held and (some k: Key | grab[k]) and always (no Held or rest or some k: Held | grab[k]) }" + safe, "", nil,
		},
		"fairness in a predicate": {
			door + "pred fair[k: Key] { always (k in Held implies eventually drop[k]) }\n" +
				"fact { no Held and always (rest or some k: Key | drop[k]) and all k: Key | fair[k] }" + safe, "", []string{"drop"},
		},
		"a check that it never happens": {door + "fact { always (rest or some k: Key | drop[k]) } check { no Held implies always no k: Key | drop[k] }", "", nil},
		"a check of when it happens": {
			door + "fact { always (rest or some k: Key | drop[k]) } check { always (some Key implies no k: Key | drop[k]) }", "", []string{"drop"},
		},
		"a check that a kind has no atom": {eventAtoms + "check { no Drop }", "", nil},
		"an order that is not time": {
			"open util/ordering[Node] sig Node {} sig Edge { from, to: Node } sig Back extends Edge {} { gt[from, to] }\n" +
				"fact { all e: Edge | lt[e.from, e.to] } check { no iden & ~from.to }", "", nil,
		},
		"events that are atoms":     {eventAtoms + "check { D.held.Time in Key }", "", []string{"Drop"}},
		"a kind that is scoped out": {eventAtoms + "check { D.held.Time in Key } for 3 but 0 Drop", "", nil},
		"one of two calls":          {door + "fact { no Held and always (rest or take[none] or some k: Key | take[k]) }" + safe, "", nil},
		"a run":                     {door + "fact { no Held and always (rest or some k: Key | drop[k]) }\nrun { some Held } expect 0", "", nil},
	} {
		t.Run(name, func(t *testing.T) {
			x := questioned(t, solve(t, test.model, check.Unsat))
			wantLines(t, deadOf(x), test.want...)
			line, _ := mended(test.model, x.Warnings)
			wantLines(t, []string{line}, test.fixed)
		})
	}
}

func deadOf(x Explanation) (names []string) {
	for _, d := range x.Warnings {
		if d.Code == codeDeadEvent {
			names = append(names, d.Span.Text())
		}
	}
	return names
}

// Each model moves among four places. An event is dead just if a walk through the graph cannot reach it in time.
func TestDeadEventsAgreeWithAWalk(t *testing.T) {
	styles := []struct{ header, event, call, steps, scope string }{
		{"one sig M { var at: Place }", "pred e%d { M.at = P%d and M.at' = P%d }", "e%d", "M.at = P0 and always (M.at' = M.at or %s)", "%d steps"},
		{"sig S { at: Place }", "pred e%d { at = P%d and X at = P%d }", "e%d", "at = P0 and G ((let p = at | some q: p | X at = q) or %s)", "%d S"},
		{"sig S { at: Place }", "pred e%d[s, t: S] { s.at = P%d and t.at = P%d }", "e%d[s, t]", "first.at = P0 and all s: S, t: s.next | s.at = t.at or %s", "%d S"},
	}
	opens := []string{"", "open trace[S]\n", "open util/ordering[S]\n"}
	random, dead := rand.New(rand.NewPCG(3, 4)), 0
	for round := range 30 {
		style, states := styles[round%3], 2+random.IntN(3)
		text := opens[round%3] + "abstract sig Place {} one sig P0, P1, P2, P3 extends Place {}\n" + style.header + "\n"
		var calls, want []string
		var moves [][2]int
		for i := range 5 {
			from := random.IntN(4)
			moves = append(moves, [2]int{from, (from + 1 + random.IntN(3)) % 4})
			text += fmt.Sprintf(style.event+"\n", i, from, moves[i][1])
			calls = append(calls, fmt.Sprintf(style.call, i))
		}
		text += fmt.Sprintf("fact { "+style.steps+" }\ncheck { some Place } for "+style.scope, strings.Join(calls, " or "), states)
		for i := range moves {
			if !canTake(moves, i, []int{0}, states, round%3 != 2) {
				want, dead = append(want, fmt.Sprint("e", i)), dead+1
			}
		}
		q := patiently(t, solve(t, text, check.Unsat))
		var got []string
		for _, f := range q.deadEvents(nil) {
			got = append(got, f.Span.Text())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s\nhas the dead events %v, want %v", text, got, want)
		}
	}
	if dead < 30 || dead > 120 {
		t.Errorf("%d of 150 events are dead", dead)
	}
}

// canTake goes on with a walk. Where traces loop, the last step may go back to a place that it has passed.
func canTake(moves [][2]int, wanted int, walk []int, states int, loops bool) bool {
	for i, move := range moves {
		if move[0] != walk[len(walk)-1] {
			continue
		}
		if i == wanted && (len(walk) < states || loops && slices.Contains(walk, move[1])) ||
			len(walk) < states && canTake(moves, wanted, append(slices.Clip(walk), move[1]), states, loops) {
			return true
		}
	}
	return false
}
