package explain_test

import (
	"context"
	"fmt"

	"temper/analysis"
	"temper/check"
	"temper/explain"
	"temper/syntax"
	"temper/translate"
)

func ExampleResult() {
	const text = `
		one sig Lamp { var on: lone Lamp }
		pred switchOn { no on and some on' }
		pred wait { on' = on }
		fact { no on and always (switchOn or wait) }
		check StaysOff { always no Lamp.on }`
	ctx := context.Background()
	m := translate.Load(syntax.Parse(syntax.NewFile("lamp.als", text)), analysis.Disk)
	r := check.Decide(ctx, m, m.Commands[0], check.Options{})

	explanation := explain.Result(ctx, r, check.Options{}, nil)
	fmt.Println(explanation.Events)
	fmt.Println(explanation.Reasons[0].Span.Text(), "fails in state", explanation.Reasons[0].State)
	// Output:
	// [switchOn wait]
	// no Lamp.on fails in state 1
}
