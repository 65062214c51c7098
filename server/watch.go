package server

import (
	"errors"
	"os"
	"slices"
	"syscall"
	"time"

	"go.lsp.dev/protocol"
)

// pollInterval is how often the server looks for changes that no client tells it of.
const pollInterval = time.Second

func init() {
	onNotification(protocol.MethodWorkspaceDidChangeWatchedFiles, (*server).didChangeFiles)
}

func (s *server) didChangeFiles(params *protocol.DidChangeWatchedFilesParams) {
	var stale []*document
	for _, change := range params.Changes {
		if s.documents[change.URI] != nil {
			continue // the buffer hides the disk
		}
		for _, d := range s.importers(pathOf(change.URI)) {
			if !slices.Contains(stale, d) {
				stale = append(stale, d)
			}
		}
	}
	s.revise(stale, false)
}

// poll covers clients that watch no files, and modules outside the folders that they watch.
func (s *server) poll() {
	s.every(pollInterval, func() {
		s.mu.Lock()
		open := s.workspace.buffers
		s.mu.Unlock()
		for _, b := range open {
			if b.outdated() {
				s.reread(b)
			}
		}
	})
}

func (s *server) reread(b buffer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if d := s.documents[b.uri]; d != nil && d.revision == b.revision {
		s.revise([]*document{d}, true)
	}
}

// watchParent stops the server when the editor's process ends. A process that cannot be seen now,
// as from inside a container, is not watched.
func (s *server) watchParent(pid int) {
	if pid <= 0 {
		return
	}
	parent, err := os.FindProcess(pid)
	if err != nil || parent.Signal(syscall.Signal(0)) != nil {
		return
	}
	go s.every(pollInterval, func() {
		if errors.Is(parent.Signal(syscall.Signal(0)), os.ErrProcessDone) {
			s.quit(errors.New("the client's process has ended"))
		}
	})
}

func (s *server) every(interval time.Duration, run func()) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-ticker.C:
			run()
		}
	}
}
