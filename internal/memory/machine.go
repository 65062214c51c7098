// Package memory keeps a check that needs too much from taking the process with it. Fit sets Go's
// memory limit from what the machine allows, and a Guard stops the hungriest work near that limit.
package memory

import (
	"os"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Fit sets Go's memory limit, unless GOMEMLIMIT has. It leaves half for what that limit does not
// hold back: a large table while it doubles, gaps in the heap, and the C heap.
func Fit() {
	if os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	var least uint64
	for _, provide := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup, fromUlimit} {
		if bytes, err := provide(); err == nil && (least == 0 || bytes < least) {
			least = bytes
		}
	}
	if least > 0 {
		debug.SetMemoryLimit(int64(least / 2))
	}
}
