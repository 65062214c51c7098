package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const mainPackage = "./cmd/temper"

// shipped selects, as git pathspecs, the tracked files that go into an archive.
var shipped = []string{
	"LICENSE", "README.md", "docs", "examples",
	"editors/nvim", ":!editors/nvim/test", ":!editors/nvim/.*",
	"syntax/grammar/queries", "syntax/grammar/src/*.[ch]",
}

// completions maps each shell to the file name under which it looks for a completion script.
var completions = map[string]string{"bash": "temper.bash", "zsh": "_temper", "fish": "temper.fish", "powershell": "temper.ps1"}

var validVersion = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z.+_-]*$`)

// release is an order for packages.
type release struct {
	checkout
	version, out string
	platforms    []platform
	extension    bool // whether each platform also gets a .vsix
	buildFlags   []string
}

// write builds the packages in the folder out, and announces the path of each.
func (r release) write(announce func(path string)) (err error) {
	if !validVersion.MatchString(r.version) {
		return fmt.Errorf("the version %q goes into a file name: use only letters, digits and . + _ -", r.version)
	}
	if err := r.prepare(); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "temper-release")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	own, err := r.build(thisMachine, r.version, scratch, r.buildFlags)
	if err != nil {
		return err
	}
	files, err := r.commonFiles(own)
	if err != nil {
		return err
	}
	for _, p := range r.platforms {
		program := own
		if p != thisMachine {
			if program, err = r.build(p, r.version, filepath.Join(scratch, p.String()), r.buildFlags); err != nil {
				return err
			}
		}
		if err := r.writePackages(p, program, maps.Clone(files), announce); err != nil {
			return err
		}
	}
	return nil
}

// prepare finds a missing tool before the long builds do.
func (r release) prepare() error {
	for _, p := range r.platforms {
		if _, err := r.environment(p); err != nil {
			return err
		}
	}
	if r.extension {
		if _, err := r.extensionSource().output("npm", "ci", "--no-audit", "--no-fund"); err != nil {
			return err
		}
	}
	return os.MkdirAll(r.out, 0o755)
}

func (c checkout) extensionSource() checkout { return checkout(c.path("editors/vscode")) }

func (r release) writePackages(p platform, program string, files contents, announce func(string)) (err error) {
	if files[p.programName()], err = os.ReadFile(program); err != nil {
		return err
	}
	committed, err := r.commitTime()
	if err != nil {
		return err
	}
	name := "temper-" + r.version + "-" + p.String()
	suffix, pack := ".tar.gz", archive.tar
	if p.system == "windows" {
		suffix, pack = ".zip", archive.zip
	}
	packed, err := pack(archive{folder: name, files: files, program: p.programName(), modified: committed})
	if err != nil {
		return err
	}
	path := filepath.Join(r.out, name)
	if err := os.WriteFile(path+suffix, packed, 0o644); err != nil {
		return err
	}
	announce(path + suffix)
	if !r.extension {
		return nil
	}
	target := strings.NewReplacer("windows", "win32", "amd64", "x64").Replace(p.String())
	if _, err := r.extensionSource().output("node", "scripts/package.mjs", target, "--server", program, "--out", path+".vsix"); err != nil {
		return err
	}
	announce(path + ".vsix")
	return nil
}

// commonFiles is what every archive holds. The program, built for this machine, writes its completion scripts.
func (c checkout) commonFiles(program string) (contents, error) {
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
	for shell, name := range completions {
		script, err := c.output(program, "completion", shell)
		if err != nil {
			return nil, err
		}
		files["completions/"+name] = []byte(script + "\n")
	}
	files[noticesFile], err = c.notices()
	return files, err
}

// commitTime dates the archive's files, so that one commit always packs to the same bytes.
func (c checkout) commitTime() (time.Time, error) {
	text, err := c.output("git", "log", "-1", "--no-show-signature", "--format=%ct")
	if err != nil {
		return time.Time{}, err
	}
	seconds, err := strconv.ParseInt(text, 10, 64)
	return time.Unix(seconds, 0).UTC(), err
}
