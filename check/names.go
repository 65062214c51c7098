package check

import (
	"temper/internal/instance"
	"temper/internal/model"
)

// Public names for what a Result holds. Pass them on as they are, since their fields may change from
// release to release; report.ViewOf gives an instance in a form that stays.
type (
	// Instance is an example or a counterexample.
	Instance = instance.Instance
	// Problem is what a command asks of the checker.
	Problem = model.Problem
)
