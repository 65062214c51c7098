package server

import (
	"fmt"
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/internal/source"
	"temper/server/internal/feature"
)

// convertAll never returns nil, so that an empty result is an empty JSON array.
func convertAll[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// markup renders text in the first of the client's formats.
func markup(text feature.Text, formats []protocol.MarkupKind) *protocol.MarkupContent {
	if len(formats) > 0 && formats[0] == protocol.MarkupKindMarkdown {
		return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: text.Markdown()}
	}
	return &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: text.Plain()}
}

// documentation is a bare string for a client that names no format.
func documentation(text feature.Text, formats []protocol.MarkupKind) protocol.InlayHintTooltip {
	switch {
	case len(text) == 0:
		return nil
	case len(formats) == 0:
		return protocol.String(text.Plain())
	}
	return markup(text, formats)
}

// orZero reads a group of capabilities that the client may have left out.
func orZero[T any](capabilities *T) (value T) {
	if capabilities != nil {
		value = *capabilities
	}
	return value
}

func (v *view) textEdit(edit source.Edit) protocol.TextEdit {
	return protocol.TextEdit{Range: v.Range(edit.Span), NewText: edit.Text}
}

// workspaceEdit ties the edits to the versions that they were made for, if the client can check that.
func (v *view) workspaceEdit(edits []source.Edit) *protocol.WorkspaceEdit {
	if !enabled(orZero(v.Client.Workspace.WorkspaceEdit).DocumentChanges) {
		changes := map[uri.URI][]protocol.TextEdit{}
		for _, edit := range edits {
			target := v.URI(edit.Span.File)
			changes[target] = append(changes[target], v.textEdit(edit))
		}
		return &protocol.WorkspaceEdit{Changes: changes}
	}
	var paths []string
	var changes []protocol.DocumentChange
	for _, edit := range edits {
		file := edit.Span.File
		if !slices.Contains(paths, file.Path) {
			change := &protocol.TextDocumentEdit{}
			change.TextDocument.URI = v.URI(file)
			if version, open := v.Version(file); open {
				change.TextDocument.Version = &version
			}
			paths, changes = append(paths, file.Path), append(changes, change)
		}
		change := changes[slices.Index(paths, file.Path)].(*protocol.TextDocumentEdit)
		change.Edits = append(change.Edits, new(v.textEdit(edit)))
	}
	return &protocol.WorkspaceEdit{DocumentChanges: changes}
}

// Diagnostic converts a message. A client that cannot show related places gets them in the text.
func (v *view) Diagnostic(d source.Diagnostic) protocol.Diagnostic {
	converted := protocol.Diagnostic{
		Range: v.Range(d.Span), Severity: protocol.DiagnosticSeverity(d.Severity), Source: protocol.NewOptional("temper"),
	}
	if d.Code != "" {
		converted.Code = protocol.String(d.Code)
	}
	client := v.Client.TextDocument.PublishDiagnostics
	for _, note := range d.Related {
		switch {
		case note.Span.File == nil:
			d.Message += "\n" + note.Message
		case client != nil && enabled(client.RelatedInformation):
			converted.RelatedInformation = append(converted.RelatedInformation,
				protocol.DiagnosticRelatedInformation{Location: v.Location(note.Span), Message: note.Message})
		default:
			d.Message += "\n" + placeOf(note.Span) + ": " + note.Message
		}
	}
	converted.Message = protocol.String(d.Message)
	return converted
}

func placeOf(span source.Span) string {
	line, column := span.Position()
	return fmt.Sprintf("%s:%d:%d", filepath.Base(span.File.Path), line, column)
}

// enabled reads a capability that the client may have left out.
func enabled(flag *bool) bool { return flag != nil && *flag }
