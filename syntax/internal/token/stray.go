package token

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"temper/internal/source"
)

// lookalikes are the characters that come with text pasted from a book or a word processor.
var lookalikes = map[rune]struct{ name, meant string }{
	'∩': {"the intersection sign", "&"}, '∪': {"the union sign", "+"}, '∖': {"the set minus sign", "-"},
	'∈': {"the element sign", "in"}, '∉': {"the not-an-element sign", "not in"}, '⊆': {"the subset sign", "in"},
	'∧': {"the conjunction sign", "and"}, '∨': {"the disjunction sign", "or"}, '¬': {"the negation sign", "not"},
	'∀': {"the universal quantifier", "all"}, '∃': {"the existential quantifier", "some"},
	'∅': {"the empty set sign", "none"}, '→': {"an arrow", "->"}, '×': {"the multiplication sign", "->"},
	'⇒': {"a double arrow", "=>"}, '⟹': {"a double arrow", "=>"}, '⇔': {"a double arrow", "<=>"}, '↔': {"an arrow", "<=>"},
	'≠': {"the not-equal sign", "!="}, '≤': {"the at-most sign", "<="}, '≥': {"the at-least sign", ">="},
	'−': {"a typographic minus", "-"}, '–': {"an en dash", "-"}, '—': {"an em dash", "--"},
	'·': {"a middle dot", "."}, '∗': {"a typographic asterisk", "*"}, '∼': {"a typographic tilde", "~"},
	'∣': {"a typographic bar", "|"}, '′': {"a typographic prime", "'"}, '´': {"an acute accent", "'"},
	'“': {"a curly quote", `"`}, '”': {"a curly quote", `"`},
	'\u00A0': {"a no-break space", " "}, '\u202F': {"a narrow no-break space", " "},
	'\u200B': {"a zero-width space", ""}, '\uFEFF': {"a byte-order mark", ""}, '\u00AD': {"a soft hyphen", ""},
}

// stray reports a character that Alloy has no use for, and reads on as if what was meant stood there.
func (l *lexer) stray(r rune, size int) {
	like, known := lookalikes[r]
	if !known && unicode.IsSpace(r) {
		like.name, like.meant, known = "an unusual space", " ", true
	}
	switch rest := l.text[l.pos:]; {
	case !known:
		l.unknown(r, rest)
	case like.meant == `"`:
		l.curlyString(rest, size)
	case strings.TrimSpace(like.meant) == "":
		n := len(rest) - len(strings.TrimLeft(rest, string(r)))
		l.fail(n, "Alloy does not allow %s (%U) here", like.name, r)
		title := "Replace it with a plain space"
		if like.meant == "" {
			title = "Remove it"
		}
		l.offer(title, strings.Repeat(like.meant, n/size))
		l.pos += n
	default:
		l.fail(size, "`%c` is %s (%U), which Alloy writes `%s`", r, like.name, r, like.meant)
		l.substitute(like.meant, size)
	}
}

func (l *lexer) unknown(r rune, rest string) {
	_, n := utf8.DecodeRuneInString(rest)
	for n < len(rest) && strings.HasPrefix(rest[n:], string(r)) {
		n += utf8.RuneLen(r)
	}
	if unicode.IsGraphic(r) && r != '`' {
		l.fail(n, "the character `%c` (%U) has no meaning in Alloy", r, r)
	} else {
		l.fail(n, "the character %U has no meaning in Alloy", r)
	}
	l.pos += n
}

func (l *lexer) curlyString(rest string, size int) {
	n, fixed := size, `"`
	if i := strings.IndexAny(rest[size:], "“”\"\r\n"); i >= 0 && rest[size+i] != '\r' && rest[size+i] != '\n' {
		_, closer := utf8.DecodeRuneInString(rest[size+i:])
		n, fixed = size+i+closer, `"`+rest[size:size+i]+`"`
	}
	l.fail(n, "`%s` is a curly quote (%U); Alloy's strings take straight ones, `\"`", rest[:size], []rune(rest[:size])[0])
	l.offer("Use straight quotes", fixed)
	l.emit(n, meaning{kind: String})
}

func (l *lexer) substitute(meant string, size int) {
	spaced := meant
	if startsName(rune(meant[0])) {
		if l.pos > 0 && l.text[l.pos-1] != ' ' {
			spaced = " " + spaced
		}
		if !strings.HasPrefix(l.text[l.pos+size:], " ") {
			spaced += " "
		}
	}
	l.offer(fmt.Sprintf("Replace it with `%s`", meant), spaced)
	inner := Stream{Code: meant}
	inner.lex(0, len(meant), false)
	if len(inner.Tokens) == 0 {
		l.comment(lineEnd(l.text[l.pos:]))
		return
	}
	last := inner.Tokens[len(inner.Tokens)-1]
	l.next.Negated = len(inner.Tokens) > 1
	l.emit(size, meaning{last.Kind, last.Op})
}

// offer gives the latest diagnostic a fix that replaces its span.
func (s *Stream) offer(title, text string) {
	d := &s.Diagnostics[len(s.Diagnostics)-1]
	d.Fixes = []source.Fix{{Title: title, Edits: []source.Edit{{Span: d.Span, Text: text}}}}
}
