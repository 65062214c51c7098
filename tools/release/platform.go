package main

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// platform is a system and a processor, as Go names them.
type platform struct {
	system, processor string
	triple            string // zig's name for it; empty to use this machine's own C compiler
}

var thisMachine = platform{system: runtime.GOOS, processor: runtime.GOARCH}

// The oldest glibc and macOS are named, since zig would choose recent ones. Go 1.26 needs macOS 12.
var platforms = []platform{
	{"linux", "amd64", "x86_64-linux-gnu.2.17"},
	{"linux", "arm64", "aarch64-linux-gnu.2.17"},
	{"windows", "amd64", "x86_64-windows-gnu"},
	{"windows", "arm64", "aarch64-windows-gnu"},
	{"darwin", "amd64", "x86_64-macos.12.0"},
	{"darwin", "arm64", "aarch64-macos.12.0"},
}

func (p platform) String() string { return p.system + "-" + p.processor }

func (p platform) programName() string {
	if p.system == "windows" {
		return "temper.exe"
	}
	return "temper"
}

// choosePlatforms reads the flag -platforms.
func choosePlatforms(list string) ([]platform, error) {
	switch list {
	case "":
		return []platform{thisMachine}, nil
	case "all":
		return platforms, nil
	}
	var chosen []platform
	for name := range strings.SplitSeq(list, ",") {
		i := slices.IndexFunc(platforms, func(p platform) bool { return p.String() == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no platform %q: choose all, or among %v", name, platforms)
		}
		chosen = append(chosen, platforms[i])
	}
	return chosen, nil
}

// findZig looks on the PATH, and then in Python's package.
func (c checkout) findZig() (string, error) {
	if zig, err := exec.LookPath("zig"); err == nil {
		return zig, nil
	}
	for _, python := range []string{"python3", "python"} {
		if folder, err := c.output(python, "-c", "import ziglang; print(ziglang.__path__[0])"); err == nil {
			return exec.LookPath(filepath.Join(folder, "zig"))
		}
	}
	return "", errors.New("-platforms needs zig as its C compiler: put it on the PATH, or run `pip install ziglang`")
}

// environment is what makes the go command build for a platform.
func (c checkout) environment(p platform) ([]string, error) {
	env := []string{"GOOS=" + p.system, "GOARCH=" + p.processor, "CGO_ENABLED=1"} // the parser is in C
	if p.triple == "" {
		return env, nil
	}
	zig, err := c.findZig()
	return append(env, fmt.Sprintf("CC='%s' cc -target %s", zig, p.triple)), err
}

// build writes the program for a platform into a folder, and returns its path.
func (c checkout) build(p platform, version, folder string, flags []string) (string, error) {
	env, err := c.environment(p)
	if err != nil {
		return "", err
	}
	linking := "-s -X main.version=" + version
	if p.triple != "" {
		flags = append(slices.Clone(flags), "-tags=netgo") // Temper resolves no names, so needs no C resolver
	}
	if p.triple != "" && p.system == "darwin" {
		if err := c.writeLibraryStubs(folder); err != nil {
			return "", err
		}
		linking += fmt.Sprintf(` -extldflags "'-L%s' '-F%[1]s' -Wl,-dead_strip_dylibs"`, folder)
	}
	program := filepath.Join(folder, p.programName())
	_, err = c.outputWith(env, "go", slices.Concat([]string{"build", "-o", program, "-ldflags", linking}, flags, []string{mainPackage})...)
	return program, err
}
