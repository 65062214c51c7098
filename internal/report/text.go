package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"temper/check"
	"temper/internal/source"
)

// Style renders reports for a terminal or a log. Each text ends with a line end.
type Style struct{ Color bool }

const excerptWidth = 120

var severityColors = map[source.Severity]string{
	source.Error: "1;31", source.Warning: "1;33", source.Information: "1;36", source.Hint: "32",
}

// Diagnostic shows a message about the model at path, with the line that it points at.
func (s Style) Diagnostic(path string, d source.Diagnostic) string {
	text := s.paint("1", position(path, d.Span)+":") + " " + s.paint(severityColors[d.Severity], d.Severity.String()+":") +
		" " + Printable(d.Message) + "\n" + s.excerpt(d.Span, d.Severity)
	for _, note := range d.Related {
		text += indent(position(path, note.Span) + ": " + note.Message)
	}
	return text
}

// Answer shows a command's headline and then its instance. An expected instance is left out
// unless every trace is wanted.
func (s Style) Answer(path string, a Answer, everyTrace bool) string {
	head := s.paint("1", position(path, a.Command.Span)+":") + " " + Printable(Title(a.Command))
	if !a.solved() {
		return head + "\n"
	}
	severity := Severity(a.Command, a.Result)
	text := head + ": " + s.paint(severityColors[severity], Headline(a.Command, a.Result)) + "\n"
	if err := a.Result.Err; a.Result.Outcome == check.Failed && err != nil && err.Span.File != nil {
		text += indent("at "+position(path, err.Span)) + s.excerpt(err.Span, severity)
	}
	if a.View != nil && (everyTrace || severity != source.Hint) {
		text += indent(a.View.Text()) + "\n"
	}
	return text
}

// Summary is the last line of a report.
func (s Style) Summary(t Tally) string {
	var parts []string
	add := func(n int, severity source.Severity, text string) {
		if n > 0 {
			parts = append(parts, s.paint(severityColors[severity], strconv.Itoa(n)+" "+text))
		}
	}
	add(t.Expected, source.Hint, "as expected")
	add(t.Unexpected, source.Error, "unexpected")
	add(t.Undecided, source.Information, "undecided")
	text := count(t.Models, "model")
	if t.Invalid > 0 {
		text += ", " + s.paint(severityColors[source.Error], strconv.Itoa(t.Invalid)+" invalid")
	} else if len(parts) == 0 {
		text += ", no errors"
	}
	if len(parts) > 0 {
		text += "; " + count(t.Expected+t.Unexpected+t.Undecided, "command") + ": " + strings.Join(parts, ", ")
	}
	return text + "\n"
}

func (s Style) paint(color, text string) string {
	if !s.Color {
		return Printable(text)
	}
	return "\x1b[" + color + "m" + Printable(text) + "\x1b[0m"
}

func position(path string, span source.Span) string {
	file, line, column := place(path, span)
	if line == 0 {
		return file
	}
	return fmt.Sprintf("%s:%d:%d", file, line, column)
}

// excerpt underlines a span in its first line, of which it shows only a window if that is long.
func (s Style) excerpt(span source.Span, severity source.Severity) string {
	if span.File == nil {
		return ""
	}
	line, column := span.Position()
	text := span.File.Text[span.File.LineStarts()[line-1]:]
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		text = text[:end]
	}
	runes := []rune(text)
	start := min(column-1, len(runes))
	from := max(0, min(start-excerptWidth/2, len(runes)-excerptWidth))
	to := min(len(runes), from+excerptWidth)
	end := min(to, start+len([]rune(span.Text())))
	blanks := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(runes[from:start]))
	marks := s.paint(severityColors[severity], strings.Repeat("^", max(1, end-start)))
	return indent(string(runes[from:to])) + "    " + blanks + marks + "\n"
}

func indent(text string) string {
	return "    " + strings.ReplaceAll(Printable(text), "\n", "\n    ") + "\n"
}

// Printable replaces the control characters that would let a model's text command a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
