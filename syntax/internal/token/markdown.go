package token

import (
	"path/filepath"
	"strings"

	"temper/internal/source"
)

// IsMarkdown reports whether f is prose with Alloy in fenced blocks. Like the Analyzer, it takes
// front matter as a sign of that whatever the file's name.
func IsMarkdown(f *source.File) bool {
	extension := strings.ToLower(filepath.Ext(f.Path))
	return extension == ".md" || extension == ".markdown" ||
		f.Text[:lineEnd(f.Text)] == "---" && strings.Contains(f.Text, "```alloy")
}

// code is the text of f with all prose turned to spaces, so that offsets stay the same.
func code(f *source.File) string {
	if !IsMarkdown(f) {
		return f.Text
	}
	masked := []byte(f.Text)
	for i, c := range masked {
		if c != '\n' && c != '\r' {
			masked[i] = ' '
		}
	}
	for _, block := range Blocks(f) {
		copy(masked[block.Start:], block.Text())
	}
	return string(masked)
}

// Blocks lists the stretches of f that are Alloy. In Markdown each is a run of whole lines.
func Blocks(f *source.File) (blocks []source.Span) {
	if !IsMarkdown(f) {
		return []source.Span{{File: f, End: len(f.Text)}}
	}
	fence, inAlloy := "", false
	starts := f.LineStarts()
	for i, start := range starts {
		line := strings.TrimRight(f.Text[start:start+lineEnd(f.Text[start:])], " \t")
		switch {
		case fence != "" && strings.HasPrefix(line, fence):
			if inAlloy {
				blocks[len(blocks)-1].End = start
			}
			fence = ""
		case fence == "" && (strings.HasPrefix(line, "```") || strings.HasPrefix(line, "~~~")):
			info := strings.TrimLeft(line, line[:1])
			if strings.Contains(info, "`") {
				continue
			}
			// A block of another language is followed too, since it may quote an Alloy block.
			fence = line[:len(line)-len(info)]
			if inAlloy = line == "```alloy" && i+1 < len(starts); inAlloy {
				blocks = append(blocks, source.Span{File: f, Start: starts[i+1], End: len(f.Text)})
			}
		}
	}
	return blocks
}
