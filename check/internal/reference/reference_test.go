package reference

import (
	"go/build"
	"math/bits"
	"strings"
	"testing"

	"temper/internal/model"
)

// Package check compares the encoder's answers with the checker's, and with those recorded in testdata.

func TestSharesOnlyTheTypedModel(t *testing.T) {
	for folder, allowed := range map[string]string{".": " temper/internal/ast temper/internal/instance temper/internal/model ", "../refutation": ""} {
		pkg, err := build.ImportDir(folder, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, imported := range pkg.Imports {
			if strings.HasPrefix(imported, "temper/") && !strings.Contains(allowed, " "+imported+" ") {
				t.Errorf("%s imports %s, so a fault there could pass for a certificate", pkg.Name, imported)
			}
		}
	}
}

func valueOf(n integer) (value int) {
	for i := range bits.UintSize {
		if n.bit(i) == yes {
			value |= 1 << i
		}
	}
	return value
}

func TestArithmeticIsExact(t *testing.T) {
	const width = 4
	g := newGates(t.Context())
	for a := -8; a < 8; a++ {
		for b := -8; b < 8; b++ {
			want := map[model.Op]int{
				model.Add: a + b, model.Subtract: a - b, model.Multiply: a * b,
				model.Divide: -max(-1, min(a, 1)), model.Remainder: a,
				model.ShiftLeft: a << (b & 3), model.ShiftRight: a >> (b & 3), model.ShiftRightUnsigned: a & 15 >> (b & 3),
			}
			if b != 0 {
				want[model.Divide], want[model.Remainder] = a/b, a%b
			}
			if b&3 == 0 {
				want[model.ShiftRightUnsigned] = a
			}
			for op, value := range want {
				if got, _ := g.arithmetic(op, integerOf(a), integerOf(b), width); valueOf(got) != value {
					t.Errorf("operator %d of %d and %d gives %d, want %d", op, a, b, valueOf(got), value)
				}
			}
			if g.less(integerOf(a), integerOf(b)) != constant(a < b) || g.same(integerOf(a), integerOf(b)) != constant(a == b) {
				t.Errorf("%d and %d compare wrongly", a, b)
			}
		}
	}
}
