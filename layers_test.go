package temper_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// layers lists the packages from the top down. A package, with all below its folder, may import only later ones.
var layers = []string{
	"cmd/temper",
	"server",
	"internal/viewer",
	"internal/report",
	"internal/explain",
	"check",
	"internal/memory",
	"internal/eval",
	"translate",
	"internal/scope",
	"internal/instance",
	"internal/printer",
	"analysis",
	"internal/library",
	"internal/model",
	"syntax",
	"internal/ast",
	"internal/source",
}

// tools serve tests and benchmarks. They may import anything, and the product must not import them.
var tools = []string{"internal/analyzer", "internal/compare", "internal/modelgen", "internal/release"}

func indexIn(folders []string, pkg string) int {
	return slices.IndexFunc(folders, func(folder string) bool { return strings.HasPrefix(pkg+"/", "temper/"+folder+"/") })
}

func TestImportsPointDown(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{if .GoFiles}}{{.ImportPath}} {{join .Imports " "}}{{end}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		fields := strings.Fields(line)
		pkg, imports := fields[0], fields[1:]
		if indexIn(tools, pkg) >= 0 {
			continue
		}
		layer := indexIn(layers, pkg)
		if layer < 0 {
			t.Errorf("%s is in no layer", pkg)
		}
		for _, imported := range imports {
			if strings.HasPrefix(imported, "temper/") && indexIn(layers, imported) < layer {
				t.Errorf("%s imports %s, which is not below it", pkg, imported)
			}
			if strings.HasPrefix(imported, "go.lsp.dev/") && layers[max(layer, 0)] != "server" {
				t.Errorf("%s imports %s, but only the server speaks LSP", pkg, imported)
			}
		}
	}
}
