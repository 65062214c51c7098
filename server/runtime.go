package server

import (
	"runtime"
	"runtime/debug"
	"sync"
)

// tuning is what the server changes in the Go runtime, once for the process.
type tuning struct {
	solverCores int
	// headroom is never touched, so it takes no real memory. It makes the heap look larger, without which
	// the collector would run on nearly every keystroke. A higher GOGC would also multiply a solver's memory.
	headroom []byte
}

var tuneRuntime = sync.OnceValue(func() *tuning {
	cores := runtime.GOMAXPROCS(0)
	solverCores := max(1, cores-1) // one is left for requests
	// A goroutine that waits on standard input keeps its processor for up to 10 ms. Without a spare
	// one, the request that it has just read would wait that long whenever the solvers are busy.
	runtime.GOMAXPROCS(solverCores + 2)
	return &tuning{solverCores: solverCores, headroom: make([]byte, min(32<<20, debug.SetMemoryLimit(-1)/16))}
})
