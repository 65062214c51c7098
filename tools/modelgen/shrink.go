package modelgen

import (
	"iter"
	"regexp"
	"strings"
)

// Shrink makes a model as short as it can while fails stays true of it. Most of the texts that
// it tries are not valid models, and fails must be false of those.
func Shrink(text string, fails func(text string) bool) string {
	for resume, shrunk := 0, false; ; {
		tried, improved := 0, false
		for candidate := range smaller(text) {
			if tried++; tried > resume && fails(candidate) {
				text, resume, improved, shrunk = candidate, tried-1, true, true
				break
			}
		}
		if !improved {
			if !shrunk {
				return text
			}
			resume, shrunk = 0, false
		}
	}
}

// detachable matches lines, fields, appended facts, items of a scope, and modifiers.
var detachable = []*regexp.Regexp{
	regexp.MustCompile(`[^\n]*\n`),
	regexp.MustCompile(`(var )?(disj )?\bf\d+(, f\d+)?(:| =) [^,}]*(, )?`),
	regexp.MustCompile(`(?m) \{ \(.*\}$`),
	regexp.MustCompile(`(?m) but .*$`),
	regexp.MustCompile(`, (exactly )?[\d.]+ \w+|(exactly )?\b[\d.]+ \w+, `),
	regexp.MustCompile(`\b(var|abstract|one|lone|some|disj|exactly|extends \w+) `),
}

var simpleName = regexp.MustCompile(`[\w/@]+`)

func smaller(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, pattern := range detachable {
			for _, span := range pattern.FindAllStringIndex(text, -1) {
				if !yield(text[:span[0]] + text[span[1]:]) {
					return
				}
			}
		}
		for _, outer := range groups(text) {
			inside := text[outer[0]+1 : outer[1]-1]
			parts := []string{"{}", "none"}
			for _, span := range append(groups(inside), simpleName.FindAllStringIndex(inside, 4)...) {
				parts = append(parts, inside[span[0]:span[1]])
			}
			for _, part := range parts {
				if text[outer[0]] == '{' && part != "{}" {
					part = "{ " + part + " }"
				}
				if len(part) < outer[1]-outer[0] && !yield(text[:outer[0]]+part+text[outer[1]:]) {
					return
				}
			}
		}
	}
}

// groups finds the bracketed parts of a text, an outer one before those inside it.
func groups(text string) (spans [][]int) {
	for start := range len(text) {
		if !strings.ContainsRune("({", rune(text[start])) {
			continue
		}
		for end, depth := start, 0; end < len(text); end++ {
			switch text[end] {
			case '(', '{':
				depth++
			case ')', '}':
				depth--
			}
			if depth == 0 {
				spans = append(spans, []int{start, end + 1})
				break
			}
		}
	}
	return spans
}
