package translate_test

import (
	"fmt"

	"temper/analysis"
	"temper/syntax"
	"temper/translate"
)

func ExampleLoad() {
	file := syntax.NewFile("door.als", "sig Door { key: one Kye }\nsig Key {}")
	m := translate.Load(syntax.Parse(file), analysis.Disk)
	for _, d := range m.Diagnostics {
		line, column := d.Span.Position()
		fmt.Printf("%d:%d: %s %s\n", line, column, d.Severity, d.Code)
	}
	fmt.Println(syntax.HasErrors(m.Diagnostics))
	// Output:
	// 1:21: error unknown-name
	// true
}
