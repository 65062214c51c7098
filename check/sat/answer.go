package sat

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
)

// The exit codes of a DIMACS solver. Some exit with 0 whatever they find.
const (
	exitSat   = 10
	exitUnsat = 20
)

var errNoModel = errors.New("says satisfiable but gives no model")

// An answer is what an external program found.
type answer struct {
	status Status
	model  model
}

// A lineKind is what the words so far make of a line of output.
type lineKind uint8

const (
	freshLine lineKind = iota
	statusLine
	valueLine
	otherLine
)

// maxWord is longer than any word that means something in an answer.
const maxWord = 32

// An answerReader parses a program's output as it is written, so that no
// amount of it costs memory.
type answerReader struct {
	answer
	hasModel   bool
	bareValues bool // values come without a "v", as in a result file
	line       lineKind
	word       []byte
	err        error
}

func newAnswerReader(variables int) *answerReader {
	return &answerReader{answer: answer{model: make(model, variables+1)}}
}

func (r *answerReader) Write(text []byte) (int, error) {
	for _, b := range text {
		if b > ' ' {
			if len(r.word) < maxWord {
				r.word = append(r.word, b)
			}
			continue
		}
		r.endWord()
		if b == '\n' || b == '\r' {
			r.line = freshLine
		}
	}
	return len(text), nil
}

func (r *answerReader) endWord() {
	if len(r.word) == 0 {
		return
	}
	word := string(r.word)
	r.word = r.word[:0]
	switch {
	case r.line == otherLine:
	case r.line == valueLine:
		r.readValue(word)
	case r.line == freshLine && word == "s":
		r.line = statusLine
	case r.line == freshLine && word == "v":
		r.line = valueLine
	case r.line == freshLine && r.bareValues && (word[0] == '-' || '0' <= word[0] && word[0] <= '9'):
		r.line = valueLine
		r.readValue(word)
	default:
		r.readStatus(word)
		r.line = otherLine
	}
}

func (r *answerReader) readStatus(word string) {
	// On standard output, a line of statistics might start with a short form.
	short := r.bareValues || r.line == statusLine
	var status Status
	switch {
	case word == "SATISFIABLE", short && word == "SAT":
		status = Sat
	case word == "UNSATISFIABLE", short && word == "UNSAT":
		status = Unsat
	default:
		return
	}
	if r.status != Unknown && r.status != status {
		r.err = errors.New("says both satisfiable and unsatisfiable")
	}
	r.status = status
}

func (r *answerReader) readValue(word string) {
	l, err := strconv.Atoi(word)
	if err != nil || l >= len(r.model) || l <= -len(r.model) {
		r.err = fmt.Errorf("gives a model with %q, which is not a literal of the formula", word)
		return
	}
	r.hasModel = true
	if l > 0 {
		r.model[l] = true
	}
}

// readResultFile reads the file that MiniSat and Glucose answer in. If it is
// missing or cut short, finish says what the answer lacks.
func (r *answerReader) readResultFile(path string) {
	r.endWord()
	r.line, r.bareValues = freshLine, true
	if file, err := os.Open(path); err == nil {
		_, _ = io.Copy(r, file)
		_ = file.Close()
	}
}

// finish returns the answer, if it fits the exit code and the formula.
func (r *answerReader) finish(exitCode int, f *CNF) (answer, error) {
	r.endWord()
	switch {
	case r.err != nil:
		return answer{}, r.err
	case r.status == Unknown:
		return answer{}, fmt.Errorf("gave no answer (exit status %d)", exitCode)
	case r.status == Sat && exitCode == exitUnsat, r.status == Unsat && exitCode == exitSat:
		return answer{}, fmt.Errorf("says %v but exits with status %d, which means the opposite", r.status, exitCode)
	case r.status == Unsat:
		return answer{status: Unsat}, nil
	}
	if clause := f.firstFalsified(r.model); clause != 0 {
		if !r.hasModel {
			return answer{}, errNoModel
		}
		return answer{}, fmt.Errorf("gives a model that does not satisfy clause %d", clause)
	}
	return answer{Sat, f.mentionedPart(r.model)}, nil
}
