package translate

import (
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/printer"
	"temper/internal/source"
)

// reserved are the names of classic Alloy that Alloy 6 has made keywords.
var reserved = map[string]bool{
	"after": true, "always": true, "before": true, "eventually": true, "historically": true, "once": true,
	"releases": true, "since": true, "steps": true, "triggered": true, "until": true, "var": true,
}

// renamer gives each classic name one that Alloy 6 accepts and that the model has nowhere.
type renamer struct {
	taken    map[string]bool
	replaced map[string]string
}

func newRenamer(m *model.Model) *renamer {
	r := &renamer{taken: map[string]bool{}, replaced: map[string]string{}}
	for _, module := range m.Modules {
		eachName(module.Syntax, func(name *ast.Name) {
			for part := range strings.SplitSeq(name.Text, "/") {
				r.taken[strings.TrimSuffix(part, "$")] = true
			}
		})
	}
	return r
}

// eachName visits the names of a file, but not its quoted titles.
func eachName(file *ast.File, f func(*ast.Name)) {
	ast.Inspect(file, func(n ast.Node) bool {
		if name, ok := n.(*ast.Name); ok && !strings.HasPrefix(name.Span.Text(), `"`) && !strings.HasSuffix(file.Source.Text[:name.Span.Start], `"`) {
			f(name)
		}
		return true
	})
}

// fresh takes a name that is like stem.
func (r *renamer) fresh(stem string) string {
	name := printer.Fresh(stem, func(name string) bool { return r.taken[name] || reserved[name] })
	r.taken[name] = true
	return name
}

// modern renames each part of a qualified name: `s'` becomes `s_`, and `after` becomes `after_`.
func (r *renamer) modern(name string) string {
	parts := strings.Split(name, "/")
	for i, part := range parts {
		if part == "var$" {
			continue
		}
		pieces := strings.Split(part, "$") // as in the meta name `Sig$field`
		parts[i] = strings.Join(mapped(pieces, r.modernWord), "$")
	}
	return strings.Join(parts, "/")
}

func (r *renamer) modernWord(word string) string {
	if !reserved[word] && !strings.Contains(word, "'") {
		return word
	}
	if r.replaced[word] == "" {
		stem := strings.ReplaceAll(word, "'", "_")
		if reserved[word] {
			stem += "_"
		}
		r.replaced[word] = r.fresh(stem)
	}
	return r.replaced[word]
}

// edits renames the classic names of a file. The paths of modules stay, since they name files.
func (r *renamer) edits(file *ast.File) (edits []source.Edit) {
	kept := map[*ast.Name]bool{}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Open:
			kept[n.Path] = true
		case *ast.Scope:
			kept[n.Name] = !file.Classic && n.Name != nil && n.Name.Text == "steps"
		}
		return true
	})
	eachName(file, func(name *ast.Name) {
		if text := r.modern(name.Text); text != name.Text && !kept[name] {
			if strings.HasPrefix(name.Span.Text(), "@") {
				text = "@" + text
			}
			edits = append(edits, source.Edit{Span: name.Span, Text: text})
		}
	})
	return edits
}
