package feature

import (
	"context"
	"slices"

	"temper/internal/model"
)

// SigsAt lists the declared signatures that the name at offset stands for.
func SigsAt(m *model.Model, offset int) []Symbol {
	return sigSymbolsOf(sigsAt(m, offset))
}

// Supertypes lists what the signature at offset extends or is a subset of.
func Supertypes(m *model.Model, offset int) []Symbol {
	var parents []*model.Sig
	for _, sig := range sigsAt(m, offset) {
		parents = append(parents, parentsOf(sig)...)
	}
	return sigSymbolsOf(parents)
}

// Subtypes lists the project's signatures that extend the one at offset or are subsets of it.
func Subtypes(ctx context.Context, m *model.Model, offset int, project Project) ([]Symbol, error) {
	var children []*model.Sig
	for _, sig := range sigsAt(m, offset) {
		models, err := project.modelsThatSee(ctx, m, sig, sig.Name)
		if err != nil {
			return nil, err
		}
		isSig := func(parent *model.Sig) bool { return identityOf(parent) == identityOf(sig) }
		for _, other := range models {
			for _, child := range other.Sigs {
				if slices.ContainsFunc(parentsOf(child), isSig) {
					children = append(children, child)
				}
			}
		}
	}
	return sigSymbolsOf(children), nil
}

func sigsAt(m *model.Model, offset int) []*model.Sig {
	var sigs []*model.Sig
	for _, ref := range referencesAt(m, offset) {
		if sig, ok := ref.Object.(*model.Sig); ok {
			sigs = append(sigs, sig)
		}
	}
	return sigs
}

func parentsOf(sig *model.Sig) []*model.Sig {
	if sig.Parent != nil {
		return []*model.Sig{sig.Parent}
	}
	return sig.Supersets
}

func sigSymbolsOf(sigs []*model.Sig) []Symbol {
	var symbols []Symbol
	seen := map[identity]bool{}
	for _, sig := range sigs {
		if id := identityOf(sig); sig.NameSpan.File != nil && !sig.Meta && !seen[id] {
			seen[id] = true
			symbols = append(symbols, Symbol{
				Name: sig.Name, Detail: heading(sig), Kind: kindOf(sig), Span: sig.Span, NameSpan: sig.NameSpan,
			})
		}
	}
	return symbols
}
