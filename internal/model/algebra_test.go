package model

import "testing"

func TestAlgebra(t *testing.T) {
	sig := func(name string, parent *Sig) Type { return builtin(name, parent).Type }
	a, b, c := sig("A", Univ), sig("B", Univ), sig("C", Univ)
	sub := sig("Sub", a.Products[0][0])
	ab, bc := a.Product(b), b.Product(c)
	for i, test := range []struct {
		got  Type
		want string
	}{
		{sub.Union(b).Union(a), "B + A"},
		{a.Union(ab), "unknown"},
		{a.Merge(ab).Merge(Boolean), "formula + A + A->B"},
		{a.Union(b).Intersect(sub), "Sub"},
		{ab.Intersect(bc), "none->none"},
		{sub.Product(Univ.Type).Intersect(ab), "Sub->B"},
		{a.Product(None.Type), "none->none"},
		{ab.Join(bc), "A->C"},
		{sub.Join(ab), "B"},
		{c.Join(ab), "none"},
		{a.Join(a), "unknown"},
		{ab.Transpose(), "B->A"},
		{ab.Union(bc).Closure(), "A->B + B->C + A->C"},
		{a.Closure(), "unknown"},
		{ab.RestrictDomain(sub), "Sub->B"},
		{ab.Union(bc).RestrictRange(c), "B->C"},
		{ab.RestrictRange(ab), "unknown"},
	} {
		if test.got.String() != test.want {
			t.Errorf("case %d: got %s, want %s", i, test.got, test.want)
		}
	}
}
