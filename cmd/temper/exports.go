package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"temper/report"
)

// exports are the files that `check` writes when it has finished.
type exports struct {
	html, xml, junit string
	files            []report.File
}

// validate finds a bad destination before any time is spent on solving.
func (e *exports) validate() error {
	var taken []string
	for _, path := range []string{e.html, e.xml, e.junit} {
		if path == "" {
			continue
		}
		if slices.Contains([]string{".als", ".md", ".markdown"}, strings.ToLower(filepath.Ext(path))) {
			return fmt.Errorf("%s is named like a model; give the report a file of its own", path)
		}
		if slices.Contains(taken, filepath.Clean(path)) {
			return fmt.Errorf("two reports cannot both go to %s", path)
		}
		if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
			return fmt.Errorf("cannot write %s: there is no folder %s", path, filepath.Dir(path))
		}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			return fmt.Errorf("cannot write %s: it is a folder", path)
		}
		taken = append(taken, filepath.Clean(path))
	}
	return nil
}

func (e *exports) keep(file report.File) {
	if e.html != "" || e.xml != "" || e.junit != "" {
		e.files = append(e.files, file)
	}
}

func (e *exports) write() error {
	var found []report.Answer
	for _, file := range e.files {
		for _, a := range file.Answers {
			if a.View != nil {
				found = append(append(found, a), a.Others...)
			}
		}
	}
	junit := func() ([]byte, error) { return report.JUnit(e.files) }
	html := func() ([]byte, error) { return htmlOf(found), nil }
	xml := func() ([]byte, error) {
		first := found[0]
		if len(found) > 1 {
			tell("%s holds the first of %d instances, that of `%s`; --command picks another", e.xml, len(found), report.Title(first.Command))
		}
		return report.XML(first.Result.Problem.Model, first.Command, first.Result.Instance)
	}
	return errors.Join(export(e.junit, true, junit), export(e.html, len(found) > 0, html), export(e.xml, len(found) > 0, xml))
}

func htmlOf(answers []report.Answer) []byte {
	var pages []report.Page
	number := 1
	for i, a := range answers {
		page := report.NewPage(a.Command, a.Result, a.View)
		if number++; i > 0 && answers[i-1].Command == a.Command {
			page.Title += fmt.Sprintf(" #%d", number)
		} else {
			number = 1
		}
		pages = append(pages, page)
	}
	return report.HTML(pages...)
}

func export(path string, possible bool, render func() ([]byte, error)) error {
	if path == "" {
		return nil
	}
	if !possible {
		tell("no instance was found, so %s was not written", path)
		return nil
	}
	data, err := render()
	if err == nil {
		err = replaceFile(path, data)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}
