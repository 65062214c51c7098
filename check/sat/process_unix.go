//go:build unix

package sat

import (
	"os/exec"
	"runtime"
	"syscall"
)

// runContained runs command in a process group of its own and ends the whole
// group with it, since a solver is often a script around the real one.
func runContained(command *exec.Cmd) error {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(command.SysProcAttr)
	killGroup := func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	command.Cancel = killGroup
	// To Linux the parent is the starting thread, which must live as long.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if err := command.Start(); err != nil {
		return err
	}
	defer func() { _ = killGroup() }()
	return command.Wait()
}
