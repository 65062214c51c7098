package main

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"
)

const mainPackage = "./cmd/temper"

// shipped selects, as git pathspecs, the tracked files that go into the archive.
var shipped = []string{
	"LICENSE", "README.md", "docs", "examples",
	"editors/nvim", ":!editors/nvim/test", ":!editors/nvim/.*",
	"syntax/grammar/queries", "syntax/grammar/src/*.[ch]",
}

// completions maps each shell to the file name under which it looks for a completion script.
var completions = map[string]string{"bash": "temper.bash", "zsh": "_temper", "fish": "temper.fish", "powershell": "temper.ps1"}

var validVersion = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z.+_-]*$`)

// contents maps the paths in an archive to their bytes.
type contents map[string][]byte

// release builds an archive in the folder out, and returns its path.
func (c checkout) release(version, out string, buildFlags ...string) (string, error) {
	if !validVersion.MatchString(version) {
		return "", fmt.Errorf("the version %q goes into a file name: use only letters, digits and . + _ -", version)
	}
	files, err := c.sources()
	if err != nil {
		return "", err
	}
	if files[noticesFile], err = c.notices(); err != nil {
		return "", err
	}
	if err := c.addProgram(files, version, buildFlags); err != nil {
		return "", err
	}
	committed, err := c.commitTime()
	if err != nil {
		return "", err
	}
	name := strings.Join([]string{"temper", version, runtime.GOOS, runtime.GOARCH}, "-")
	packed, err := files.pack(name, committed)
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return "", err
	}
	archive := filepath.Join(out, name+".tar.gz")
	return archive, os.WriteFile(archive, packed, 0o644)
}

func (c checkout) sources() (contents, error) {
	listing, err := c.output("git", append([]string{"ls-files", "-z", "--"}, shipped...)...)
	if err != nil {
		return nil, err
	}
	files := contents{}
	for name := range strings.SplitSeq(strings.TrimSuffix(listing, "\x00"), "\x00") {
		// The grammar moves into the plugin, so that a copy of the plugin's folder can build the parser.
		target := strings.Replace(name, "syntax/grammar/", "editors/nvim/grammar/", 1)
		if files[target], err = os.ReadFile(c.path(name)); err != nil {
			return nil, err
		}
	}
	return files, nil
}

func programName() string {
	if runtime.GOOS == "windows" {
		return "temper.exe"
	}
	return "temper"
}

// addProgram builds the binary, and has it write its completion scripts.
func (c checkout) addProgram(files contents, version string, buildFlags []string) (err error) {
	scratch, err := os.MkdirTemp("", "temper-release")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	program := filepath.Join(scratch, programName())
	args := slices.Concat([]string{"build", "-o", program, "-ldflags", "-s -X main.version=" + version}, buildFlags, []string{mainPackage})
	if _, err := c.output("go", args...); err != nil {
		return err
	}
	for shell, name := range completions {
		script, err := c.output(program, "completion", shell)
		if err != nil {
			return err
		}
		files["completions/"+name] = []byte(script + "\n")
	}
	files[programName()], err = os.ReadFile(program)
	return err
}

// commitTime dates the archive's files, so that one commit always packs to the same bytes.
func (c checkout) commitTime() (time.Time, error) {
	text, err := c.output("git", "log", "-1", "--no-show-signature", "--format=%ct")
	if err != nil {
		return time.Time{}, err
	}
	seconds, err := strconv.ParseInt(text, 10, 64)
	return time.Unix(seconds, 0), err
}

func (files contents) pack(folder string, modified time.Time) ([]byte, error) {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressor)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		header := &tar.Header{Name: folder + "/" + name, Size: int64(len(files[name])), Mode: 0o644, ModTime: modified}
		if name == programName() {
			header.Mode = 0o755
		}
		if err := archive.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(files[name]); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), compressor.Close())
	return packed.Bytes(), err
}
