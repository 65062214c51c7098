package main

import (
	"runtime/debug"
	"testing"
)

func TestVersionNamesTheCommit(t *testing.T) {
	clone := []debug.BuildSetting{{Key: "vcs", Value: "git"}, {Key: "vcs.revision", Value: "7f40e4985385da8085bf31a847c4ad024721cc62"}}
	for _, c := range []struct {
		module   string
		settings []debug.BuildSetting
		want     string
	}{
		{"v0.0.0-20260102030405-7f40e4985385+dirty", clone, "v0.0.0-20260102030405-7f40e4985385+dirty"},
		{"v1.0.0", clone, "v1.0.0@7f40e4985385"},
		{"(devel)", clone, "(devel)@7f40e4985385"},
		{"", nil, "(devel)"},
	} {
		if got := versionOf(&debug.BuildInfo{Main: debug.Module{Version: c.module}, Settings: c.settings}); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
