package explain

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"temper/check"
	"temper/explain/internal/scenario"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
	"temper/translate"
)

// Census is how many instances a command has, up to the renaming of atoms.
type Census struct {
	Instances int
	Complete  bool // if not, there are at least so many
}

func (c Census) String() string {
	text := fmt.Sprint(c.Instances, " instances")
	if c.Instances == 1 {
		text = "1 instance"
	}
	if !c.Complete {
		return "at least " + text
	}
	return text
}

// Count enumerates the instances of r's command until there are no more or ctx ends.
func Count(ctx context.Context, r check.Result, options check.Options) Census {
	instances, complete := check.Count(ctx, r, options)
	return Census{instances, complete}
}

// AsTest adds r's instance to the end of the model as a `run … expect 1`. It decides that command
// first, and fails unless there is an instance.
func AsTest(ctx context.Context, r check.Result, options check.Options) (source.Fix, error) {
	if r.Outcome != check.Sat {
		return source.Fix{}, errors.New("there is no instance to write")
	}
	m := r.Problem.Model
	file := m.Root.Syntax.Source
	end := endOfCode(m)
	text := "\n\n" + strings.TrimSuffix(scenario.Write(m, r.Problem.Command, r.Instance), "\n")
	if strings.Contains(file.Text, "\r\n") {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	fix := source.Fix{Title: "Add this instance as a test", Edits: []source.Edit{{Span: source.Span{File: file, Start: end, End: end}, Text: text}}}

	edited := translate.Load(syntax.Parse(source.NewFile(file.Path, source.Apply(file.Text, fix.Edits))), filesOf(m))
	for _, d := range edited.Diagnostics {
		if d.Severity == source.Error {
			return source.Fix{}, fmt.Errorf("this instance cannot be written in the model's own names: %s", d.Message)
		}
	}
	command := edited.Commands[len(edited.Commands)-1]
	if verdict := check.Decide(ctx, edited, command, options); verdict.Outcome != check.Sat {
		return source.Fix{}, fmt.Errorf("the test of this instance could not be confirmed: its outcome is %s", verdict.Outcome)
	}
	return fix, nil
}

// endOfCode follows the last paragraph and the comments after it, so in Markdown it is inside the last block.
func endOfCode(m *model.Model) int {
	file := m.Root.Syntax.Source
	end := 0
	if paragraphs := m.Root.Syntax.Paragraphs; len(paragraphs) > 0 {
		end = paragraphs[len(paragraphs)-1].Range().End
	}
	for _, token := range syntax.Parse(file).TokensIn(end, len(file.Text)) {
		end = token.Span.End
	}
	return end
}

// filesOf serves the very texts that m was made from, which may not be saved.
func filesOf(m *model.Model) func(path string) (*syntax.Parsed, error) {
	return func(path string) (*syntax.Parsed, error) {
		for _, module := range m.Modules {
			if file := module.Syntax.Source; !module.Builtin && source.RealPath(file.Path) == source.RealPath(path) {
				return syntax.Parse(file), nil
			}
		}
		return nil, fs.ErrNotExist
	}
}
