package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"temper/report"
)

// exports are the files that `check` writes when it has finished.
type exports struct {
	html, svg, dot, xml, junit string
	theme                      string
	files                      []report.File
}

// validate finds a bad destination before any time is spent on solving.
func (e *exports) validate() error {
	if _, err := os.Stat(e.theme); e.theme != "" && err != nil {
		return fmt.Errorf("--theme %s: %w", report.PrintablePath(e.theme), errors.Unwrap(err))
	}
	var taken []string
	for _, path := range []string{e.html, e.svg, e.dot, e.xml, e.junit} {
		if path == "" {
			continue
		}
		if slices.Contains([]string{".als", ".ele", ".thm", ".md", ".markdown"}, strings.ToLower(filepath.Ext(path))) {
			return fmt.Errorf("%s is named like a model or a theme; give the report a file of its own", path)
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

// showsInstances is for the files that people look at.
func (e *exports) showsInstances() bool { return e.html != "" || e.svg != "" || e.dot != "" }

func (e *exports) keep(file report.File) {
	if e.showsInstances() || e.xml != "" || e.junit != "" {
		e.files = append(e.files, file)
	}
}

// exhibit is an instance that was found.
type exhibit struct {
	answer report.Answer
	page   report.Page
}

func (e *exports) exhibits() (found []exhibit) {
	for _, file := range e.files {
		theme := sync.OnceValue(func() *report.Theme { return e.themeOf(file.Path) })
		for _, first := range file.Answers {
			if first.View == nil && first.Beyond != nil {
				first = *first.Beyond
			}
			if first.View == nil {
				continue
			}
			for i, a := range append([]report.Answer{first}, first.Others...) {
				page := report.NewPage(a.Command, a.Result, a.View)
				if page.Headline, page.Theme = a.Headline(), theme(); i > 0 {
					page.Title += fmt.Sprintf(" (%d)", i+1)
				}
				found = append(found, exhibit{a, page})
			}
		}
	}
	return found
}

// themeOf says what is wrong with a theme, and goes on with the default view.
func (e *exports) themeOf(model string) *report.Theme {
	if !e.showsInstances() || e.theme == "" && model == standardInput {
		return nil
	}
	theme, err := report.LoadTheme(cmp.Or(e.theme, report.ThemeBeside(model)))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		tell("%v; the default view is used", err)
	}
	return theme
}

func (e *exports) write(ctx context.Context, p plan) error {
	found := e.exhibits()
	var pages []report.Page
	for _, x := range found {
		pages = append(pages, x.page)
	}
	// each writes a format that holds one instance. With --instances, the later ones get numbered files.
	each := func(path string, render func(exhibit) ([]byte, error)) error {
		if path == "" || len(found) == 0 {
			return export(path, false, nil)
		}
		written := found
		if p.instances == 1 && len(found) > 1 {
			written = found[:1]
			tell("%s holds the first of %d instances, that of `%s`; --command picks another", report.PrintablePath(path), len(found), pages[0].Title)
		}
		for i, x := range written {
			if err := export(numbered(path, i+1), true, func() ([]byte, error) { return render(x) }); err != nil {
				return err
			}
		}
		if len(written) > 1 {
			tell("wrote %d instances, from %s to %s", len(written), report.PrintablePath(path), report.PrintablePath(numbered(path, len(written))))
		}
		return nil
	}
	return errors.Join(
		export(e.junit, true, func() ([]byte, error) { return report.JUnit(e.files) }),
		export(e.html, len(found) > 0, func() ([]byte, error) { return report.HTML(pages...), nil }),
		each(e.xml, func(x exhibit) ([]byte, error) { return report.XML(x.answer.Result, p.options) }),
		each(e.svg, func(x exhibit) ([]byte, error) { return report.SVG(ctx, x.page) }),
		each(e.dot, func(x exhibit) ([]byte, error) { return report.DOT(ctx, x.page) }),
	)
}

// numbered gives out.xml, out-2.xml and so on. A device or a pipe takes them all in turn.
func numbered(path string, number int) string {
	if info, err := os.Stat(path); number == 1 || err == nil && (!info.Mode().IsRegular() || isStandardOutput(info)) {
		return path
	}
	extension := filepath.Ext(path)
	return fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, extension), number, extension)
}

func export(path string, possible bool, render func() ([]byte, error)) error {
	if path == "" {
		return nil
	}
	if !possible {
		tell("no instance was found, so %s was not written", report.PrintablePath(path))
		return nil
	}
	data, err := render()
	if err == nil {
		err = replaceFile(path, data)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", report.PrintablePath(path), err)
	}
	return nil
}
