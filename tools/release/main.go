// Command release builds the release archive for this platform, and keeps NOTICES.md current.
//
//	go run ./tools/release [-version V] [-out DIR]
//	go run ./tools/release -notices
//
// archive.go says what goes into the archive, and notices.go finds the licences of what the binary holds.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	version := flag.String("version", "", "the version to stamp (default: git's name for the commit)")
	out := flag.String("out", "", "the folder for the archive (default: dist in the checkout)")
	onlyNotices := flag.Bool("notices", false, "rewrite "+noticesFile+" instead of building an archive")
	flag.Parse()
	if err := run(*version, *out, *onlyNotices); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func run(version, out string, onlyNotices bool) error {
	if flag.NArg() > 0 {
		return fmt.Errorf("unexpected argument %q; see -help", flag.Arg(0))
	}
	root, err := findCheckout()
	if err != nil {
		return err
	}
	if onlyNotices {
		text, err := root.notices()
		if err != nil {
			return err
		}
		return os.WriteFile(root.path(noticesFile), text, 0o644)
	}
	if version == "" {
		if version, err = root.output("git", "describe", "--tags", "--always", "--dirty"); err != nil {
			return err
		}
	}
	if out == "" {
		out = root.path("dist")
	}
	archive, err := root.release(version, out, "-trimpath")
	if err != nil {
		return err
	}
	_, err = fmt.Println(archive)
	return err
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
