package temper_test

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func publicPackages(t *testing.T) (packages []*types.Package) {
	listing, err := exec.Command("go", "list", "-export", "-f", `{{if .GoFiles}}{{.Name}} {{.ImportPath}} {{.Export}}{{end}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		fields := strings.SplitN(strings.TrimSpace(line), " ", 3)
		if len(fields) < 3 || fields[0] == "main" || strings.Contains(fields[1], "/internal/") || floorOf(fields[1]) == "tools" {
			continue
		}
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", func(string) (io.ReadCloser, error) { return os.Open(fields[2]) }).Import(fields[1])
		if err != nil {
			t.Fatal(err)
		}
		packages = append(packages, pkg)
	}
	return packages
}

// A program outside the module cannot import internal/, so it needs another name for each type that it is handed.
func TestTheTypesOfTheAPIHavePublicNames(t *testing.T) {
	var public []string
	users := map[string]string{}
	var visit func(user string, used types.Type)
	visit = func(user string, used types.Type) {
		switch used := types.Unalias(used).(type) {
		case *types.Named:
			if pkg := used.Obj().Pkg(); pkg != nil && strings.Contains(pkg.Path(), "/internal/") {
				users[used.String()] = user
			}
		case *types.Signature:
			for _, v := range slices.Concat(slices.Collect(used.Params().Variables()), slices.Collect(used.Results().Variables())) {
				visit(user, v.Type())
			}
		case *types.Struct:
			for field := range used.Fields() {
				if field.Exported() {
					visit(user, field.Type())
				}
			}
		case interface{ Elem() types.Type }:
			visit(user, used.Elem())
		}
	}
	for _, pkg := range publicPackages(t) {
		for _, name := range pkg.Scope().Names() {
			switch object := pkg.Scope().Lookup(name); declared := object.Type().(type) {
			case *types.Alias:
				public = append(public, types.Unalias(declared).String())
			case *types.Named:
				if _, isType := object.(*types.TypeName); isType && object.Exported() {
					visit(object.String(), declared.Underlying())
					for method := range declared.Methods() {
						if method.Exported() {
							visit(method.FullName(), method.Type())
						}
					}
				}
			case *types.Signature:
				if object.Exported() {
					visit(pkg.Name()+"."+name, declared)
				}
			}
		}
	}
	if len(users) == 0 {
		t.Fatal("found no internal type in the API")
	}
	for used, user := range users {
		if !slices.Contains(public, used) {
			t.Errorf("%s has no public name, but %s uses it", used, user)
		}
	}
}
