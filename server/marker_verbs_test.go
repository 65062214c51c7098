package server_test

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// markerVerbs asks the server and renders its answer. A range shows as its line with «» around it.
var markerVerbs = map[string]struct {
	placed, hasArgument bool
	ask                 func(*markerRun) string
}{
	"hover":      {true, false, (*markerRun).hover},
	"complete":   {true, false, (*markerRun).completions},
	"accept":     {true, true, (*markerRun).acceptCompletion}, // its label
	"signature":  {true, false, (*markerRun).signatures},
	"def":        {true, false, locationsOf("definition", nil)},
	"typedef":    {true, false, locationsOf("typeDefinition", nil)},
	"refs":       {true, false, locationsOf("references", jsonObject{"context": jsonObject{"includeDeclaration": true}})},
	"uses":       {true, false, locationsOf("references", jsonObject{"context": jsonObject{"includeDeclaration": false}})},
	"highlight":  {true, false, locationsOf("documentHighlight", nil)},
	"prepare":    {true, false, (*markerRun).prepareRename},
	"rename":     {true, true, (*markerRun).rename}, // the new name
	"supertypes": {true, false, hierarchyOf("supertypes")},
	"subtypes":   {true, false, hierarchyOf("subtypes")},
	"select":     {true, false, (*markerRun).selections},
	"actions":    {true, false, (*markerRun).actionTitles},
	"action":     {true, true, (*markerRun).applyAction}, // a part of its title
	"search":     {false, true, (*markerRun).search},     // the query
	"symbols":    {false, false, (*markerRun).symbols},
	"folds":      {false, false, (*markerRun).folds},
	"tokens":     {false, false, (*markerRun).tokens},
	"format":     {false, false, (*markerRun).format},
	"verdicts":   {false, false, (*markerRun).verdicts},
	"problems":   {false, false, (*markerRun).problems},
}

type jsonObject = map[string]any

func (r *markerRun) params(more jsonObject) jsonObject {
	params, at := r.Document(r.name), r.Position(r.name, r.offset)
	params["position"], params["range"] = at, protocol.Range{Start: at, End: at}
	maps.Copy(params, more)
	return params
}

func askFor[R any](r *markerRun, method string, more jsonObject) (result R) {
	r.Must("textDocument/"+method, r.params(more), &result)
	return result
}

func joinLines[T any](items []T, render func(T) string) string {
	lines := make([]string, len(items))
	for i, item := range items {
		lines[i] = render(item)
	}
	return strings.Join(lines, "\n")
}

// nameOf is the client's name for a file: relative to its folder, or else the URI.
func (r *markerRun) nameOf(u uri.URI) string {
	if u == "" || u == r.URI(r.name) {
		return r.name
	}
	if relative, err := filepath.Rel(r.Dir, u.FsPath()); err == nil && filepath.IsLocal(relative) {
		return filepath.ToSlash(relative)
	}
	return string(u)
}

func (r *markerRun) show(at protocol.Location) string {
	name := r.nameOf(at.URI)
	text, start, end := r.Text(name), r.Offset(name, at.Range.Start), r.Offset(name, at.Range.End)
	after, _, _ := strings.Cut(text[end:], "\n")
	line := strings.TrimSpace(text[strings.LastIndex(text[:start], "\n")+1:start] + "«" + text[start:end] + "»" + after)
	if name == r.name {
		return line
	}
	return filepath.Base(name) + ": " + line
}

func (r *markerRun) hover() string {
	hover := askFor[*struct {
		Contents protocol.MarkupContent `json:"contents"`
		Range    protocol.Range         `json:"range"`
	}](r, "hover", nil)
	if hover == nil {
		return ""
	}
	return "«" + r.Covered(r.name, hover.Range) + "»\n" + hover.Contents.Value
}

func (r *markerRun) completionItems() []protocol.CompletionItem {
	items := askFor[protocol.CompletionList](r, "completion", nil).Items
	slices.SortStableFunc(items, func(a, b protocol.CompletionItem) int {
		first, _ := a.SortText.Get()
		second, _ := b.SortText.Get()
		return cmp.Compare(first, second)
	})
	return items
}

// completions renders the labels as "[first] second third ", so that a marker can name the best.
func (r *markerRun) completions() (labels string) {
	for i, item := range r.completionItems() {
		if i == 0 {
			item.Label = "[" + item.Label + "]"
		}
		labels += item.Label + " "
	}
	return labels
}

func (r *markerRun) acceptCompletion() string {
	for _, item := range r.completionItems() {
		if item.Label == r.argument {
			detail, _ := item.Detail.Get()
			return detail + "\n" + r.edited(r.name, []protocol.TextEdit{*item.TextEdit.(*protocol.TextEdit)})
		}
	}
	return "not offered"
}

// signatures renders the active signature with «» around the active parameter, then the others.
func (r *markerRun) signatures() string {
	help := askFor[*protocol.SignatureHelp](r, "signatureHelp", nil)
	if help == nil {
		return ""
	}
	active := help.Signatures[*help.ActiveSignature]
	label := active.Label
	if i, _ := help.ActiveParameter.Get(); int(i) < len(active.Parameters) {
		switch at := active.Parameters[i].Label.(type) {
		case protocol.String:
			label = strings.Replace(label, string(at), "«"+string(at)+"»", 1)
		case protocol.ParameterInformationLabelTuple:
			runes := []rune(label)
			label = string(runes[:at[0]]) + "«" + string(runes[at[0]:at[1]]) + "»" + string(runes[at[1]:])
		}
	}
	return fmt.Sprintf("%s (of %d)", label, len(help.Signatures))
}

