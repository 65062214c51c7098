package eval

import (
	"context"
	"errors"
	"fmt"

	"temper/internal/instance"
	"temper/internal/model"
)

// Violation says what an instance fails to satisfy. Any other error from Replay means that it could not tell.
type Violation struct{ What string }

func (v *Violation) Error() string { return v.What }

func violated(format string, args ...any) {
	panic(failure{&Violation{fmt.Sprintf(format, args...)}})
}

// Replay returns nil only if the instance satisfies the declarations, the scopes, the facts and the goal.
func Replay(ctx context.Context, p *model.Problem, in *instance.Instance, o Options) error {
	// The solver's witnesses nearly always settle the higher-order quantifiers, so try them alone first.
	quick := New(ctx, p.Model, in, o)
	quick.allowance, quick.judge = 1, nil
	if err := quick.replay(p); !errors.Is(err, ErrUndecided) {
		return err
	}
	return New(ctx, p.Model, in, o).replay(p)
}

func (ev *Evaluator) replay(p *model.Problem) (err error) {
	defer ev.catch(&err, ev.allowance)
	ev.checkShape()
	ev.checkSignatures()
	for _, sig := range p.Model.Sigs {
		for _, field := range sig.Fields {
			ev.checkField(field)
		}
	}
	for _, order := range p.Model.EnumOrders() {
		ev.checkEnumOrder(order)
	}
	for _, fact := range p.Facts {
		if !ev.decide(ev.start(fact.Formula, nil, 0), nil, 0) {
			violated("%s is false", describeFact(fact))
		}
	}
	if !ev.decide(ev.start(p.Goal, nil, 0), nil, 0) {
		violated("the formula that the command searches for is false")
	}
	return nil
}

func describeFact(c model.Constraint) string {
	switch line, _ := c.Formula.Span.Position(); {
	case c.Fact != nil && c.Fact.Sig != nil:
		return fmt.Sprintf("the fact appended to `%s`", c.Fact.Sig.Name)
	case c.Fact != nil && c.Fact.Name != "":
		return fmt.Sprintf("fact `%s`", c.Fact.Name)
	default:
		return fmt.Sprintf("the fact on line %d", line)
	}
}
