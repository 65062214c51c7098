package feature

import (
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/source"
)

// Fold is a run of lines that an editor can hide behind the first. Lines count from 0.
type Fold struct {
	First, Last int
	Kind        string // "comment", "imports", or empty for code
}

// Folds lists the foldable parts of a file, at most one for each first line.
func Folds(file *ast.File) []Fold {
	folds := commentFolds(file)
	if n := len(file.Opens); n > 0 {
		folds = append(folds, foldOf(file.Opens[0].Span.To(file.Opens[n-1].Span), "imports"))
	}
	ast.Inspect(file, func(n ast.Node) bool {
		switch n.(type) {
		case ast.Paragraph, *ast.Block, *ast.Paren, *ast.Quantified, *ast.Let:
			folds = append(folds, foldOf(withoutClosingLine(n.Range()), ""))
		}
		return true
	})
	folds = slices.DeleteFunc(folds, func(f Fold) bool { return f.Last <= f.First })
	slices.SortStableFunc(folds, func(a, b Fold) int { return a.First - b.First })
	return slices.CompactFunc(folds, func(a, b Fold) bool { return a.First == b.First })
}

func lineOf(file *source.File, offset int) int {
	line, isStart := slices.BinarySearch(file.LineStarts(), offset)
	if isStart {
		return line
	}
	return line - 1
}

func foldOf(span source.Span, kind string) Fold {
	return Fold{lineOf(span.File, span.Start), lineOf(span.File, max(span.Start, span.End-1)), kind}
}

// withoutClosingLine keeps a closing bracket on a line of its own in view.
func withoutClosingLine(span source.Span) source.Span {
	span.End = span.Start + len(strings.TrimRight(span.Text(), "}) \t\r\n"))
	return span
}

// commentFolds joins comments that have consecutive lines to themselves.
func commentFolds(file *ast.File) []Fold {
	var folds []Fold
	joinable := false
	for _, comment := range file.Comments {
		fold := foldOf(comment, "comment")
		ownLine := strings.TrimSpace(file.Source.Text[file.Source.LineStarts()[fold.First]:comment.Start]) == ""
		if joinable && ownLine && folds[len(folds)-1].Last+1 == fold.First {
			folds[len(folds)-1].Last = fold.Last
		} else {
			folds = append(folds, fold)
		}
		joinable = ownLine
	}
	return folds
}

// Selections lists ever smaller spans around offset, from the whole file to a word.
func Selections(file *ast.File, offset int) []source.Span {
	spans := []source.Span{{File: file.Source, End: len(file.Source.Text)}}
	add := func(span source.Span) {
		if outer := spans[len(spans)-1]; span != outer && outer.Covers(span) {
			spans = append(spans, span)
		}
	}
	for _, n := range innermost(enclosing(file, offset)) {
		add(n.Range())
	}
	for _, comment := range file.Comments {
		if holds(comment, file.Source, offset) {
			add(comment)
		}
	}
	return spans
}
