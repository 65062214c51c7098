package analysis

import (
	"slices"

	"temper/internal/ast"
	"temper/syntax"
)

// settleDialect reads a file again if it uses a classic name of a module that it opens. By itself
// the parser takes `f'` for f in the next state wherever the file does not declare it.
func (c *checker) settleDialect(file *moduleFile) {
	var imported, passedOn []string
	for _, open := range file.File.Opens {
		// The error is reported when the module is linked.
		if opened, err := c.locate(file, open.Path.Text); err == nil {
			if imported = append(imported, opened.classicNames...); !open.Private {
				passedOn = append(passedOn, opened.classicNames...)
			}
		}
	}
	file.Parsed = file.Importing(imported)
	if file.File.Classic {
		for _, name := range topLevelNames(file.File) {
			if !syntax.IsName(name.Text, false) {
				passedOn = append(passedOn, name.Text)
			}
		}
	}
	slices.Sort(passedOn)
	file.classicNames = slices.Compact(passedOn)
}

// topLevelNames lists what a file declares for other files' formulas to use.
func topLevelNames(file *ast.File) (names []*ast.Name) {
	for _, paragraph := range file.Paragraphs {
		names = append(names, publicNames(paragraph)...)
		if sig, ok := paragraph.(*ast.Sig); ok && !sig.Private {
			for _, field := range sig.Fields {
				if !field.Private {
					names = append(names, field.Names...)
				}
			}
		}
	}
	return names
}
