package model

// Type is Alloy's relational type: a union of products of signatures, or the type of a formula.
// The zero Type is that of an expression with an error.
type Type struct {
	Formula  bool
	Products [][]*Sig // of signatures that are not subsets; an empty relation has one product of None
}

// Boolean is the type of a formula.
var Boolean = Type{Formula: true}

// The built-in signatures, which all models share.
var (
	Univ   = builtin("univ", nil)
	None   = builtin("none", nil)
	Int    = builtin("Int", Univ)
	SeqInt = builtin("seq/Int", Int)
	String = builtin("String", Univ)
)

func builtin(name string, parent *Sig) *Sig {
	sig := &Sig{Declared: Declared{Name: name}, Builtin: true, Parent: parent}
	sig.Type = Type{Products: [][]*Sig{{sig}}}
	return sig
}

// Arity is the number of columns of a relation, and 0 for a formula or an error.
func (t Type) Arity() int {
	if len(t.Products) == 0 {
		return 0
	}
	return len(t.Products[0])
}

// Within reports whether sig is ancestor or extends it, directly or not. None is within everything.
func (sig *Sig) Within(ancestor *Sig) bool {
	for s := sig; s != nil; s = s.Parent {
		if s == ancestor {
			return true
		}
	}
	return sig == None
}

// IsSubset reports whether the signature is declared with `in` or `=`.
func (sig *Sig) IsSubset() bool { return len(sig.Supersets) > 0 }
