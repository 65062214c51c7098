package report

import (
	"path/filepath"

	"temper/check"
	"temper/internal/model"
	"temper/report/internal/viewer"
)

// Page is one instance with its heading.
type Page struct {
	Title    string `json:"title"`
	Place    string `json:"place"` // the file that has the command
	Headline string `json:"headline"`
	Alarming bool   `json:"alarming"`
	View     *View  `json:"view"`
	Theme    *Theme `json:"-"` // nil for the default
}

// NewPage heads a view with its command and result.
func NewPage(c *model.Command, r check.Result, view *View) Page {
	page := Page{Title: Title(c), Headline: Headline(c, r), Alarming: !Expected(c, r), View: view}
	if c.Span.File != nil {
		page.Place = filepath.Base(c.Span.File.Path)
	}
	return page
}

// HTML is a viewer of one or more pages, in one file that needs no network.
func HTML(pages ...Page) []byte { return viewer.HTML(pages) }
