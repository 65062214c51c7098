package feature

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"temper/analysis"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// Project is the files among which references are looked for.
type Project struct {
	Paths []string       // every model in the workspace, open or not
	Files analysis.Files // gives all the paths of one file the same text, under the same name
}

// Definition is where the name or module at offset is declared.
func Definition(m *model.Model, offset int) []source.Span {
	if imp, _ := importAt(m, offset); imp != nil {
		file := imp.Module.Syntax
		if file.Header != nil && file.Header.Name != nil {
			return []source.Span{file.Header.Name.Span}
		}
		return []source.Span{point(file.Source, 0)}
	}
	var spans []source.Span
	for _, ref := range referencesAt(m, offset) {
		if span := ref.Object.Declaration().NameSpan; span.File != nil {
			spans = append(spans, span)
		}
	}
	return spans
}

// TypeDefinition is where the signatures in the type of the name at offset are declared.
func TypeDefinition(m *model.Model, offset int) []source.Span {
	var spans []source.Span
	for _, ref := range referencesAt(m, offset) {
		for _, product := range valueType(ref.Object).Products {
			if kindOf(ref.Object) == KindField {
				product = product[1:]
			}
			for _, sig := range product {
				if sig.NameSpan.File != nil && !slices.Contains(spans, sig.NameSpan) {
					spans = append(spans, sig.NameSpan)
				}
			}
		}
	}
	return spans
}

// valueType is the type of an object, or of what it returns.
func valueType(o model.Object) model.Type {
	switch o := o.(type) {
	case *model.Sig:
		return o.Type
	case *model.Field:
		return o.Type
	case *model.Var:
		return o.Type
	case *model.Func:
		if o.Result == nil {
			return model.Boolean
		}
		if o.Result.Bound != nil {
			return o.Result.Bound.Type
		}
	}
	return model.Type{}
}

// Occurrence is one place where a name is written.
type Occurrence struct {
	Span     source.Span
	Declares bool
}

// Highlights lists the occurrences, in the root file, of the name at offset.
func Highlights(m *model.Model, offset int) []Occurrence {
	if imp, span := importAt(m, offset); isAlias(imp, span) {
		return aliasOccurrences(m, imp)
	}
	found := occurrences([]*model.Model{m}, referencesAt(m, offset))
	return slices.DeleteFunc(found, func(o Occurrence) bool { return o.Span.File != rootFile(m) })
}

// References lists the occurrences, in the whole project, of the name at offset.
func References(ctx context.Context, m *model.Model, offset int, project Project) ([]Occurrence, error) {
	if imp, span := importAt(m, offset); isAlias(imp, span) {
		return aliasOccurrences(m, imp), nil
	}
	targets := referencesAt(m, offset)
	if len(targets) == 0 {
		return nil, nil
	}
	models, err := project.modelsThatSee(ctx, m, targets[0].Object, targets[0].Span.Text())
	return occurrences(models, targets), err
}

func occurrences(models []*model.Model, targets []model.Reference) []Occurrence {
	var found []Occurrence
	for _, target := range targets {
		id := identityOf(target.Object)
		if span := target.Object.Declaration().NameSpan; span.File != nil && span.Text() == target.Span.Text() {
			found = append(found, Occurrence{span, true})
		}
		for _, m := range models {
			for _, ref := range m.References {
				if identityOf(ref.Object) == id {
					found = append(found, Occurrence{ref.Span, ref.Declares})
				}
			}
		}
	}
	slices.SortStableFunc(found, func(a, b Occurrence) int {
		return cmp.Or(strings.Compare(a.Span.File.Path, b.Span.File.Path), a.Span.Start-b.Span.Start)
	})
	return slices.CompactFunc(found, func(a, b Occurrence) bool { return placeOf(a.Span) == placeOf(b.Span) })
}

func isAlias(imp *model.Import, span source.Span) bool {
	return imp != nil && imp.Syntax != nil && imp.Syntax.Alias != nil && span != imp.Syntax.Path.Span
}

func aliasOccurrences(m *model.Model, imp *model.Import) []Occurrence {
	found := []Occurrence{{imp.Syntax.Alias.Span, true}}
	skipped := map[*ast.Name]bool{}
	ast.Inspect(m.Root.Syntax, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Header:
			return false
		case *ast.Open:
			skipped[n.Path] = true
		case *ast.Name:
			if span, ok := qualifier(n); ok && !skipped[n] && span.Text() == imp.Alias {
				found = append(found, Occurrence{Span: span})
			}
		}
		return true
	})
	return found
}

// modelsThatSee lists m and the project's other models that include the file which declares o,
// leaving out those whose root has none of the words.
func (p Project) modelsThatSee(ctx context.Context, m *model.Model, o model.Object, words ...string) ([]*model.Model, error) {
	models := []*model.Model{m}
	home := o.Declaration().NameSpan.File
	if home == nil {
		return models, nil
	}
	for _, path := range p.Paths {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if path == rootFile(m).Path || isLocal(m, o) && path != home.Path {
			continue
		}
		root, err := p.Files(path)
		if err != nil || !mentions(root, words) || len(root.File.Opens) == 0 && path != home.Path {
			continue
		}
		if other := analysis.Analyze(root, p.Files); includes(other, home.Path) {
			models = append(models, other)
		}
	}
	return models, nil
}

func mentions(root *syntax.Parsed, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		// A prime has two spellings.
		return strings.Contains(root.File.Source.Text, word[:strings.IndexAny(word+"'", "'’")])
	})
}

func includes(m *model.Model, path string) bool {
	return slices.ContainsFunc(m.Modules, func(module *model.Module) bool { return module.Syntax.Source.Path == path })
}
