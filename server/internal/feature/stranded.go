package feature

import (
	"context"
	"fmt"
	"path/filepath"

	"temper/internal/model"
	"temper/internal/source"
)

// Stranded is an error if the edits rename something that a file outside the model uses. Its `f'`
// would not even be an error there, but f in the next state. The project is read only for a renaming.
func Stranded(ctx context.Context, m *model.Model, edits []source.Edit, project func() Project) error {
	edited, renamed := map[place]bool{}, map[identity]bool{}
	for _, edit := range edits {
		edited[placeOf(edit.Span)] = true
	}
	homes, names := map[*source.File]model.Object{}, []string(nil)
	for _, ref := range m.References {
		if ref.Declares && edited[placeOf(ref.Span)] && !isLocal(m, ref.Object) {
			renamed[identityOf(ref.Object)], homes[ref.Span.File], names = true, ref.Object, append(names, ref.Span.Text())
		}
	}
	for _, o := range homes {
		models, err := project().modelsThatSee(ctx, m, o, names...)
		if err != nil {
			return err
		}
		for _, other := range models {
			for _, ref := range other.References {
				if renamed[identityOf(ref.Object)] && !includes(m, ref.Span.File.Path) {
					return fmt.Errorf("%s also uses `%s`, so first give that another name with Rename, which covers the workspace", filepath.Base(ref.Span.File.Path), ref.Span.Text())
				}
			}
		}
	}
	return nil
}
