package server

import (
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"temper/check"
	"temper/internal/source"
	"temper/report"
	"temper/server/internal/worker"
)

const methodStatus = "temper/status"

// documentStatus and commandStatus are public: docs/protocol.md describes them.
type documentStatus struct {
	URI      string          `json:"uri"`
	Version  int32           `json:"version"`
	Commands []commandStatus `json:"commands"`
}

type commandStatus struct {
	ID           string          `json:"id"`
	Kind         string          `json:"kind"`
	Name         string          `json:"name"`
	Implicit     bool            `json:"implicit"`
	Range        protocol.Range  `json:"range"`
	State        worker.State    `json:"state"`
	Headline     string          `json:"headline"`
	Outcome      check.Outcome   `json:"outcome,omitzero"`
	Expected     bool            `json:"expected"`
	Severity     source.Severity `json:"severity,omitzero"`
	HasInstance  bool            `json:"hasInstance"`
	Milliseconds int64           `json:"milliseconds"`
}

func init() {
	announce(func(_ *protocol.ClientCapabilities, offer *protocol.ServerCapabilities) {
		offer.Experimental = protocol.LSPAny(`{"temperStatus":true}`)
	})
}

func wantsStatus(client *protocol.ClientCapabilities) bool {
	experimental, err := decode[struct {
		Status bool `json:"temperStatus"`
	}](client.Experimental)
	return err == nil && experimental.Status
}

func (s *server) sendStatus(status *documentStatus) {
	if s.workspace.wantsStatus {
		s.conn.Notify(methodStatus, status)
	}
}

func (b *board) status() *documentStatus {
	version, _ := b.Version(b.File)
	status := &documentStatus{URI: string(b.URI(b.File)), Version: version}
	for _, r := range b.rows {
		c := commandStatus{
			ID: r.id, Kind: r.Kind(), Name: r.Name, Implicit: r.implicit(), Range: b.Range(r.whole),
			State: r.State, Headline: r.headline(), Milliseconds: r.Spent.Milliseconds(),
		}
		if r.Verdict != nil {
			answer := r.Verdict.Answer()
			c.Outcome, c.HasInstance = answer.Outcome, answer.View != nil
			c.Expected, c.Severity = report.Expected(r.Command, answer.Result), report.Severity(r.Command, answer.Result)
		}
		status.Commands = append(status.Commands, c)
	}
	return status
}

// headline is a command's state or verdict in one line.
func (r row) headline() string {
	switch r.State {
	case worker.Idle:
		return "not checked"
	case worker.Running:
		return "solving" + atBound(r.Bound)
	case blocked:
		return "not checked: the model has errors"
	case worker.Done:
		headline := strings.ReplaceAll(report.Headline(r.Command, r.Verdict.Answer().Result), "\n", " ")
		if r.implicit() && r.Check {
			return headline + " (no command checks this assertion, so it was checked at the default scope)"
		} else if r.implicit() {
			return headline + " (the model has no command, so it was run at the default scope)"
		}
		return headline
	}
	return string(r.State)
}

func atBound(states int) string {
	switch states {
	case 0:
		return ""
	case 1:
		return " with 1 state"
	}
	return fmt.Sprintf(" with %d states", states)
}
