package server_test

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"temper/server/internal/lsptest"
)

type footprint struct{ goHeap, cHeap, goroutines int }

func measureFootprint() footprint {
	time.Sleep(200 * time.Millisecond) // for the last timers and requests
	runtime.GC()
	runtime.GC() // pools and finalizers take two
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return footprint{int(stats.HeapAlloc), lsptest.CHeap(), runtime.NumGoroutine()}
}

// soak types a cycle of edits that keep verdicts, change them and break the model, and solves after
// each one that it can, so that most edits land on a solve in progress. Other documents come and go.
func soak(c *lsptest.Client, edits int) (verdicts int) {
	cycle := [][2]string{
		{"sig State", "/* note */ sig State"}, {"some d: Door |", "some d: Door - Locked |"},
		{"no ajar.first }", "no ajar.first ("}, {"no ajar.first (", "no ajar.first }"},
		{"/* note */ ", ""}, {"Door - Locked |", "Door |"}, {"4 State", "5 State"}, {"5 State", "4 State"},
	}
	for i := range edits {
		edit := cycle[i%len(cycle)]
		c.Replace("doors.als", edit[0], edit[1])
		var status lsptest.Status
		if c.Execute("temper.runAll", "doors.als", map[string]any{"wait": i%13 == 0}, &status) == nil && status.Commands[0].Outcome != "" {
			verdicts++
		}
		if i%100 == 0 {
			c.Open(fmt.Sprint(i+100, ".als"), doors)
			c.Run(fmt.Sprint(i+100, ".als"))
			c.Close(fmt.Sprint(i, ".als"))
			c.Forget()
		}
	}
	c.Close(fmt.Sprint(edits, ".als"))
	c.Run("doors.als")
	c.Forget()
	return verdicts
}

// It measures the whole process, so it does not run in parallel with other tests.
func TestSoak(t *testing.T) {
	edits := 10_000
	if testing.Short() {
		edits = 800
	}
	idle := measureFootprint()
	c := start(t, lsptest.Config{})
	c.Open("doors.als", doors)
	soak(c, 200)
	before := measureFootprint()
	verdicts := soak(c, edits)
	after := measureFootprint()
	c.Hangup()
	stopped := measureFootprint()
	t.Logf("%d edits, %d with a verdict: from %+v to %+v", edits, verdicts, before, after)

	const slack = 512 << 10 // about 50 bytes an edit
	if after.goHeap > before.goHeap+slack || after.cHeap > before.cHeap+slack || after.goroutines > before.goroutines+2 {
		t.Errorf("grew from %+v to %+v", before, after)
	}
	if verdicts < edits/20 || stopped.goroutines > idle.goroutines+1 { // package signal keeps one
		t.Errorf("%d verdicts; %d goroutines before the server and %d after it", verdicts, idle.goroutines, stopped.goroutines)
	}
}
