package buildinfo

import (
	"runtime/debug"
	"testing"
)

func TestRecordedRevision(t *testing.T) {
	checkout := []debug.BuildSetting{{Key: "vcs.revision", Value: "0123456789abcdef"}, {Key: "vcs.modified", Value: "true"}}
	for want, info := range map[string]*debug.BuildInfo{
		"f232175bbc48":       {Main: debug.Module{Version: "v0.0.0-20261101120000-f232175bbc48"}},
		"aaaaaaaaaaaa":       {Main: debug.Module{Version: "v0.2.1-0.20261101120000-aaaaaaaaaaaa"}},
		"v0.2.0":             {Main: debug.Module{Version: "v0.2.0"}},
		"0123456789ab-dirty": {Main: debug.Module{Version: "v0.2.0+dirty"}, Settings: checkout},
		"":                   {Main: debug.Module{Version: "(devel)"}},
	} {
		if got := recordedRevision(info); got != want {
			t.Errorf("%s: got %q, want %q", info.Main.Version, got, want)
		}
	}
}
