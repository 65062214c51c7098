package report_test

import (
	"context"
	"fmt"

	"temper/analysis"
	"temper/check"
	"temper/report"
	"temper/syntax"
	"temper/translate"
)

func ExampleStyle_Answer() {
	const text = "enum Light { Red, Green }\none sig Signal { shows: Light }\nrun Go { Signal.shows != Red }"
	ctx := context.Background()
	m := translate.Load(syntax.Parse(syntax.NewFile("signal.als", text)), analysis.Disk)

	answer := report.Answer{Command: m.Commands[0], Result: check.Decide(ctx, m, m.Commands[0], check.Options{})}
	answer.Explain(ctx, check.Options{}, nil)
	fmt.Print(report.Style{}.Answer("signal.als", answer, true))
	// Output:
	// signal.als:3:1: run Go: instance found
	//     shows = {Signal->Green}
}
