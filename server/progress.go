package server

import (
	"fmt"
	"strings"
	"time"

	"go.lsp.dev/protocol"

	"temper/internal/tally"
	"temper/report"
	"temper/server/internal/verdict"
	"temper/server/internal/wire"
	"temper/server/internal/worker"
)

const (
	progressInterval = 50 * time.Millisecond
	progressPrefix   = "temper/solving/"
)

// progress reports each spell of the worker's activity under a token of its own.
type progress struct {
	*server
	spells  int
	token   protocol.ProgressToken // nil between spells, and if the client refused it
	busy    bool
	message string
	percent uint32
}

func (s *server) cancelProgress(params *protocol.WorkDoneProgressCancelParams) {
	if token, ok := params.Token.(protocol.String); ok && strings.HasPrefix(string(token), progressPrefix) {
		s.verdicts.CancelAll()
	}
}

func (p *progress) update() {
	activity := p.verdicts.Activity()
	switch {
	case activity.Left > 0 && !p.busy:
		p.begin(activity)
	case activity.Left > 0:
		if p.describe(activity) {
			p.send(&protocol.WorkDoneProgressReport{Kind: "report", Message: &p.message, Percentage: &p.percent})
		}
	case p.busy:
		p.send(&protocol.WorkDoneProgressEnd{Kind: "end"})
		p.busy, p.token, p.percent = false, nil, 0
	}
}

func (p *progress) begin(activity worker.Activity) {
	p.busy = true
	p.spells++
	token := protocol.String(fmt.Sprint(progressPrefix, p.spells))
	if p.ask(protocol.MethodWindowWorkDoneProgressCreate, &protocol.WorkDoneProgressCreateParams{Token: token}, nil) {
		p.token = token
	}
	p.describe(activity)
	p.send(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: "Checking", Cancellable: new(true), Message: &p.message, Percentage: &p.percent})
}

func (p *progress) describe(a worker.Activity) (changed bool) {
	message := fmt.Sprintf("%d of %d done", a.Total-a.Left, a.Total)
	if a.Command != nil {
		message = fmt.Sprintf("%s%s%s; %s", report.Title(a.Command), verdict.AtBound(a.Bound), tally.Text(a.Candidates), message)
	}
	changed, p.message = message != p.message, message
	p.percent = max(p.percent, uint32(100*(a.Total-a.Left)/a.Total)) // LSP wants it never to fall
	return changed
}

func (p *progress) send(value any) {
	if p.token != nil {
		p.conn.Notify(protocol.MethodProgress, &protocol.ProgressParams{Token: p.token, Value: wire.JSON(value)})
	}
}
