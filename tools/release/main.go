// Command release builds the release packages, and keeps NOTICES.md current.
//
//	go run ./tools/release [-platforms all] [-vsix] [-version V] [-out DIR]
//	go run ./tools/release -notices
//
// release.go says what goes into a package, platform.go builds the program, archive.go packs it, and notices.go
// finds the licences of what it holds. The script emulate tests the builds for other platforms.
package main

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	r := release{buildFlags: []string{"-trimpath"}}
	flag.StringVar(&r.version, "version", "", "the version to stamp (default: git's name for the commit)")
	flag.StringVar(&r.out, "out", "", "the folder for the packages (default: dist in the checkout)")
	flag.BoolVar(&r.extension, "vsix", false, "also package the VS Code extension, with Node.js")
	list := flag.String("platforms", "", fmt.Sprintf("build with zig for all, or for some of %v, with commas between (default: this machine, with its C compiler)", platforms))
	onlyNotices := flag.Bool("notices", false, "rewrite "+noticesFile+" instead of building")
	flag.Parse()
	if err := run(r, *list, *onlyNotices); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func run(r release, list string, onlyNotices bool) (err error) {
	if flag.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q; see -help", flag.Arg(0))
	}
	if r.platforms, err = choosePlatforms(list); err != nil {
		return err
	}
	if r.checkout, err = findCheckout(); err != nil {
		return err
	}
	if onlyNotices {
		text, err := r.notices()
		if err != nil {
			return err
		}
		return os.WriteFile(r.path(noticesFile), text, 0o644)
	}
	if r.version == "" {
		if r.version, err = r.output("git", "describe", "--tags", "--always", "--dirty"); err != nil {
			return err
		}
	}
	if r.out, err = filepath.Abs(cmp.Or(r.out, r.path("dist"))); err != nil {
		return err
	}
	return r.write(func(path string) { fmt.Println(path) })
}

// checkout is the root folder of Temper's source.
type checkout string

func findCheckout() (checkout, error) {
	dir, err := checkout(".").output("go", "list", "-m", "-f", "{{.Dir}}", "temper")
	if err != nil {
		return "", errors.Join(errors.New("run this in a clone of Temper"), err)
	}
	return checkout(dir), nil
}

func (c checkout) path(name string) string { return filepath.Join(string(c), filepath.FromSlash(name)) }

func (c checkout) output(program string, args ...string) (string, error) {
	return c.outputWith(nil, program, args...)
}

// outputWith runs a program in the checkout, with more environment, and returns its trimmed output.
func (c checkout) outputWith(env []string, program string, args ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stderr = string(c), &complaint
	cmd.Env = append(cmd.Environ(), env...)
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", program, strings.Join(args, " "), err, &complaint)
	}
	return strings.TrimSpace(string(out)), nil
}
