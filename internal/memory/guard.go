package memory

import (
	"context"
	"fmt"
	"runtime"
	"runtime/metrics"
	"sync"
	"time"
)

const checkInterval = 10 * time.Millisecond

// Guard watches one piece of work, which may pause and go on. Go cannot say whose the heap is, so
// the work that has spent longest building is taken to hold the most.
type Guard struct {
	cancel   context.CancelFunc
	overrun  error
	built    time.Duration
	building time.Time // since when; zero while the work is paused or only searching
}

var watch struct {
	sync.Mutex
	running map[*Guard]bool
	ticking bool
	stopped *Guard // whose memory is yet to be collected
}

// Run calls work, with a context that ends if it must give up its memory. It then returns an
// error, after drop has let go of what the work holds. The work must not panic.
func (g *Guard) Run(ctx context.Context, work func(context.Context), drop func()) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	g.start(cancel)
	work(ctx)
	if !g.finish() {
		return nil
	}
	drop()
	runtime.GC()
	watch.Lock()
	defer watch.Unlock()
	watch.stopped = nil
	return g.overrun
}

// Searching says that the rest of this Run adds little memory.
func (g *Guard) Searching() {
	watch.Lock()
	defer watch.Unlock()
	g.built, g.building = g.effort(), time.Time{}
}

func (g *Guard) effort() time.Duration {
	if g.building.IsZero() {
		return g.built
	}
	return g.built + time.Since(g.building)
}

func (g *Guard) start(cancel context.CancelFunc) {
	watch.Lock()
	defer watch.Unlock()
	if watch.running == nil {
		watch.running = map[*Guard]bool{}
	}
	g.cancel, g.building, watch.running[g] = cancel, time.Now(), true
	if !watch.ticking {
		watch.ticking = true
		time.AfterFunc(checkInterval, tick)
	}
}

func (g *Guard) finish() (stopped bool) {
	g.Searching()
	watch.Lock()
	defer watch.Unlock()
	delete(watch.running, g)
	return watch.stopped == g
}

func tick() {
	watch.Lock()
	collecting := watch.stopped != nil
	watch.Unlock()
	allowed, over := measure()
	if over = over && !collecting; over {
		runtime.GC() // the figure may date from before some work ended
		allowed, over = measure()
	}
	watch.Lock()
	defer watch.Unlock()
	if watch.ticking = len(watch.running) > 0; !watch.ticking {
		return
	}
	time.AfterFunc(checkInterval, tick)
	if over {
		stopHungriest(allowed)
	}
}

func measure() (allowed uint64, over bool) {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/gomemlimit:bytes"}}
	metrics.Read(samples)
	// Closer to the limit than this, the collector would take all the time.
	allowed = samples[1].Value.Uint64() / 4 * 3
	return allowed, samples[0].Value.Uint64() > allowed
}

func stopHungriest(allowed uint64) {
	for g := range watch.running {
		if watch.stopped == nil || g.effort() > watch.stopped.effort() {
			watch.stopped = g
		}
	}
	watch.stopped.overrun = fmt.Errorf("this scope is too large to check: it needs more than the %d MB of memory that checks may use", allowed>>20)
	watch.stopped.cancel()
}
