package memory

import (
	"context"
	"runtime/debug"
	"strings"
	"testing"
	"time"
)

func TestOnlyTheHungriestIsStopped(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(40 << 20))
	searching, hogDone, searched := make(chan struct{}), make(chan struct{}), make(chan error)
	go func() {
		var g Guard
		searched <- g.Run(t.Context(), func(context.Context) {
			g.Searching()
			close(searching)
			<-hogDone
			time.Sleep(5 * checkInterval)
		}, func() {})
	}()
	<-searching

	var held [][]byte
	err := new(Guard).Run(t.Context(), func(ctx context.Context) {
		for ctx.Err() == nil && len(held) < 2000 {
			held = append(held, make([]byte, 256<<10))
			time.Sleep(time.Millisecond)
		}
	}, func() { held = nil })
	close(hogDone)

	if err == nil || !strings.Contains(err.Error(), "30 MB") || held != nil {
		t.Errorf("the hog got %v, and holds %d blocks", err, len(held))
	}
	if err := <-searched; err != nil {
		t.Errorf("the search beside it got %v", err)
	}
}
