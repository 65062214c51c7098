package syntax

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"temper/internal/ast"
	"temper/internal/source"
)

const sample = `module shop[exactly Item]
open trace[Day] as t

-- A shelf and what is on it.
abstract sig Shelf extends Place {
  var stock: Item lone -> set Day, // by day
  disj left, right: lone Shelf
} { left != right }
enum Size { Small, Large }
let twice[r] = r.r
fun Shelf.near(n: Int): set Shelf { { s: Shelf | #(s.^left) =< n and s !in this } }
pred restock[s: Shelf, i: Item] {
  some disj a, b: Day | i->a in s.stock' implies G (no b U one a) else F not i = none
  let n = sum x: Item | -1 { n > 0x0A ; always "tag" in String }
}
tidy: check { all s: Shelf { lone s.left[Item] } } for 3 but exactly 2 Item, 1..4 steps expect 0
`

var fragments = strings.Fields(`{ } ( ) [ ] , : | . .. ' ; = => else -> one all let sig pred fun run for but x s' after
	G U 3 - " /* */ -- / @ # ! in disj var private open ∩ é` + " ```")

// checkSpans fails unless every node lies within the file, and every part within its whole.
func checkSpans(t *testing.T, n ast.Node) {
	ast.Inspect(n, func(child ast.Node) bool {
		if child == n {
			return true
		}
		if span := child.Range(); span.Start > span.End || !n.Range().Covers(span) {
			t.Fatalf("%T at %d-%d is outside its %T in\n%s", child, span.Start, span.End, n, span.File.Text)
		}
		checkSpans(t, child)
		return false
	})
}

func checkAgainstFresh(t *testing.T, d *Document) {
	got, want := d.Parsed(), Parse(d.Source())
	if dump(got.File, true) != dump(want.File, true) || dump(got.Diagnostics, true) != dump(want.Diagnostics, true) {
		t.Fatalf("an edited and a fresh parse differ on\n%s", d.Source().Text)
	}
	checkSpans(t, got.File)
	if got.Diagnostics == nil && strings.Contains(outline(got.File), " ?") && !strings.Contains(d.Source().Text, "?") {
		t.Fatalf("a hole has no error in\n%s", d.Source().Text)
	}
}

func TestTypingEqualsFreshParse(t *testing.T) {
	d := Open(source.NewFile("model.als", ""))
	defer d.Close()
	for i := range len(sample) {
		d.Edit(i, i, sample[i:i+1])
		checkAgainstFresh(t, d)
	}
	if errors := d.Parsed().Diagnostics; errors != nil {
		t.Fatal(errors)
	}
}

func TestRandomEditsEqualFreshParseAndLeakNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	before := HeapBlocks()
	for range 200 {
		d := Open(source.NewFile("model.als", sample))
		for range 8 {
			start := random.IntN(len(d.Source().Text))
			d.Edit(start, start+random.IntN(6), fragments[random.IntN(len(fragments))]+[]string{"", " ", "\n"}[random.IntN(3)])
			checkAgainstFresh(t, d)
		}
		if HeapBlocks() <= before {
			t.Fatal("an open document's memory is not counted")
		}
		d.Close()
	}
	if after := HeapBlocks(); after != before {
		t.Errorf("%d blocks of C memory leaked", after-before)
	}
}

func TestLongPastesEqualFreshParse(t *testing.T) {
	for n := range 150 {
		d := Open(source.NewFile("model.als", "fact { a.b = c }"))
		d.Parsed()
		d.Edit(7, 10, strings.Repeat("no x ", n)+"~y")
		checkAgainstFresh(t, d)
		d.Close()
	}
}

func FuzzEdit(f *testing.F) {
	f.Add(sample, 200, 3, "{")
	f.Add("pred p[s, s': S] { s'.f = after }", 9, 0, "'")
	f.Fuzz(func(t *testing.T, text string, start, length int, inserted string) {
		d := Open(source.NewFile("model.als", text))
		defer d.Close()
		d.Parsed().Tokens()
		d.Edit(start, start+length, inserted)
		checkAgainstFresh(t, d)
	})
}

// longModel has paragraphs of many shapes, since those of one shape would share a tree.
func longModel(lines int) string {
	random := rand.New(rand.NewPCG(3, 4))
	formulas := []string{
		"all a, b: Node | a.next = b implies a in b.^prev", "some n.keys & m.keys", "n.next' = n.next ++ n->m",
		"#{ k: Key | k in n.keys } > 2", "no n.prev or linked[n, m] -- a comment", "let r = ~next | lone m.r",
	}
	var text strings.Builder
	for i := range lines / 10 {
		fmt.Fprintf(&text, "pred step%d[n, m: Node] {\n", i)
		for range 8 {
			fmt.Fprintf(&text, "  %s\n", formulas[random.IntN(len(formulas))])
		}
		text.WriteString("}\n")
	}
	return text.String()
}

func BenchmarkParse(b *testing.B) {
	for name, text := range map[string]string{"small": sample, "2000 lines": longModel(2000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				parseText(text)
			}
		})
	}
}

func BenchmarkKeystroke(b *testing.B) {
	for _, lines := range []int{2000, 20000} {
		for name, key := range map[string]string{"valid": "!", "unclosed": "{"} {
			b.Run(fmt.Sprint(lines, " lines ", name), func(b *testing.B) {
				text := longModel(lines)
				at := len(text)/2 + strings.Index(text[len(text)/2:], "some n")
				d := Open(source.NewFile("model.als", text))
				defer d.Close()
				d.Parsed()
				for i := 0; b.Loop(); i++ {
					d.Edit(at, at+i%2, key[i%2:])
					d.Parsed()
				}
			})
		}
	}
}
