package sat

import (
	"fmt"
	"io"
	"strconv"
)

// A CNF collects clauses to write them as DIMACS. The zero value is empty.
type CNF struct {
	lits      []Lit // each clause ends in 0
	variables int
	clauses   int
}

// Add adds a copy of a clause.
func (f *CNF) Add(clause ...Lit) {
	for _, l := range clause {
		f.variables = max(f.variables, l.variable())
	}
	f.lits = append(append(f.lits, clause...), 0)
	f.clauses++
}

// WriteTo writes the clauses in DIMACS format.
func (f *CNF) WriteTo(w io.Writer) (int64, error) {
	const chunk = 1 << 16
	var written int64
	text := fmt.Appendf(nil, "p cnf %d %d\n", f.variables, f.clauses)
	for _, l := range f.lits {
		if len(text) >= chunk {
			n, err := w.Write(text)
			if written += int64(n); err != nil {
				return written, err
			}
			text = text[:0]
		}
		text = appendDIMACS(text, l)
	}
	n, err := w.Write(text)
	return written + int64(n), err
}

// appendDIMACS appends a literal, or for 0 the end of a clause.
func appendDIMACS(text []byte, l Lit) []byte {
	if l == 0 {
		return append(text, "0\n"...)
	}
	return append(strconv.AppendInt(text, int64(l), 10), ' ')
}

// firstFalsified returns the number, from 1, of the first clause that m does
// not satisfy, or 0 if it satisfies all.
func (f *CNF) firstFalsified(m model) int {
	number, satisfied := 1, false
	for _, l := range f.lits {
		switch {
		case l != 0:
			satisfied = satisfied || m.value(l)
		case !satisfied:
			return number
		default:
			number, satisfied = number+1, false
		}
	}
	return 0
}

// mentionedPart returns m with the variables that are in no clause made false.
func (f *CNF) mentionedPart(m model) model {
	part := make(model, len(m))
	for _, l := range f.lits {
		if l != 0 {
			part[l.variable()] = m[l.variable()]
		}
	}
	return part
}
