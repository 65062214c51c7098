package explain

import (
	"context"
	"sync"

	"temper/check"
	"temper/internal/model"
)

// Memory keeps the solver's answers to the questions about one verdict. It holds no positions, so it
// outlasts an edit that leaves the command's fingerprint alone. The zero value is empty.
type Memory struct {
	mu       sync.Mutex
	outcomes map[string]check.Outcome
	sealed   bool // an inquiry has had its full time, so what it left open stays open
}

func (m *Memory) seal() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.sealed = true
}

func (m *Memory) recall(question string) (outcome check.Outcome, known bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if outcome, known = m.outcomes[question]; !known {
		return check.Timeout, m.sealed
	}
	return outcome, true
}

func (m *Memory) record(question string, outcome check.Outcome) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.outcomes == nil {
		m.outcomes = map[string]check.Outcome{}
	}
	m.outcomes[question] = outcome
}

// inquiry puts further questions to the solver, in the scope of a command that had no answer.
type inquiry struct {
	ctx     context.Context
	result  check.Result
	options check.Options
	memory  *Memory
}

// ask decides whether facts and goal can hold together. The question names them in the memory.
func (q *inquiry) ask(question string, facts []model.Constraint, goal *model.Expr) check.Outcome {
	outcome, known := q.memory.recall(question)
	if known || q.ctx.Err() != nil {
		return outcome
	}
	problem := *q.result.Problem
	problem.Facts, problem.Goal = facts, goal
	if outcome = check.DecideProblem(q.ctx, &problem, q.options).Outcome; outcome != check.Timeout {
		q.memory.record(question, outcome)
	}
	return outcome
}

// withinScope names the bound, as a headline does.
func (q *inquiry) withinScope() string { return "within " + ScopeText(q.result.Scope) }