func locationsOf(method string, more jsonObject) func(*markerRun) string {
	return func(r *markerRun) string { return joinLines(askFor[[]protocol.Location](r, method, more), r.show) }
}

func (r *markerRun) prepareRename() string {
	var result protocol.PrepareRenamePlaceholder
	if err := r.Call("textDocument/prepareRename", r.params(nil), &result); err != nil {
		return "refused: " + err.Error()
	}
	return r.show(protocol.Location{Range: result.Range})
}

func (r *markerRun) rename() string {
	var edit protocol.WorkspaceEdit
	if err := r.Call("textDocument/rename", r.params(jsonObject{"newName": r.argument}), &edit); err != nil {
		return "refused: " + err.Error()
	}
	texts := r.editedFiles(&edit)
	return joinLines(slices.Sorted(maps.Keys(texts)), func(name string) string { return "-- " + name + " --\n" + texts[name] })
}

func (r *markerRun) editedFiles(edit *protocol.WorkspaceEdit) map[string]string {
	texts := map[string]string{}
	for u, edits := range edit.Changes {
		texts[r.nameOf(u)] = r.edited(r.nameOf(u), edits)
	}
	for _, change := range edit.DocumentChanges {
		document := change.(*protocol.TextDocumentEdit)
		var edits []protocol.TextEdit
		for _, edit := range document.Edits {
			edits = append(edits, *edit.(*protocol.TextEdit))
		}
		name := r.nameOf(document.TextDocument.URI)
		texts[name] = r.edited(name, edits)
	}
	return texts
}

func (r *markerRun) edited(name string, edits []protocol.TextEdit) string {
	slices.SortStableFunc(edits, func(a, b protocol.TextEdit) int { return r.Offset(name, a.Range.Start) - r.Offset(name, b.Range.Start) })
	text, result, done := r.Text(name), "", 0
	for _, edit := range edits {
		start := r.Offset(name, edit.Range.Start)
		if start < done {
			r.t.Fatalf("edits overlap: %+v", edits)
		}
		result, done = result+text[done:start]+edit.NewText, r.Offset(name, edit.Range.End)
	}
	return result + text[done:]
}

func hierarchyOf(direction string) func(*markerRun) string {
	return func(r *markerRun) string {
		return joinLines(askFor[[]protocol.TypeHierarchyItem](r, "prepareTypeHierarchy", nil), func(item protocol.TypeHierarchyItem) string {
			var related []protocol.TypeHierarchyItem
			r.Must("typeHierarchy/"+direction, jsonObject{"item": item}, &related)
			return joinLines(related, func(item protocol.TypeHierarchyItem) string { return item.Name })
		})
	}
}

// selections leaves out the last range, which is the whole file.
func (r *markerRun) selections() (text string) {
	ranges := askFor[[]*protocol.SelectionRange](r, "selectionRange", jsonObject{"positions": []any{r.Position(r.name, r.offset)}})
	for at := ranges[0]; at.Parent != nil; at = at.Parent {
		text += "«" + r.Covered(r.name, at.Range) + "»"
	}
	return text
}

func (r *markerRun) search() string {
	var found []protocol.SymbolInformation
	r.Must("workspace/symbol", jsonObject{"query": r.argument}, &found)
	return joinLines(found, func(symbol protocol.SymbolInformation) string { return r.show(symbol.Location) })
}

type outlineEntry struct {
	Name      string         `json:"name"`
	Container string         `json:"containerName"`
	Children  []outlineEntry `json:"children"`
}

func renderOutline(entries []outlineEntry) string {
	return strings.ReplaceAll(joinLines(entries, func(e outlineEntry) string {
		if len(e.Children) > 0 {
			return e.Name + " (" + renderOutline(e.Children) + ")"
		}
		return strings.TrimPrefix(e.Container+"."+e.Name, ".")
	}), "\n", ", ")
}

func (r *markerRun) symbols() string {
	return renderOutline(askFor[[]outlineEntry](r, "documentSymbol", nil))
}

func (r *markerRun) folds() string {
	return joinLines(askFor[[]protocol.FoldingRange](r, "foldingRange", nil), func(f protocol.FoldingRange) string {
		return strings.TrimSpace(fmt.Sprintf("%d-%d %s", f.StartLine+1, f.EndLine+1, f.Kind))
	})
}

// tokens renders each as "text:type.modifier.modifier ".
func (r *markerRun) tokens() (text string) {
	legend := r.Offer.SemanticTokensProvider.(*protocol.SemanticTokensOptions).Legend
	var at protocol.Position
	for token := range slices.Chunk(askFor[protocol.SemanticTokens](r, "semanticTokens/full", nil).Data, 5) {
		if token[0] > 0 {
			at = protocol.Position{Line: at.Line + token[0]}
		}
		at.Character += token[1]
		end := protocol.Position{Line: at.Line, Character: at.Character + token[2]}
		text += r.Covered(r.name, protocol.Range{Start: at, End: end}) + ":" + legend.TokenTypes[token[3]]
		for bit, modifier := range legend.TokenModifiers {
			if token[4]>>bit&1 == 1 {
				text += "." + modifier
			}
		}
		text += " "
	}
	return text
}

func (r *markerRun) format() string {
	edits := askFor[[]protocol.TextEdit](r, "formatting", jsonObject{"options": jsonObject{"tabSize": 2, "insertSpaces": true}})
	return fmt.Sprintf("%d edits\n%s", len(edits), r.edited(r.name, edits))
}
