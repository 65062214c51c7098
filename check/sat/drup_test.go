package sat

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A drupChecker checks proofs by plain unit propagation. It shares nothing with the solver.
type drupChecker struct {
	clauses [][]Lit // nil once deleted
	occurs  map[Lit][]int
	short   []int // the units and empty clauses
	byText  map[string][]int
	last    []Lit // the last lemma
}

func newChecker(clauses [][]Lit) *drupChecker {
	d := &drupChecker{occurs: map[Lit][]int{}, byText: map[string][]int{}}
	for _, clause := range clauses {
		d.add(clause)
	}
	return d
}

func asSet(clause []Lit) []Lit {
	set := append([]Lit{}, clause...)
	slices.Sort(set)
	return slices.Compact(set)
}

func (d *drupChecker) add(clause []Lit) {
	clause, id := asSet(clause), len(d.clauses)
	d.clauses = append(d.clauses, clause)
	text := fmt.Sprint(clause)
	d.byText[text] = append(d.byText[text], id)
	for _, l := range clause {
		d.occurs[l] = append(d.occurs[l], id)
	}
	if len(clause) < 2 {
		d.short = append(d.short, id)
	}
}

// follows reports whether negating lemma propagates to a conflict.
func (d *drupChecker) follows(lemma []Lit) bool {
	const bound = 1 << 10 // on the variables of the tests
	var holds [2 * bound]bool
	queue := slices.Clone(d.short)
	assign := func(l Lit) {
		holds[bound+l] = true
		queue = append(queue, d.occurs[-l]...)
	}
	for _, l := range lemma {
		if holds[bound+l] {
			return true
		}
		assign(-l)
	}
	for next := 0; next < len(queue); next++ {
		clause := d.clauses[queue[next]]
		open, unit := 0, Lit(0)
		for _, l := range clause {
			if !holds[bound-l] {
				open, unit = open+1, l
			}
		}
		if clause != nil && open == 0 {
			return true
		}
		if open == 1 && !holds[bound+unit] {
			assign(unit)
		}
	}
	return false
}

func (d *drupChecker) check(proof string) error {
	for line := range strings.Lines(proof) {
		text, deletion := strings.CutPrefix(line, "d ")
		clauses, err := parseClauses(text)
		if err != nil || len(clauses) != 1 {
			return fmt.Errorf("malformed line %q", line)
		}
		clause := asSet(clauses[0])
		switch key := fmt.Sprint(clause); {
		case deletion && len(d.byText[key]) == 0:
			return fmt.Errorf("deletion of the absent clause %v", clause)
		case deletion:
			d.clauses[d.byText[key][0]], d.byText[key] = nil, d.byText[key][1:]
		case !d.follows(clause):
			return fmt.Errorf("the lemma %v does not follow", clause)
		default:
			d.add(clause)
			d.last = clause
		}
	}
	return nil
}

// refutes checks a proof that ends in the negation of the failed assumptions.
func (d *drupChecker) refutes(proof string, failed []Lit) error {
	d.last = nil
	if err := d.check(proof); err != nil {
		return err
	}
	var negated []Lit
	for _, l := range failed {
		negated = append(negated, -l)
	}
	if d.last == nil || !slices.Equal(d.last, asSet(negated)) {
		return fmt.Errorf("the proof ends in %v, not in %v", d.last, negated)
	}
	return nil
}

// scanClauses reads DIMACS, and passes each clause to add.
func scanClauses(text string, add func(...Lit)) error {
	var clause []Lit
	for line := range strings.Lines(text) {
		if line[0] == 'c' || line[0] == 'p' {
			continue
		}
		for word := range strings.FieldsSeq(line) {
			l, err := strconv.Atoi(word)
			if err != nil {
				return err
			}
			if clause = append(clause, Lit(l)); l == 0 {
				add(clause[:len(clause)-1]...)
				clause = clause[:0]
			}
		}
	}
	return nil
}

func parseClauses(text string) (clauses [][]Lit, err error) {
	err = scanClauses(text, func(clause ...Lit) { clauses = append(clauses, slices.Clone(clause)) })
	return clauses, err
}

func TestCheckerTellsGoodProofsFromBad(t *testing.T) {
	square := [][]Lit{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}}
	if err := newChecker(square).refutes("1 0\nd 1 2 0\n0\n", nil); err != nil {
		t.Errorf("a good proof is rejected: %v", err)
	}
	for name, proof := range map[string]string{
		"no lines":           "",
		"a missing step":     "0\n",
		"no conclusion":      "1 0\n",
		"a baseless lemma":   "3 0\n1 0\n0\n",
		"a deleted premise":  "d 1 2 0\n1 0\n0\n",
		"an absent deletion": "d 1 3 0\n1 0\n0\n",
	} {
		if newChecker(square).refutes(proof, nil) == nil {
			t.Errorf("a proof with %s is accepted", name)
		}
	}
}
