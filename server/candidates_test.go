package server_test

import (
	"strings"
	"testing"

	"temper/server/internal/lsptest"
)

func TestProgressCountsCandidates(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: `{"budget":600}`})
	c.Open("a.als", "sig A { r: set A }\ncheck Choice { A in r.A implies some f: A -> one A | f in r } for exactly 12 A\n")
	lsptest.Await(c, "$/progress", func(p progressParams) bool {
		return strings.HasPrefix(p.Value.Message, "check Choice; ") && strings.HasSuffix(p.Value.Message, " candidates tried; 0 of 1 done")
	})
}
