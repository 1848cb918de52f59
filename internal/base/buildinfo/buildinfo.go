// Package buildinfo says which binary this is and which machine it runs on.
package buildinfo

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"

	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"
)

// The linker sets these; without it they come from what the toolchain recorded.
var version, revision string

// Version returns the release, or "devel".
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return cmp.Or(version, "devel")
}

// Revision names the source of this build. Where no commit does, because the
// tree had changes or was no checkout, a digest of the binary tells builds apart.
var Revision = sync.OnceValue(func() string {
	info, _ := debug.ReadBuildInfo()
	source := cmp.Or(revision, recordedRevision(info), "unknown")
	if source == "unknown" || strings.HasSuffix(source, "-dirty") {
		return source + binaryDigest()
	}
	return source
})

// recordedRevision returns what the toolchain knew: the commit of a checkout, or
// for "go install" of a module, the commit or else the tag in its version.
func recordedRevision(info *debug.BuildInfo) string {
	if info == nil {
		return ""
	}
	var commit, dirty string
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			commit = setting.Value[:min(12, len(setting.Value))]
		case setting.Key == "vcs.modified" && setting.Value == "true":
			dirty = "-dirty"
		}
	}
	if commit != "" || !semver.IsValid(info.Main.Version) {
		return commit + dirty
	}
	commit, _ = module.PseudoVersionRev(info.Main.Version) // "" for a tag
	return cmp.Or(commit, info.Main.Version)
}

// binaryDigest returns a dot and a short hash of this program, or "".
func binaryDigest() string {
	path, _ := os.Executable() // on failure "", which does not open
	binary, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer binary.Close()
	sum := sha256.New()
	if _, err := io.Copy(sum, binary); err != nil {
		return ""
	}
	return fmt.Sprintf(".%x", sum.Sum(nil)[:4])
}

// Host returns the name of the machine.
var Host = sync.OnceValue(func() string {
	name, _ := os.Hostname()
	return cmp.Or(name, "unknown")
})

// CPUModel returns the name of the processor, or failing that its architecture.
var CPUModel = sync.OnceValue(func() string {
	if runtime.GOOS == "darwin" {
		name, _ := exec.Command("/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string").Output()
		return cmp.Or(strings.TrimSpace(string(name)), runtime.GOARCH)
	}
	info, _ := os.ReadFile("/proc/cpuinfo")
	// ARM kernels give a part number in place of a name.
	match := regexp.MustCompile(`(?m)^(model name|CPU part)\s*: (.+)$`).FindStringSubmatch(string(info))
	switch {
	case match == nil:
		return runtime.GOARCH
	case match[1] == "CPU part":
		return runtime.GOARCH + " part " + match[2]
	}
	return match[2]
})
