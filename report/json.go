package report

import (
	"encoding/json"
	"io"

	"temper/check"
	"temper/internal/source"
)

type jsonFile struct {
	File        string           `json:"file"`
	Diagnostics []jsonDiagnostic `json:"diagnostics"`
	Commands    []jsonCommand    `json:"commands"`
}

type jsonPlace struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"endLine"`
	EndColumn int    `json:"endColumn"`
}

type jsonDiagnostic struct {
	Severity string `json:"severity"`
	jsonPlace
	Code    string     `json:"code,omitempty"`
	Message string     `json:"message"`
	Related []jsonNote `json:"related,omitempty"`
}

type jsonNote struct {
	jsonPlace
	Message string `json:"message"`
}

type jsonCommand struct {
	Index int    `json:"index"`
	Name  string `json:"name"`
	Kind  string `json:"kind"`
	Line  int    `json:"line"`
	*jsonResult
}

type jsonResult struct {
	Outcome    check.Outcome   `json:"outcome"`
	States     int             `json:"states,omitempty"`
	Finished   int             `json:"finished,omitempty"`
	Candidates int             `json:"candidates,omitempty"`
	Expected   bool            `json:"expected"`
	Scope      string          `json:"scope,omitempty"`
	Message    string          `json:"message"`
	Millis     int64           `json:"millis"`
	Error      *jsonDiagnostic `json:"error,omitempty"`
	Instance   *View           `json:"instance,omitempty"`

	Proved      bool        `json:"proved,omitempty"`
	Unproved    string      `json:"unproved,omitempty"`
	Beyond      *jsonBeyond `json:"beyond,omitempty"`
	Certified   *bool       `json:"certified,omitempty"`
	Uncertified string      `json:"uncertified,omitempty"`
	Doubt       string      `json:"doubt,omitempty"`
	Count       *jsonCount  `json:"count,omitempty"`

	Reasons  []jsonReason     `json:"reasons,omitempty"`
	Warnings []jsonDiagnostic `json:"warnings,omitempty"`
	Others   []*View          `json:"otherInstances,omitempty"`
	NoMore   string           `json:"noMoreInstances,omitempty"`
}

type jsonBeyond struct {
	States   int   `json:"states"`
	Instance *View `json:"instance"`
}

type jsonCount struct {
	Instances int  `json:"instances"`
	Complete  bool `json:"complete"`
}

type jsonReason struct {
	jsonNote
	Calls []jsonNote `json:"calls,omitempty"`
}

// WriteJSON writes a model's report as one object on one line.
func WriteJSON(w io.Writer, f File) error {
	out := jsonFile{File: f.Path, Diagnostics: []jsonDiagnostic{}, Commands: []jsonCommand{}}
	for _, d := range f.Diagnostics {
		out.Diagnostics = append(out.Diagnostics, newJSONDiagnostic(f.Path, d))
	}
	for _, a := range f.Answers {
		line, _ := a.Command.Span.Position()
		command := jsonCommand{Index: a.Command.Index, Name: a.Command.Name, Kind: a.Command.Kind(), Line: line}
		if a.solved() {
			command.jsonResult = newJSONResult(f.Path, a)
		}
		out.Commands = append(out.Commands, command)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(out)
}

func newJSONResult(path string, a Answer) *jsonResult {
	r := a.Result
	out := &jsonResult{
		Outcome: r.Outcome, Expected: Expected(a.Command, r), Scope: r.Scope,
		Message: a.Headline(), Millis: a.Elapsed.Milliseconds(), Instance: a.View, NoMore: a.NoMore,
		Proved: a.proved(), Unproved: a.unproved(), Doubt: a.Doubt(), Count: (*jsonCount)(a.Census),
	}
	if a.failsBeyond() {
		out.Beyond = &jsonBeyond{a.Beyond.Result.States, a.Beyond.View}
	}
	if a.Certificate != nil {
		out.Certified, out.Uncertified = &a.Certificate.Certified, a.Certificate.Reason
	}
	for _, reason := range a.Explanation.Reasons {
		out.Reasons = append(out.Reasons, jsonReason{newJSONNotes(path, reason.Note)[0], newJSONNotes(path, reason.Calls...)})
	}
	for _, warning := range a.Warnings() {
		out.Warnings = append(out.Warnings, newJSONDiagnostic(path, warning))
	}
	for _, other := range a.Others {
		out.Others = append(out.Others, other.View)
	}
	switch {
	case r.Outcome == check.Sat:
		out.States = r.States
	case r.Outcome == check.Timeout:
		out.Finished, out.Candidates = r.Finished, r.Candidates
	case r.Err != nil:
		out.Error = new(newJSONDiagnostic(path, *r.Err))
	}
	return out
}

func newJSONDiagnostic(path string, d source.Diagnostic) jsonDiagnostic {
	return jsonDiagnostic{
		Severity: d.Severity.String(), jsonPlace: newJSONPlace(path, d.Span), Code: d.Code, Message: d.Message,
		Related: newJSONNotes(path, d.Related...),
	}
}

func newJSONNotes(path string, notes ...source.Note) (out []jsonNote) {
	for _, note := range notes {
		out = append(out, jsonNote{newJSONPlace(path, note.Span), note.Message})
	}
	return out
}

func newJSONPlace(path string, span source.Span) jsonPlace {
	var p jsonPlace
	p.File, p.Line, p.Column = place(path, span)
	if span.File != nil {
		p.EndLine, p.EndColumn = span.File.Position(span.End)
	}
	return p
}
