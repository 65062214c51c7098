package server_test

import (
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"temper/server/internal/lsptest"
)

type offeredAction struct {
	Title string                  `json:"title"`
	Kind  string                  `json:"kind"`
	Edit  *protocol.WorkspaceEdit `json:"edit"`
}

func (r *markerRun) actions() []offeredAction {
	return askFor[[]offeredAction](r, "codeAction", jsonObject{"context": jsonObject{"diagnostics": []any{}}})
}

func (r *markerRun) actionTitles() string {
	return joinLines(r.actions(), func(action offeredAction) string { return action.Title })
}

// verdicts solves every command.
func (r *markerRun) verdicts() string {
	return joinLines(r.Run(r.name).Commands, func(c lsptest.Command) string { return c.ID + ": " + c.Outcome })
}

func (r *markerRun) problems() string {
	return joinLines(r.Diagnostics(r.name), func(d protocol.Diagnostic) string {
		return r.show(protocol.Location{Range: d.Range}) + ": " + diagnosticText(d)
	})
}

// isValid overlooks unexpected verdicts, which have the severity of errors.
func (r *markerRun) isValid() bool {
	return !slices.ContainsFunc(r.Diagnostics(r.name), func(d protocol.Diagnostic) bool {
		code := strings.TrimPrefix(fmt.Sprint(d.Code), "no-")
		return d.Severity == protocol.DiagnosticSeverityError && code != "counterexample" && code != "instance"
	})
}

// applyAction renders the edited model and then its verdicts, and undoes the edit. The model must
// be valid afterwards, and a rewrite must keep every verdict.
func (r *markerRun) applyAction() string {
	actions := r.actions()
	at := slices.IndexFunc(actions, func(action offeredAction) bool { return strings.Contains(action.Title, r.argument) })
	if at < 0 {
		r.t.Errorf("%q is not offered, only:\n%s", r.argument, r.actionTitles())
		return ""
	}
	action, before := actions[at], ""
	if action.Kind == string(protocol.CodeActionKindRefactorRewrite) && r.isValid() {
		before = r.verdicts()
	}
	original, edited := r.Text(r.name), r.editedFiles(action.Edit)[r.name]
	r.Edit(r.name, 0, len(original), edited)
	defer r.Edit(r.name, 0, len(edited), original)
	if !r.isValid() {
		r.t.Errorf("%q leaves errors:\n%s\nin:\n%s", action.Title, r.problems(), edited)
		return edited
	}
	after := r.verdicts()
	if before != "" && before != after || strings.Contains(after, ": error") {
		r.t.Errorf("%q changes the verdicts from\n%s\nto\n%s\nin:\n%s", action.Title, before, after, edited)
	}
	return edited + "\n" + after
}
