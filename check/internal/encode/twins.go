package encode

import (
	"slices"

	"temper/check/internal/logic"
	"temper/internal/model"
)

// findTwins makes a class of the atoms of `one` signatures that the problem treats alike.
func (e *Encoder) findTwins() {
	var enums []*model.Sig
	for _, order := range e.problem.Model.EnumOrders() {
		enums = append(enums, order.Enum)
	}
	e.twins, e.withTwin = map[*model.Sig]bool{}, map[*logic.Term]bool{}
	for _, group := range e.lowered.Twins(enums) {
		var class []int
		for _, sig := range group {
			e.twins[sig], class = true, append(class, e.universe.Certain[sig][0])
		}
		e.universe.Classes = append(e.universe.Classes, class)
	}
}

func (e *Encoder) mentionsTwin(t *logic.Term) bool {
	mentions, known := e.withTwin[t]
	if !known && len(e.twins) > 0 {
		mentions = e.twins[t.Sig] || slices.ContainsFunc(t.Args, e.mentionsTwin)
		e.withTwin[t] = mentions
	}
	return mentions
}
