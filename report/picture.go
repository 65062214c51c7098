package report

import (
	"context"
	"errors"
)

// SVG draws every state of a page's instance, with its theme and projection.
func SVG(ctx context.Context, page Page) ([]byte, error) { return nil, errors.ErrUnsupported }

// DOT writes what SVG draws, for Graphviz to lay out.
func DOT(ctx context.Context, page Page) ([]byte, error) { return nil, errors.ErrUnsupported }
