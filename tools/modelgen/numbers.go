package modelgen

import "fmt"

// addFewValues computes with numbers that have few sources, and with sums that have many.
// A free field often takes the result, so that the replay sees a wrong one.
func (g *generator) addFewValues() {
	g.write("sig Coin {}")
	g.write("one sig Till { %sspare: lone Int, price: one Int, notes: set Int, token: lone (Int + Coin), %sworth: Coin -> lone Int, queue: seq Coin, total: one Int }", g.mutable(40), g.mutable(40))
	g.scopeBetween(2, 3, "Coin")
	g.widths = append(g.widths, "2", "3", "3", "4", "5")
	circumstance := func() string {
		return parenthesized(g.oneOf("no Till.spare", "not lone Till.notes", "not lone Till.notes - 0", "some Till.token & Coin", "not lone Coin.(Till.worth)", "not lone Till.queue",
			"Till.price = "+g.oneOf(g.literal(), "fun/min", "fun/max"), "Till.spare "+g.comparator()+" "+g.literal(), "Till.total "+g.comparator()+" "+g.literal()))
	}
	g.offer(func() string {
		amount := g.amount(2)
		claim := g.oneOf("Till.total = "+amount, "Till.total = "+amount, amount+" "+g.comparator()+" "+g.amount(1))
		return g.eitherWay(parenthesized(g.several(1, 3, "and", circumstance), "and", claim))
	})
}

// amount is a number made from the fields of addFewValues.
func (g *generator) amount(depth int) string {
	part := func() string { return g.amount(depth - 1) }
	switch roll := g.IntN(100); {
	case depth == 0 || roll < 15:
		return g.oneOf("(Till.spare)", "(Till.price)", "(Till.notes)", "(Till.token & Int)", "(Coin.(Till.worth))", "(Till.spare + Till.price)",
			"(Till.queue[0].(Till.worth))", "(#Till.worth)", "(#Till.queue)", "(#Till.notes)", "(#(Till.notes -> Coin))", g.literal())
	case roll < 75:
		return parenthesized("integer/" + g.oneOf("plus", "plus", "minus", "mul", "div", "rem") + "[" + part() + ", " + part() + "]")
	case roll < 83:
		return parenthesized(part(), g.oneOf("<<", ">>", ">>>"), part())
	}
	return parenthesized(parenthesized(part(), g.comparator(), g.amount(0)), "=>", part(), "else", part())
}

// addWideFields has a field with 4,096 possible tuples, or a few less, which must be empty, hold small integers, or hold others.
func (g *generator) addWideFields() {
	g.write("sig Ledger { entries: Int -> Int }")
	g.widths = []string{"5"}
	g.scopes = append(g.scopes, func() string { return g.oneOf("4", "4", "exactly 4", "3") + " Ledger" })
	integer := func() string { return g.oneOf("0", "1", "7", "7", "8", "15", "(-1)", "(-16)") }
	demand := func() string {
		pair, column := integer()+" -> "+integer(), g.oneOf("Ledger.entries.Int", "Int.(Ledger.entries)")
		return parenthesized(g.oneOf("no entries", "some entries", pair+" in Ledger.entries", "Ledger.entries = "+pair,
			column+" in 0 + 7", column+" = "+integer(), fmt.Sprintf("some n: %s | n %s %s", column, g.comparator(), integer())))
	}
	g.offer(func() string { return g.eitherWay(g.several(1, 2, "and", demand)) })
}

// addNumberedPigeons asks what takes the solver long although it breaks symmetries, since integers have none.
func (g *generator) addNumberedPigeons() {
	const eight = "(0 + 1 + 2 + 3 + (-1) + (-2) + (-3) + (-4))"
	g.write("sig Loft {}\nsig Shut in Loft {}\none sig Flock { perch: %s -> one %[1]s }", eight)
	g.scopeBetween(2, 3, "Loft")
	g.widths = append(g.widths, "3")
	g.offer(func() string {
		// A command that has an instance is long only if the solver takes the hopeless case first.
		cases := []string{
			"((all n: " + eight + " | lone Flock.perch.n) and no Flock.perch.0 and Loft not in Shut)",
			parenthesized(g.oneOf("not lone Shut", "Shut not in Loft", "some Shut & Loft and Loft not in Shut")),
		}
		first := g.IntN(2)
		return g.eitherWay(parenthesized(parenthesized(cases[first], "or", cases[1-first]), "and", g.multiplicity(), g.oneOf("Shut", "Loft - Shut")))
	})
}
