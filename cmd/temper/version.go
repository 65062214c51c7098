package main

import (
	"cmp"
	"runtime/debug"
	"strings"
)

const shortCommit = 12 // as in Go's pseudo-versions

// builtVersion is what Go recorded of the source. It records nothing under -buildvcs=false.
func builtVersion() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = &debug.BuildInfo{}
	}
	return versionOf(info)
}

// versionOf adds the commit to a version that does not name it, as a tag does not.
func versionOf(info *debug.BuildInfo) string {
	name := cmp.Or(info.Main.Version, "(devel)")
	for _, setting := range info.Settings {
		commit := setting.Value[:min(len(setting.Value), shortCommit)]
		if setting.Key == "vcs.revision" && !strings.Contains(name, commit) {
			return name + "@" + commit
		}
	}
	return name
}
