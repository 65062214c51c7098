package modelgen

import (
	"regexp"
	"slices"
	"strings"
)

var token = regexp.MustCompile(`(?s)/\*.*?\*/|(?://|--)[^\n]*|"[^"\n]*"|[\pL_][\pL\pN_/"]*|\d+|<=>|=>|->|\+\+|<:|:>|>=|=<|<=|!=|&&|\|\||\S`)

// kin lists tokens that can often stand for one another.
var kin = [][]string{
	{"and", "or", "implies", "iff", "&&", "||", "=>", "<=>"},
	{"all", "some", "no", "one", "lone"},
	{"set", "some", "one", "lone"},
	{"in", "=", "!="},
	{"<", ">", "=<", ">=", "="},
	{"+", "-", "&", "++"},
	{"^", "*", "~"},
	{".", "<:", ":>", "->"},
	{"always", "eventually", "after", "before", "once", "historically", "not"},
	{"until", "releases", "since", "triggered"},
	{"extends", "in"},
	{"run", "check"},
	{"univ", "none", "iden", "Int"},
	{"0", "1", "2", "3", "4"},
}

var optional = []string{"not", "!", "'", "disj", "exactly", "abstract", "var", "private", "~", "^", "*", "one", "lone", "set", "always"}

// Mutate makes one small change to a source, outside its comments. Most changes keep it well formed, and
// many keep it well typed. The same arguments give the same text.
func Mutate(seed uint64, text string) string {
	d := newDice(seed, 0)
	spans := slices.DeleteFunc(token.FindAllStringIndex(text, -1), func(span []int) bool {
		return slices.ContainsFunc([]string{"/*", "//", "--"}, func(opener string) bool { return strings.HasPrefix(text[span[0]:], opener) })
	})
	if len(spans) == 0 {
		return text
	}
	word := func(i int) string { return text[spans[i][0]:spans[i][1]] }
	for {
		at := d.IntN(len(spans))
		nearby := min(max(at+d.between(-30, 30), 0), len(spans)-1)
		if replacement := replace(d, word(at), word(nearby)); replacement != word(at) {
			return text[:spans[at][0]] + " " + replacement + " " + text[spans[at][1]:]
		}
	}
}

// replace may give the word back, which makes Mutate try elsewhere.
func replace(d dice, word, nearby string) string {
	switch roll := d.IntN(100); {
	case roll < 2:
		return d.oneOf("", nearby, word+" "+word, pick(d, optional)+" "+word)
	case roll < 25 && slices.Contains(optional, word):
		return ""
	case roll < 15 && isName(word) && isName(nearby):
		return nearby
	}
	for _, i := range d.Perm(len(kin)) {
		if slices.Contains(kin[i], word) {
			return pick(d, kin[i])
		}
	}
	return word
}

var name = regexp.MustCompile(`^\pL`)

func isName(word string) bool {
	keywords := slices.Concat(slices.Concat(kin...), optional, strings.Fields("sig fact pred fun assert open module for but let else as expect"))
	return name.MatchString(word) && !slices.Contains(keywords, word)
}
