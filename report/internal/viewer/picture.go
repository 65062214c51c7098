package viewer

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/dop251/goja"
)

// Picture draws a page as "svg" or "dot". It runs the page's own script, so a theme cannot mean one
// thing there and another here.
func Picture(ctx context.Context, page any, format string) ([]byte, error) {
	data, err := json.Marshal(page)
	if err != nil {
		return nil, err
	}
	engine := goja.New()
	defer context.AfterFunc(ctx, func() { engine.Interrupt(ctx.Err()) })()
	if err := errors.Join(engine.Set("page", string(data)), engine.Set("format", format)); err != nil {
		return nil, err
	}
	picture, err := engine.RunScript("drawing.js", `"use strict";`+bundle(drawingModules)+"pictureOf(page, format)")
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if thrown, ok := errors.AsType[*goja.Exception](err); ok {
		return nil, errors.New(thrown.Value().ToObject(engine).Get("message").String())
	}
	if err != nil {
		return nil, err
	}
	return []byte(picture.String()), nil
}
