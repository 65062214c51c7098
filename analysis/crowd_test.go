package analysis

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// meaningsIn says whether a model is valid and, if so, what each name in it stands for.
func meaningsIn(m *model.Model) (meanings []string) {
	if source.HasErrors(m.Diagnostics) {
		return nil
	}
	for _, ref := range m.References {
		meanings = append(meanings, fmt.Sprint(ref.Span.Start, " is ", ref.Object.Declaration().NameSpan.Start))
	}
	slices.Sort(meanings)
	return meanings
}

func TestIndexedNamesMeanTheSame(t *testing.T) {
	usual, random, valid := crowded, rand.New(rand.NewPCG(1, 0)), 0
	defer func() { crowded = usual }()
	prelude := "sig D1, D2, D3 { f: set A, g: A -> B } pred p[d: D1] {} pred p[d: D2] {} fun g[d: D3, a: A]: set A { a }\n"
	declarations := strings.Replace(overloaded, "\n", "\n"+prelude, 1)
	formulas := []string{"disj[h, @g.@f]", "k = *^f", "n.iden in ((B + C) - 1).@g -> one id[B + C]", "some f.f", "B -> (A + B) in f.@f"}
	for _, from := range []string{"A", "B", "C", "D1", "(B + D2)", "none", "(A -> C)"} {
		for _, path := range []string{"(f + g)", "(@f + (@h + @g))", "^(f + h)", "*(@g + @f)"} {
			formulas = append(formulas, "some "+from+"."+path)
		}
	}
	for range 150 {
		formulas = append(formulas, randomText(random, "F", 1+random.IntN(3)))
	}
	for i := range len(formulas) * len(homes) {
		text := declarations + fmt.Sprintf(homes[i%len(homes)], formulas[i/len(homes)])
		crowded = usual
		want := meaningsIn(analyze(text))
		crowded = 0
		if got := meaningsIn(analyze(text)); !slices.Equal(got, want) {
			t.Errorf("%s: valid is %v with the index, and %v without", strings.TrimPrefix(text, declarations), got != nil, want != nil)
		}
		valid += min(len(want), 1)
	}
	if valid < 40 {
		t.Errorf("only %d models are valid", valid)
	}
}

// BenchmarkGrowth repeats a piece of text, in which # is its number. Ten times the pieces should take ten times as long.
func BenchmarkGrowth(b *testing.B) {
	for _, c := range []struct {
		name, piece string
		times       int
	}{
		{"shared field", "sig S# { f: set S# }\n", 5000},
		{"shared field joined", "sig S# { f: set S# } fact { all x: S# | x.f.f in f[x] + x.^f and some S# <: f }\n", 5000},
		{"shared fields united", "sig S# { f, g: set S# } fact { all x: S# | x.(f + g) in x.^(f + g) }\n", 5000},
		{"shared field appended", "sig S# { f: set S# } { some f }\n", 5000},
		{"shared predicate", "sig S# {} pred p[x: S#] { some x } fact { p[S#] }\n", 5000},
		{"syntax errors on one line", "fact { ) } ", 100_000},
		{"misplaced operators on one line", "fact { a in not b } ", 100_000},
	} {
		for _, times := range []int{c.times / 10, c.times} {
			var text strings.Builder
			for i := range times {
				text.WriteString(strings.ReplaceAll(c.piece, "#", fmt.Sprint(i)))
			}
			b.Run(fmt.Sprint(c.name, "/", times), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					Analyze(syntax.Parse(source.NewFile("model.als", text.String())), nil)
				}
			})
		}
	}
}
