package report

import (
	"context"

	"temper/report/internal/viewer"
)

// SVG draws every state of a page's instance, with its theme and projection.
func SVG(ctx context.Context, page Page) ([]byte, error) { return viewer.Picture(ctx, page, "svg") }

// DOT writes what SVG draws, for Graphviz to lay out.
func DOT(ctx context.Context, page Page) ([]byte, error) { return viewer.Picture(ctx, page, "dot") }
