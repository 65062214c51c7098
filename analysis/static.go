package analysis

import (
	"slices"

	"temper/internal/model"
)

// warnOfStatic names the subsets and fields that hold still something which could change. It follows calls, so their bodies must be checked.
func (c *checker) warnOfStatic() {
	for _, sig := range c.model.Sigs {
		if sig.IsSubset() && !sig.Var && !sig.Meta && !c.sigSyntax[sig].orphaned {
			c.warnOfStaticSubset(sig)
		}
		for i, field := range sig.Fields {
			sameDeclaration := i > 0 && sig.Fields[i-1].Bound == field.Bound
			if !sig.Meta && !field.Var && !sameDeclaration {
				c.warnOfStaticField(field)
			}
		}
	}
}

func (c *checker) warnOfStaticSubset(sig *model.Sig) {
	at := slices.IndexFunc(sig.Supersets, func(s *model.Sig) bool { return s != model.Univ && c.model.Varies(s) })
	switch {
	case !sig.EqualsSupersets && at >= 0:
		c.warnStaticPart(sig, sig.Supersets[at])
	case sig.Exact && c.model.Varies(sig):
		c.warnf(sig.NameSpan, "static-in-var", "`%s` equals what is `var`, but a module that it is passed to takes it to be static", sig.Name)
	}
}

func (c *checker) warnOfStaticField(field *model.Field) {
	if owner := field.Owner; c.model.Varies(owner) {
		c.warnf(field.NameSpan, "static-in-var", "`%s` is static, but its signature `%s` %s", field.Name, owner.Name, howItVaries(owner.Var))
		return
	}
	var name, how string
	model.Reach(func(e *model.Expr) {
		switch {
		case name != "":
		case e.Op == model.SigRef && e.Sig != model.Univ && c.model.Varies(e.Sig):
			name, how = e.Sig.Name, howItVaries(e.Sig.Var)
		case e.Op == model.FieldRef && e.Field.Var && field.Defined: // a bound only limits a field, but a definition is held to one value
			name, how = e.Field.Name, howItVaries(true)
		}
	}, field.Bound)
	if name != "" {
		c.warnf(field.NameSpan, "static-in-var", "`%s` is static, but `%s` in its bound %s", field.Name, name, how)
	}
}

func howItVaries(declaredVar bool) string {
	if declaredVar {
		return "is `var`"
	}
	return "equals what is `var`"
}
