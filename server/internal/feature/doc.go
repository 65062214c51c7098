// Package feature computes what an editor shows and offers, from a typed model and a byte offset.
// It knows nothing of LSP, and everything in it works on a model with errors.
//
// Features that read finished text start from the model's references and the syntax tree: hover.go,
// navigate.go, rename.go, symbols.go, hierarchy.go, ranges.go, highlight.go and actions.go.
// Features that serve half-typed text, complete.go and signature.go, cannot count on a tree around
// the cursor. They read the tokens before it instead (cursor.go, scope.go).
package feature
