package temper_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// floors lists the top-level folders from the top down. A package may import only from its own floor and later ones.
var floors = []string{"tools", "cmd", "server", "report", "explain", "check", "translate", "analysis", "syntax", "internal"}

func floorOf(pkg string) string {
	floor, _, _ := strings.Cut(strings.TrimPrefix(pkg, "temper/"), "/")
	return floor
}

func TestImportsPointDown(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{if .GoFiles}}{{.ImportPath}} {{join .Imports " "}}{{end}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		fields := strings.Fields(line)
		pkg, imports := fields[0], fields[1:]
		floor := slices.Index(floors, floorOf(pkg))
		if floor < 0 {
			t.Errorf("%s is on no floor", pkg)
		}
		for _, imported := range imports {
			if strings.HasPrefix(imported, "temper/") && slices.Index(floors, floorOf(imported)) < floor {
				t.Errorf("%s imports %s, which is above it", pkg, imported)
			}
			if strings.HasPrefix(imported, "go.lsp.dev/") && floorOf(pkg) != "server" {
				t.Errorf("%s imports %s, but only the server speaks LSP", pkg, imported)
			}
		}
	}
}
