package report

import (
	"encoding/json"
	"path/filepath"

	"temper/check"
	"temper/internal/model"
	"temper/report/internal/catalog"
	"temper/report/internal/viewer"
)

// Page is one instance with its heading and its theme.
type Page struct {
	Title    string
	Place    string // the file that has the command
	Headline string
	Alarming bool
	View     *View
	Theme    *Theme // nil for the default

	states int // that the headline speaks of
}

// NewPage heads a view with its command and result.
func NewPage(c *model.Command, r check.Result, view *View) Page {
	page := Page{Title: Title(c), Headline: Headline(c, r), Alarming: !Expected(c, r), View: view, states: r.States}
	if c.Span.File != nil {
		page.Place = filepath.Base(c.Span.File.Path)
	}
	return page
}

// HTML is a viewer of one or more pages, in one file that needs no network.
func HTML(pages ...Page) []byte { return viewer.HTML(pages) }

// pageTime is the time of a Page in the viewer's types.d.ts.
type pageTime struct {
	Sig     string   `json:"sig"`
	Guessed bool     `json:"guessed"`
	Events  []string `json:"events"`
	States  int      `json:"states"`
	Loop    *int     `json:"loop"`
}

// MarshalJSON writes what the viewer of the same release reads. Its shape is no promise.
func (p Page) MarshalJSON() ([]byte, error) {
	theme := themeFile{Name: ThemeBeside(p.Place)}
	if p.Theme != nil {
		theme = p.Theme.file
	}
	time := p.View.pageTime()
	if time != nil && p.states > 0 && time.States != p.states {
		p.Headline += "; shown with " + count(time.States, "state")
	}
	return json.Marshal(map[string]any{
		"title": p.Title, "place": p.Place, "headline": p.Headline, "alarming": p.Alarming, "theme": theme,
		"instance": p.View.catalog, "time": time, "project": p.View.chosen, "remarks": append([]remark{}, p.View.remarks...),
	})
}

// pageTime is the time that was explained, whatever the view is projected over.
func (v *View) pageTime() *pageTime {
	c := v.catalog
	if c == nil || c.Line == nil && !c.Instance.Temporal {
		return nil
	}
	b := &viewBuilder{projection: projection{catalog: c, line: c.Line}, out: &View{events: v.events}}
	b.addStates()
	b.out.nameEvents()
	t := &pageTime{Guessed: b.out.Time == OrderingTime, States: len(b.out.States), Loop: b.out.Loop}
	if c.Line != nil {
		t.Sig = catalog.Label(c.Line.Sig)
	}
	for _, state := range b.out.States {
		t.Events = append(t.Events, state.Event)
	}
	return t
}
