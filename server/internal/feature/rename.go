package feature

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// PrepareRename is the name at offset, or the reason why it cannot be renamed.
func PrepareRename(m *model.Model, offset int) (source.Span, error) {
	if imp, span := importAt(m, offset); isAlias(imp, span) {
		return span, nil
	} else if imp != nil {
		return source.Span{}, errors.New("a module is named after its file, so rename the file")
	}
	refs := referencesAt(m, offset)
	if len(refs) == 0 {
		return source.Span{}, errors.New("there is no name here that Temper can resolve")
	}
	span, declared := refs[0].Span, refs[0].Object.Declaration()
	switch {
	case len(refs) > 1:
		return span, fmt.Errorf("`%s` stands for several things here, so rename one at its declaration", span.Text())
	case declared.NameSpan.File == nil || declared.Name == "this" || strings.Contains(declared.Name, "$"):
		return span, fmt.Errorf("`%s` is part of the language", span.Text())
	case strings.HasPrefix(span.Text(), `"`):
		return span, errors.New("nothing refers to a title, so edit it in place")
	case isLibrary(m, declared.NameSpan.File):
		return span, fmt.Errorf("`%s` is declared in the built-in library", span.Text())
	}
	return span, nil
}

// isLocal reports whether o is a variable of one paragraph.
func isLocal(m *model.Model, o model.Object) bool {
	v, ok := o.(*model.Var)
	return ok && !slices.ContainsFunc(m.Modules, func(module *model.Module) bool { return slices.Contains(module.Params, v) })
}

func isLibrary(m *model.Model, file *source.File) bool {
	return slices.ContainsFunc(m.Modules, func(module *model.Module) bool {
		return module.Builtin && module.Syntax.Source == file
	})
}

// Rename gives the name at offset another, in the whole project. It makes the change on copies and
// analyses them again, and refuses if an error appears or any name comes to mean something else.
func Rename(ctx context.Context, m *model.Model, offset int, name string, project Project) ([]source.Edit, error) {
	span, err := PrepareRename(m, offset)
	if err != nil {
		return nil, err
	}
	if err := checkName(name, m.Root.Syntax.Classic || m.Trace != nil); err != nil {
		return nil, err
	}
	models, found, err := renamed(ctx, m, offset, project, span.Text(), name)
	if err != nil {
		return nil, err
	}
	var edits []source.Edit
	for _, occurrence := range found {
		edits = append(edits, source.Edit{Span: occurrence.Span, Text: name})
	}
	trial := newTrial(project.Files, edits)
	if refs := referencesAt(m, offset); len(refs) > 0 {
		trial.local = isLocal(m, refs[0].Object)
	}
	for _, before := range models {
		if err := trial.compare(before, span.Text()); err != nil {
			return nil, fmt.Errorf("cannot rename `%s` to `%s`: %w", span.Text(), name, err)
		}
	}
	return edits, nil
}

// renamed lists the models that a renaming can affect, and the names to replace.
func renamed(ctx context.Context, m *model.Model, offset int, project Project, from, to string) ([]*model.Model, []Occurrence, error) {
	if imp, _ := importAt(m, offset); imp != nil {
		models, err := project.modelsThatSee(ctx, m, &model.Declared{NameSpan: imp.Syntax.Alias.Span}, from, to)
		return models, aliasOccurrences(m, imp), err
	}
	targets := referencesAt(m, offset)
	models, err := project.modelsThatSee(ctx, m, targets[0].Object, from, to)
	return models, occurrences(models, targets), err
}

func checkName(name string, classic bool) error {
	switch {
	case syntax.IsName(name, classic):
		return nil
	case syntax.IsName(name, true):
		return fmt.Errorf("`%s` is not a name in Alloy 6", name)
	}
	return fmt.Errorf("`%s` is not a valid name: use a letter and then letters, digits or `_`, and no keyword", name)
}
