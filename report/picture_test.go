package report_test

import (
	"context"
	"encoding/xml"
	"errors"
	"strings"
	"testing"

	"temper/check"
	"temper/report"
)

func pageOf(t *testing.T, model, theme string) report.Page {
	t.Helper()
	m, r := solve(t, model)
	page := report.NewPage(m.Commands[0], r, report.ViewOf(r, check.Options{}))
	if theme != "" {
		var err error
		if page.Theme, err = loadTheme(t, "<alloy><view>"+theme+"</view></alloy>"); err != nil {
			t.Fatal(err)
		}
	}
	return page
}

func TestWhatAThemeMeans(t *testing.T) {
	const model = `abstract sig Pet { likes: set Pet, age: one Int } one sig Cat extends Pet {} sig Dog extends Pet {} sig Old in Pet {}
		private sig Secret {} fun calm: set Pet { Cat }
		run { likes = Dog -> Cat and Old = Dog and Pet.age = 3 } for exactly 1 Dog, exactly 1 Secret`
	const likes = `><relation name="likes"><type name="Pet"/><type name="Pet"/></relation></edge>`
	for _, c := range []struct{ theme, has, lacks string }{
		{"", `"Cat\ncalm\nage: 3"`, `label="3"`},
		{"", `"Secret0"`, "dir="},
		{"<defaultnode/>", `label="3"`, "Secret"},
		{`<node shape="Egg"><type name="Pet"/></node><node shape="House"><type name="Cat"/></node>`, `"Dog0\nOld", shape=egg`, `calm", shape=egg`},
		{`<node shape="Egg"><type name="Dog"/></node><node shape="inherit"><type name="Dog"/></node>`, `Old", shape=box`, "egg"},
		{`<node shape="Egg"><type name="Dog"/></node><node shape="House" showlabel="no"><set name="Old" type="Pet"/></node>`, `"Dog0", shape=house`, "Old"},
		{`<node visible="no"><type name="Pet"/></node><node visible="yes"><set name="$calm" type="Pet"/></node>`, "Cat", "Dog"},
		{`<node label="Hound" numberatoms="no"><type name="Dog"/></node>`, `"Hound\nOld"`, "Dog"},
		{`<defaultnode hideunconnected="yes"/><defaultedge visible="no"/><edge visible="yes"` + likes, "Dog0", `label="3"`},
		{`<edge visible="no" attribute="yes" label="fond of"` + likes, `Old\nfond of: Cat"`, "likes"},
		{`<node showinattr="yes"><set name="$calm" type="Pet"/></node><edge attribute="yes"` + likes, `likes: Cat (calm)`, "dir="},
		{`<edge layout="yes" style="Dashed" weight="5"` + likes, "style=dashed, dir=back, weight=5", "constraint"},
		{`<projection><type name="Pet"/></projection>`, "subgraph cluster_1", `label="likes"`},
		{`<node label="&quot;]; x [label=\N"><type name="Cat"/></node>`, `label="\"]; x [label=\\N\ncalm"`, "Cat"},
	} {
		dot, err := report.DOT(t.Context(), pageOf(t, model, c.theme))
		if err != nil || !strings.Contains(string(dot), c.has) || strings.Contains(string(dot), c.lacks) {
			t.Errorf("%s: want %s and no %s, got %v\n%s", c.theme, c.has, c.lacks, err, dot)
		}
	}
}

func TestAPictureHasEveryStateAndIsWellFormed(t *testing.T) {
	page := pageOf(t, "one sig Lamp { var says: lone String }\nrun { no says; always Lamp.says = \"<a & \x01b>\" }", "")
	svg, err := report.SVG(t.Context(), page)
	var picture struct {
		Captions []string `xml:"g>text"`
	}
	if err = errors.Join(err, xml.Unmarshal(svg, &picture)); err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(picture.Captions, "|"); got != "state 0|state 1; then back to state 1" || !strings.Contains(string(svg), "&lt;a &amp; ") {
		t.Errorf("captions %q in\n%s", got, svg)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := report.SVG(ctx, page); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
