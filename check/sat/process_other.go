//go:build !unix

package sat

import "os/exec"

// runContained runs command. Cancelling kills it, but not its children.
func runContained(command *exec.Cmd) error { return command.Run() }
