package server

import (
	"go.lsp.dev/protocol"

	"temper/check"
	"temper/internal/source"
	"temper/report"
	"temper/server/internal/verdict"
	"temper/server/internal/worker"
)

const (
	methodStatus     = "temper/status"
	statusCapability = `{"temperStatus":true}`
)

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
	Title        string          `json:"title"`
	Implicit     bool            `json:"implicit"`
	Range        protocol.Range  `json:"range"`
	State        worker.State    `json:"state"`
	Headline     string          `json:"headline"`
	Outcome      check.Outcome   `json:"outcome,omitzero"`
	Expected     bool            `json:"expected"`
	Severity     source.Severity `json:"severity,omitzero"`
	HasInstance  bool            `json:"hasInstance"`
	Milliseconds int64           `json:"milliseconds"`

	Explaining  bool   `json:"explaining,omitzero"`
	Doubt       string `json:"doubt,omitzero"`
	Proved      bool   `json:"proved,omitzero"`
	Certifiable bool   `json:"certifiable,omitzero"`
	Certifying  bool   `json:"certifying,omitzero"`
	Certified   bool   `json:"certified,omitzero"`
}

func wantsStatus(client *protocol.ClientCapabilities) bool {
	experimental, err := decode[struct {
		Status bool `json:"temperStatus"`
	}](client.Experimental)
	return err == nil && experimental.Status
}

func (s *server) statusOf(b *verdict.Board) *documentStatus {
	v, status := s.viewOf(b.View), &documentStatus{URI: string(b.Spelling), Version: b.Version}
	for _, r := range b.Rows {
		c := commandStatus{
			ID: r.ID, Kind: r.Kind(), Name: r.Name, Title: report.Title(r.Command), Implicit: r.Implicit(), Range: v.Range(r.Whole),
			State: r.State, Headline: r.Headline(), Milliseconds: r.Spent.Milliseconds(),
			Explaining: r.Unexplained, Certifiable: r.Certifiable, Certifying: r.Certifying,
		}
		if r.Verdict != nil {
			answer := r.Verdict.Answer()
			c.Outcome, c.HasInstance = answer.Result.Outcome, r.HasInstance()
			c.Expected, c.Severity = report.Expected(r.Command, answer.Result), answer.Severity()
			c.Doubt, c.Proved = answer.Doubt(), answer.Result.Proved || answer.Beyond != nil && answer.Beyond.Result.Proved
			c.Certified = answer.Certificate != nil && answer.Certificate.Certified
		}
		status.Commands = append(status.Commands, c)
	}
	return status
}
