package explain

import (
	"sync"

	"temper/check"
)

// Memory keeps the solver's answers to the questions about one verdict. It holds no positions, so it
// outlasts an edit that leaves the command's fingerprint alone. The zero value is empty.
type Memory struct {
	mu      sync.Mutex
	answers map[string]answer
	sealed  bool // an inquiry has had its full time, so what it left open stays open
}

// answer is what became of a question.
type answer struct {
	outcome check.Outcome
	wraps   bool  // no instance was found but by overflow
	exact   bool  // the evaluator has shown that the instance needs none
	places  []int // what overflows at the command's own width, among width.Places
}

var unanswered = answer{outcome: check.Timeout}

func (m *Memory) seal() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.sealed = true
}

func (m *Memory) recall(question string) (a answer, known bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if a, known = m.answers[question]; !known {
		return unanswered, m.sealed
	}
	return a, true
}

func (m *Memory) record(question string, a answer) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.answers == nil {
		m.answers = map[string]answer{}
	}
	m.answers[question] = a
}
