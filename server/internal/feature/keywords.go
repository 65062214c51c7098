package feature

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"temper/internal/library"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

var (
	letters = []string{"G", "F", "X", "U", "R"}

	paragraphKeywords = []string{"sig", "pred", "fun", "fact", "assert", "check", "run", "open", "enum", "module"}
	prefixKeywords    = []string{"all", "some", "no", "one", "lone", "not", "let", "sum"}
	infixKeywords     = []string{"and", "or", "implies", "else", "iff", "in"}
	temporalPrefixes  = []string{"always", "eventually", "after", "before", "historically", "once"}
	temporalInfixes   = []string{"until", "releases", "since", "triggered"}
)

func keywords(words ...string) []Completion {
	items := make([]Completion, len(words))
	for i, word := range words {
		items[i] = Completion{Label: word, Filter: word, Kind: KindKeyword, fit: isKeyword}
	}
	return items
}

func snippet(label, body string) Completion {
	word, _, _ := strings.Cut(label, " ")
	return Completion{Label: label, Filter: word, Kind: KindSnippet, Snippet: body, fit: isKeyword}
}

func paragraphStarters(m *model.Model) []Completion {
	scope := "${2:3}"
	if m.Trace != nil {
		scope += " but ${3:8} " + snippetText.Replace(m.Trace.State.Name)
	}
	return slices.Concat(keywords(paragraphKeywords...), keywords("abstract", "one", "lone", "some", "var", "private", "let"), []Completion{
		snippet("sig Name { … }", "sig ${1:Name} {\n\t$0\n}"),
		snippet("enum Name { … }", "enum ${1:Name} { $0 }"),
		snippet("pred name[…] { … }", "pred ${1:name}[$2] {\n\t$0\n}"),
		snippet("fun name[…]: … { … }", "fun ${1:name}[$2]: ${3:set univ} {\n\t$0\n}"),
		snippet("fact Name { … }", "fact ${1:Name} {\n\t$0\n}"),
		snippet("assert Name { … } check Name", "assert ${1:Name} {\n\t$0\n}\ncheck $1 for "+scope),
		snippet("run { … } for …", "run { $1 } for "+scope),
	})
}

// expressionKeywords offers the temporal operators of the model's own style of time.
func expressionKeywords(m *model.Model, afterOperand bool) []Completion {
	prefixes, infixes := temporalPrefixes, temporalInfixes
	if m.Trace != nil {
		prefixes, infixes = letters[:3], letters[3:]
	} else if m.Root.Syntax.Classic {
		prefixes, infixes = nil, nil
	}
	items := keywords(slices.Concat(prefixKeywords, prefixes, []string{"iden", "disj", "set", "seq"})...)
	if afterOperand {
		items = append(keywords(slices.Concat(infixKeywords, infixes)...), items...)
	}
	return append(items,
		snippet("all x: … | …", "all ${1:x}: $2 | $0"),
		snippet("some x: … | …", "some ${1:x}: $2 | $0"),
		snippet("let x = … | …", "let ${1:x} = $2 | $0"))
}

// modulePaths lists the files that the root can open, and then the built-in library.
func modulePaths(m *model.Model, models []string) []Completion {
	self := rootFile(m).Path
	// A module named `a/b` lies one folder below the place from which paths start.
	base := filepath.Dir(self)
	if home := filepath.Dir(source.RealPath(self)); filepath.IsAbs(self) && home != source.RealPath(base) {
		base = home // the file is a link
	}
	for range strings.Count(m.Root.Name, "/") {
		base = filepath.Dir(base)
	}
	var items []Completion
	local := map[string]bool{}
	for _, path := range models {
		relative, err := filepath.Rel(base, path)
		name := filepath.ToSlash(strings.TrimSuffix(relative, filepath.Ext(path)))
		if err == nil && path != self && !local[name] && !strings.ContainsAny(name, ". -") {
			local[name] = true
			items = append(items, Completion{Label: name, Filter: name, Kind: KindModule, Detail: relative, fit: isOwnName})
		}
	}
	for _, item := range libraryModules() {
		if !local[item.Label] {
			items = append(items, item)
		}
	}
	return items
}

var libraryModules = sync.OnceValue(func() []Completion {
	var items []Completion
	for _, name := range library.Names() {
		file, _ := library.Source(name)
		header := syntax.Parse(file).File.Header
		item := Completion{Label: name, Filter: name, Kind: KindModule, fit: isImportedName}
		item.Detail, item.Doc = excerpt(header.Span), Text{}.prose(header.Doc)
		var stops []string
		for i, param := range header.Params {
			stops = append(stops, fmt.Sprintf("${%d:%s}", i+1, param.Name.Text))
		}
		if len(stops) > 0 {
			item.Snippet = name + "[" + strings.Join(stops, ", ") + "]"
		}
		items = append(items, item)
	}
	return items
})
