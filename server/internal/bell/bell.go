// Package bell wakes a goroutine without ever blocking the one that rings.
package bell

// Bell wakes the goroutine that receives from it. Rings that come while that is busy count as one.
type Bell chan struct{}

// New returns a bell that has not been rung.
func New() Bell { return make(Bell, 1) }

// Ring returns at once.
func (b Bell) Ring() {
	select {
	case b <- struct{}{}:
	default:
	}
}
