package analysis

import "temper/internal/model"

// Public names for the typed model. The fields and methods that their comments name stay; the
// rest is what the stages pass to each other, and may change from release to release.
type (
	// Model is a root module with all that it opens. It has Commands and Diagnostics, and its Root.
	Model = model.Model
	// Module is one instantiation of a file, with its Name.
	Module = model.Module
	// Command is a `run` or a `check`, with its Name, Index, Span and Kind.
	Command = model.Command
	// Object is anything that has a name. Its Declaration has the Name and the Span.
	Object = model.Object
	// Var is a quantified variable, a parameter or a `let` name.
	Var = model.Var
	// Expr is a typed formula or expression, with its Span.
	Expr = model.Expr
)
