package syntax

import (
	"strings"
	"testing"

	"temper/internal/source"
)

func checkFormat(t *testing.T, f *source.File) string {
	t.Helper()
	text, err := Format(f)
	if err != nil {
		t.Fatalf("%s: %v in\n%.500s", f.Path, err, f.Text)
	}
	formatted := source.NewFile(f.Path, text)
	if dump(Parse(f).File, false) != dump(Parse(formatted).File, false) {
		t.Errorf("%s: the tree changed in\n%.500s", f.Path, text)
	}
	if again, err := Format(formatted); again != text {
		t.Errorf("%s: formatting again gives %v\n%.500q\n%.500q", f.Path, err, text, again)
	}
	return text
}

func TestFormat(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    "",
		"\n\nsig A{f:A one->lone A,g : A}{ }": "sig A { f: A one -> lone A, g: A } {}\n",
		"fun f (a:A) :A{a . ^ r [ b ]+a->b -(# c)}":                  "fun f(a: A): A { a.^r[b] + a->b - (#c) }\n",
		"run{! a ! in b' not=- 1}for 1 .. 3 : 2 A,1.. steps":         "run { !a !in b' not = -1 } for 1..3:2 A, 1.. steps\n",
		"sig A {\n\tf: A, -- one  \nlong: A // two\n\n\n\n-- end\n}": "sig A {\n  f: A,   -- one\n  long: A // two\n\n  -- end\n}\n",
		"pred p[a: A,\nb: A] {\nall x: A |\na and\nb\na implies {\nb\n} else\nc\n}": "pred p[a: A,\n  b: A] {\n  all x: A |\n    a and\n    b\n" +
			"  a implies {\n    b\n  } else\n    c\n}\n",
		"fact\n  {\n\t/* a\n\t * b */\n\ta\n }": "fact\n{\n  /* a\n   * b */\n  a\n}\n",
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			if end != "\n" && !strings.Contains(text, "\n") {
				continue
			}
			got := checkFormat(t, source.NewFile("model.als", strings.ReplaceAll(text, "\n", end)))
			if want := strings.ReplaceAll(want, "\n", end); got != want {
				t.Errorf("\n got %q\nwant %q", got, want)
			}
		}
	}
}

func TestFormatLeavesProse(t *testing.T) {
	const prose = "  A  {title}  \n\n\n\n```alloy\n"
	got := checkFormat(t, source.NewFile("notes.md", prose+" sig A{\n```\n"+prose+"f:A}\n```\n end  "))
	if want := prose + "sig A {\n```\n" + prose + "  f: A }\n```\n end  "; got != want {
		t.Errorf("\n got %q\nwant %q", got, want)
	}
}

func TestFormatRefusesErrors(t *testing.T) {
	if text, err := Format(source.NewFile("model.als", "sig A {")); err == nil {
		t.Errorf("got %q", text)
	}
}

func TestFormatCorpus(t *testing.T) {
	for _, f := range validCorpus(t) {
		checkFormat(t, f)
	}
}

func FuzzFormat(f *testing.F) {
	f.Add(sample, false)
	f.Add("sig A{ /* a\n b */ f:A->/**/one A -- c\n}", false)
	f.Add("sig A{f:A->/**/A}", false)
	f.Add("text\n```alloy\nsig A{}\n```\n", true)
	f.Fuzz(func(t *testing.T, text string, markdown bool) {
		file := source.NewFile(map[bool]string{false: "model.als", true: "notes.md"}[markdown], text)
		if Parse(file).Diagnostics == nil {
			checkFormat(t, file)
		}
	})
}
