package check_test

import (
	"context"
	"fmt"

	"temper/analysis"
	"temper/check"
	"temper/syntax"
	"temper/translate"
)

func ExampleDecide() {
	const text = `
		sig Person { boss: lone Person }
		fact { no p: Person | p in p.^boss }
		check SomeoneLeads { some Person implies some p: Person | no p.boss } for 6
		check OneLeads { lone p: Person | no p.boss } for 6`
	m := translate.Load(syntax.Parse(syntax.NewFile("firm.als", text)), analysis.Disk)
	for _, command := range m.Commands {
		r := check.Decide(context.Background(), m, command, check.Options{})
		fmt.Println(command.Name, r.Outcome, "within", r.Scope)
	}
	// Output:
	// SomeoneLeads unsat within 6
	// OneLeads sat within 6
}
