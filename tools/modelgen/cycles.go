package modelgen

// addCycles asks for cycles of each length, also among atoms that `iden` lacks because they exist only in the next state.
func (g *generator) addCycles() {
	g.write("%ssig Stop { %sline: %s Stop }", g.mutable(60), g.mutable(100), g.oneOf("set", "lone"))
	g.scopes = append(g.scopes, func() string { return g.oneOf("2", "3", "4", "5") + " Stop" })
	g.offer(func() string {
		graph := g.oneOf("line", "line", "(~line)", "(line - iden)", "(line - ~line)", "(line.line)")
		shapes := []string{"no iden & line", "no line & ~line", "no iden & line.line.line", "Stop in Stop.line", "lone line"}
		if g.Style == Temporal && g.chance(60) {
			graph, shapes = parenthesized(graph+"'"), []string{"no Stop", "no Stop & Stop'", "no line", "after no iden & line"}
		}
		stop, closure := g.fresh("x"), g.oneOf("^", "^", "^", "^", "*")+graph
		cyclic := parenthesized("some", g.oneOf("iden & "+closure, closure+" & iden", "iden & "+closure, "(Stop.line <: iden) & "+closure))
		spelt := parenthesized("some", stop+": Stop |", stop, "in", stop+".^"+graph)
		claim := g.oneOf(cyclic, "not "+cyclic, parenthesized(cyclic, g.oneOf("iff", "iff not"), spelt))
		shape := func() string { return parenthesized(pick(g.dice, shapes)) }
		return g.eitherWay(parenthesized(claim, "and", g.several(1, 2, "and", shape)))
	})
}
