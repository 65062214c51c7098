package report

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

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
	return s.paint("1", position(path, d.Span)+":") + " " + s.message(d) + s.excerpt(d.Span, d.Severity) + related(path, d)
}

func (s Style) message(d source.Diagnostic) string {
	return s.paint(severityColors[d.Severity], d.Severity.String()+":") + " " + Printable(d.Message) + "\n"
}

func related(path string, d source.Diagnostic) (text string) {
	for _, note := range d.Related {
		text += indent(position(path, note.Span) + ": " + note.Message)
	}
	return text
}

// Answer is Verdict followed by Details.
func (s Style) Answer(path string, a Answer, everyTrace bool) string {
	return s.Verdict(path, a) + s.Details(path, a, everyTrace)
}

// Verdict shows a command's headline.
func (s Style) Verdict(path string, a Answer) string {
	return s.verdict(path, a, severityColors[a.Severity()])
}

// EarlyVerdict is Verdict before the explanation is known, when an expected answer is not yet shown as good.
func (s Style) EarlyVerdict(path string, a Answer) string {
	if a.Severity() == source.Hint {
		return s.verdict(path, a, "0")
	}
	return s.Verdict(path, a)
}

// verdict leaves a doubt to the warnings that follow it, so that its words are the same early and late.
func (s Style) verdict(path string, a Answer, color string) string {
	head := s.paint("1", position(path, a.Command.Span)+":") + " " + Printable(Title(a.Command))
	if !a.solved() {
		return head + "\n"
	}
	text := head + ": " + s.paint(color, a.headlineBeforeDoubt()) + "\n"
	if err := a.Result.Err; a.Result.Outcome == check.Failed && err != nil && err.Span.File != nil {
		if err.Span != a.Command.Span {
			text += indent("at " + position(path, err.Span))
		}
		text += s.excerpt(err.Span, a.Severity())
	}
	return text
}

// Details shows a command's instances and explanations. An expected instance is left out unless
// every trace is wanted.
func (s Style) Details(path string, a Answer, everyTrace bool) (text string) {
	if a.View != nil && (everyTrace || !Expected(a.Command, a.Result)) {
		if shown := len(a.View.States); shown > a.Result.States && a.Result.States > 0 {
			text = indent("shown with " + count(shown, "state") + ", in which more happens:")
		}
		text += indent(a.View.TextWithoutNotes()) + s.reasons(path, a.Explanation.Reasons)
	}
	for _, warning := range a.Warnings() {
		text += deeper(s.warning(path, a.Command, warning))
	}
	if why := a.unproved(); why != "" {
		text += indent("not proved: " + why)
	}
	if a.Census != nil {
		text += indent(a.Census.String() + ", up to the renaming of atoms")
	}
	if a.failsBeyond() && a.Beyond.View != nil {
		text += s.Details(path, *a.Beyond, true)
	} else if text != "" {
		text += "\n"
	}
	for i, other := range a.Others {
		text += "  " + s.paint("1", fmt.Sprintf("#%d:", i+2)) + " " + Headline(other.Command, other.Result) + "\n" + s.Details(path, other, true)
	}
	if a.NoMore != "" {
		text += "  " + Printable(a.NoMore) + "\n\n"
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
	add(t.InDoubt, source.Warning, "in doubt ("+strings.Join(t.doubts, "; ")+")")
	add(t.Unexpected, source.Error, "unexpected")
	add(t.Undecided, source.Information, "undecided")
	text := count(t.Models, "model")
	if t.Invalid > 0 {
		text += ", " + s.paint(severityColors[source.Error], strconv.Itoa(t.Invalid)+" invalid")
	} else if len(parts) == 0 {
		text += ", no errors"
	}
	if len(parts) > 0 {
		text += "; " + count(t.Expected+t.InDoubt+t.Unexpected+t.Undecided, "command") + ": " + strings.Join(parts, ", ")
	}
	if t.Forbidden > 0 {
		text += "; " + s.paint(severityColors[source.Error], count(t.Forbidden, "warning")+", which --strict forbids")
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
	if file = PrintablePath(file); line == 0 {
		return file
	}
	return fmt.Sprintf("%s:%d:%d", file, line, column)
}

// excerpt underlines a span in its first line, of which it shows only a window if that is long.
func (s Style) excerpt(span source.Span, severity source.Severity) string {
	if span.File == nil {
		return ""
	}
	const reach = utf8.UTFMax * (excerptWidth + 1) // bytes enough for the window, however long the line
	text := span.File.Text
	before, after := text[max(0, span.Start-reach):span.Start], text[span.Start:min(len(text), span.Start+reach)]
	before = before[strings.LastIndexAny(before, "\r\n")+1:]
	if end := strings.IndexAny(after, "\r\n"); end >= 0 {
		after = after[:end]
	}
	runes, start := []rune(before+after), utf8.RuneCountInString(before)
	from := max(0, min(start-excerptWidth/2, len(runes)-excerptWidth))
	to := min(len(runes), from+excerptWidth)
	end := min(to, start+utf8.RuneCountInString(after[:min(len(after), span.End-span.Start)]))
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

// deeper indents lines that are already rendered.
func deeper(lines string) (text string) {
	for line := range strings.Lines(lines) {
		text += "    " + line
	}
	return text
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
