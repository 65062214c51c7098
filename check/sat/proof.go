package sat

import (
	"fmt"
	"io"
)

// A proof writes DRUP. A nil proof writes nothing. Only learnt clauses are
// ever deleted from it, since the others may be restored.
type proof struct {
	writer    io.Writer
	text      []byte
	deletions []byte
	err       error
}

func appendLine(text []byte, lits []lit) []byte {
	for _, l := range lits {
		text = appendDIMACS(text, l.dimacs())
	}
	return appendDIMACS(text, 0)
}

func (p *proof) add(lits []lit) {
	if p == nil {
		return
	}
	if p.text = appendLine(p.text, lits); len(p.text) >= 1<<16 {
		p.write()
	}
}

// deleteLater holds a deletion back for as long as the clause may propagate.
func (p *proof) deleteLater(lits []lit) {
	if p != nil {
		p.deletions = appendLine(append(p.deletions, "d "...), lits)
	}
}

// commitDeletions writes the deletions, after the units that may rest on them.
func (p *proof) commitDeletions(units []lit) {
	if p == nil {
		return
	}
	for i := range units {
		p.add(units[i : i+1])
	}
	p.text, p.deletions = append(p.text, p.deletions...), p.deletions[:0]
}

// conclude adds the clause that negates the failed assumptions.
func (p *proof) conclude(failed []Lit) {
	if p == nil {
		return
	}
	for _, l := range failed {
		p.text = appendDIMACS(p.text, -l)
	}
	p.text = appendDIMACS(p.text, 0)
}

func (p *proof) write() {
	if p.err == nil {
		_, p.err = p.writer.Write(p.text)
	}
	p.text = p.text[:0]
}

// flush writes what is buffered, and returns the first error of any write.
func (p *proof) flush() error {
	if p == nil {
		return nil
	}
	if p.write(); p.err != nil {
		return fmt.Errorf("cannot write the proof: %w", p.err)
	}
	return nil
}
