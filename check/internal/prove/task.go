package prove

import (
	"context"
	"iter"
	"runtime"
	"time"
)

// Task is work that pauses when its time is up, and goes on from the very same place. So the
// algorithms here are written straight down, and still lose nothing to an interruption.
type Task struct {
	fiber  *fiber
	resume func() (struct{}, bool)
	stop   func()
}

// A fiber is the context of a Task's work. It never ends: asked whether it has, it waits for the next turn.
type fiber struct {
	turn  context.Context
	pause func(struct{}) bool
}

func (*fiber) Deadline() (time.Time, bool) { return time.Time{}, false }
func (*fiber) Done() <-chan struct{}       { return nil }
func (f *fiber) Value(key any) any         { return f.turn.Value(key) }

func (f *fiber) Err() error {
	for f.turn.Err() != nil {
		if !f.pause(struct{}{}) {
			panic(abandoned{})
		}
	}
	return nil
}

type abandoned struct{}

// NewTask prepares work, which must not refer to the Task: one that nothing refers to is closed in time.
func NewTask(work func(context.Context)) *Task {
	f := &fiber{}
	resume, stop := iter.Pull(func(pause func(struct{}) bool) {
		defer func() {
			if cause := recover(); cause != nil && cause != (abandoned{}) {
				panic(cause)
			}
		}()
		f.pause = pause
		work(f)
	})
	t := &Task{f, resume, stop}
	runtime.AddCleanup(t, func(stop func()) { stop() }, stop)
	return t
}

// Run works until ctx ends, and reports whether the work is done. A panic in the work comes out of it.
func (t *Task) Run(ctx context.Context) (done bool) {
	t.fiber.turn = ctx
	_, paused := t.resume()
	runtime.KeepAlive(t)
	return !paused
}

// Close gives the work up.
func (t *Task) Close() { t.stop() }

// turnOf is a context that really ends, from which to give turns to further tasks.
func turnOf(ctx context.Context) context.Context {
	if f, ok := ctx.(*fiber); ok {
		return f.turn
	}
	return ctx
}

// interruption carries the end of a context out of a deep recursion, by panic.
type interruption struct{ err error }

func poll(ctx context.Context) { must(ctx.Err()) }

func must(err error) {
	if err != nil {
		panic(interruption{err})
	}
}

// catch, deferred, turns an interruption into an error.
func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case interruption:
		*err = cause.err
	default:
		panic(cause)
	}
}
