package feature

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"temper/analysis"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// A trial is the project as it would be after some edits.
type trial struct {
	original analysis.Files
	edits    map[string][]source.Edit
	edited   map[string]*syntax.Parsed
	local    bool // the edits rename a variable
}

func newTrial(files analysis.Files, edits []source.Edit) *trial {
	t := &trial{original: files, edits: map[string][]source.Edit{}, edited: map[string]*syntax.Parsed{}}
	for _, edit := range edits {
		t.edits[edit.Span.File.Path] = append(t.edits[edit.Span.File.Path], edit)
	}
	for path, edits := range t.edits {
		t.edited[path] = syntax.Parse(source.NewFile(path, source.Apply(edits[0].Span.File.Text, edits)))
	}
	return t
}

// files asks the original first, which knows a file by any of its names.
func (t *trial) files(path string) (*syntax.Parsed, error) {
	parsed, err := t.original(path)
	if err == nil && t.edited[parsed.File.Source.Path] != nil {
		return t.edited[parsed.File.Source.Path], nil
	}
	return parsed, err
}

// moved is where a place ends up after the edits.
func (t *trial) moved(p place) place {
	to := p
	for _, edit := range t.edits[p.path] {
		if edit.Span.End <= p.offset {
			to.offset += len(edit.Text) - size(edit.Span)
		}
	}
	return to
}

// compare explains the first way in which the edits change the meaning of a model.
func (t *trial) compare(before *model.Model, oldName string) error {
	root, err := t.files(rootFile(before).Path)
	if err != nil {
		return err
	}
	after := analysis.Analyze(root, t.files)
	if span, ok := t.unresolved(before, oldName); ok {
		return fmt.Errorf("an error hides what the `%s` at %s means; mend that first", oldName, where(span))
	}
	if d, ok := t.newError(before, after); ok {
		return fmt.Errorf("that would be an error at %s: %s", where(d.Span), d.Message)
	}
	had, has := bindings(before, t.moved), bindings(after, func(p place) place { return p })
	for _, b := range slices.SortedFunc(maps.Keys(has), func(a, b binding) int { return a.use.offset - b.use.offset }) {
		if _, ok := had[b]; !ok {
			ref := has[b]
			return fmt.Errorf("the `%s` at %s would be captured by the declaration at %s",
				ref.Span.Text(), where(ref.Span), where(ref.Object.Declaration().NameSpan))
		}
	}
	for b, ref := range had {
		if _, ok := has[b]; !ok {
			return fmt.Errorf("the `%s` at %s would lose its meaning", ref.Span.Text(), where(ref.Span))
		}
	}
	return nil
}

// unresolved finds the old name where an error kept it from being resolved, and so from being renamed.
func (t *trial) unresolved(m *model.Model, name string) (source.Span, bool) {
	resolved := map[place]bool{}
	for _, ref := range m.References {
		resolved[place{ref.Span.File.Path, ref.Span.End}] = true
	}
	for _, d := range m.Diagnostics {
		if d.Severity != source.Error || d.Span.File == nil {
			continue
		}
		path := d.Span.File.Path
		parsed, err := t.original(path)
		if err != nil || len(t.edits[path]) == 0 && d.Span.File != rootFile(m) {
			continue
		}
		region := paragraphRegion(parsed.File, d.Span.End)
		if t.local && !slices.ContainsFunc(t.edits[path], func(e source.Edit) bool { return region.Covers(e.Span) }) {
			continue
		}
		for _, tok := range tokensIn(parsed, region) {
			if tok.kind == nameToken && lastSegment(tok.text) == name && !resolved[place{path, tok.end}] {
				return source.Span{File: region.File, Start: tok.start, End: tok.end}, true
			}
		}
	}
	return source.Span{}, false
}

func (t *trial) newError(before, after *model.Model) (source.Diagnostic, bool) {
	known := map[place]bool{}
	for _, d := range before.Diagnostics {
		if d.Severity == source.Error {
			known[t.moved(placeOf(d.Span))] = true
		}
	}
	for _, d := range after.Diagnostics {
		if d.Severity == source.Error && !known[placeOf(d.Span)] {
			return d, true
		}
	}
	return source.Diagnostic{}, false
}

// A binding ties a use of a name to its declaration, in one instantiation of the declaring module.
type binding struct {
	use, declaration place
	module           int
}

func bindings(m *model.Model, move func(place) place) map[binding]model.Reference {
	all := map[binding]model.Reference{}
	for _, ref := range m.References {
		d := ref.Object.Declaration()
		all[binding{move(placeOf(ref.Span)), move(placeOf(d.NameSpan)), slices.Index(m.Modules, d.Module)}] = ref
	}
	return all
}

func where(span source.Span) string {
	if span.File == nil {
		return "the language"
	}
	line, _ := span.Position()
	return fmt.Sprintf("%s:%d", filepath.Base(span.File.Path), line)
}
