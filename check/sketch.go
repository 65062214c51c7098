package check

import (
	"context"
	"time"

	"temper/check/internal/encode"
	"temper/internal/shortcut"
)

// A sketch may be solved for about as long as it would take to build what it leaves out.
const (
	sketchTime   = 200 * time.Millisecond
	timePerTuple = 20 * time.Microsecond
)

// sketching is how far a search has come from the least sketch of a stage to the whole problem.
type sketching struct {
	sketch encode.Sketch
	spent  time.Duration // on that sketch
}

// firstSketch is the whole problem where an instance of a sketch might not be the one that is wanted.
func (s *Search) firstSketch(ctx context.Context) encode.Sketch {
	if s.bounds.Temporal || s.endless() || s.wanted != nil || !shortcut.Allowed(ctx).Has(shortcut.Sketches) {
		return encode.Whole
	}
	return encode.Empty
}

// trySketch reports whether the session's sketch has an instance. If not, or not soon, it drops the session for a fuller one.
func (s *Search) trySketch(ctx context.Context) (bool, error) {
	allowed := sketchTime + timePerTuple*time.Duration(s.session.encoder.LeftOut())
	brief, cancel := context.WithTimeout(ctx, allowed-s.sketching.spent)
	defer cancel()
	start := time.Now()
	exists, err := s.session.satisfiable(brief)
	s.sketching.spent += time.Since(start)
	switch {
	case exists:
		return true, nil
	case ctx.Err() != nil:
		return false, ctx.Err()
	case err != nil && !interrupted(brief, err):
		return false, err
	}
	s.session, s.sketching = nil, &sketching{sketch: s.sketching.sketch - 1}
	return false, nil
}
