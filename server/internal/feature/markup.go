package feature

import (
	"regexp"
	"slices"
	"strings"
)

// Text is something for the user to read, a paragraph at a time.
type Text []paragraph

// A paragraph is Alloy code, or prose in which only backquotes are markup.
type paragraph struct {
	text string
	code bool
	lead bool // the user must see it without scrolling
}

func (t Text) code(text string) Text { return append(t, paragraph{text: text, code: true}) }

func (t Text) prose(text string) Text {
	if text = strings.TrimSpace(text); text == "" {
		return t
	}
	return append(t, paragraph{text: text})
}

// Captioned is a line of prose over some code.
func Captioned(caption, code string) Text { return Text{}.prose(caption).code(code) }

func (t Text) leading() Text {
	for i := range t {
		t[i].lead = true
	}
	return t
}

// With puts more text as near the top as it may go.
func (t Text) With(more Text) Text {
	lead := slices.IndexFunc(t, func(p paragraph) bool { return !p.lead })
	if lead < 0 {
		lead = len(t)
	}
	return slices.Concat(t[:lead], more, t[lead:])
}

// Plain is the text for a client that shows no Markdown.
func (t Text) Plain() string {
	parts := make([]string, len(t))
	for i, p := range t {
		parts[i] = p.text
	}
	return strings.Join(parts, "\n\n")
}

// Markdown is the text with everything that the user wrote kept from being read as markup.
func (t Text) Markdown() string {
	parts := make([]string, len(t))
	for i, p := range t {
		if p.code {
			parts[i] = fenced(p.text)
		} else {
			parts[i] = escaped(p.text)
		}
	}
	return strings.Join(parts, "\n\n")
}

func fenced(code string) string {
	fence := "```"
	for strings.Contains(code, fence) {
		fence += "`"
	}
	return fence + "alloy\n" + code + "\n" + fence
}

var (
	lineBreak    = regexp.MustCompile(`\r\n?|\n`)
	inlineMarkup = regexp.MustCompile("[\\\\`*\\[\\]<&~|$]|\\b_+|_+\\b")
	blockMarkup  = regexp.MustCompile(`^(\d*)([-+=#>.)])`)
)

func escaped(prose string) string {
	lines := lineBreak.Split(prose, -1)
	for i, line := range lines {
		lines[i] = blockMarkup.ReplaceAllString(escapedLine(strings.TrimSpace(line)), `$1\$2`)
	}
	return strings.Join(lines, "\n")
}

// escapedLine keeps code in single backquotes, where Markdown reads no markup, and escapes the rest.
func escapedLine(line string) string {
	pieces := strings.Split(line, "`")
	if len(pieces)%2 == 0 || strings.Contains(line, "``") {
		pieces = []string{line}
	}
	for i := 0; i < len(pieces); i += 2 {
		pieces[i] = inlineMarkup.ReplaceAllStringFunc(pieces[i], func(markup string) string {
			return `\` + strings.Join(strings.Split(markup, ""), `\`)
		})
	}
	return strings.Join(pieces, "`")
}
