//go:build unix && !linux

package sat

import "syscall"

// dieWithParent does nothing: macOS has no such signal.
func dieWithParent(*syscall.SysProcAttr) {}
