package localpg

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/colorbase/colorbase/internal/base/buildinfo"
)

// PostgreSQL's pid file keeps out a second server only where both see the same
// processes. On a network home, or between containers, two would run on one
// cluster and destroy it. So the server also inherits a lock on the holder file,
// which lasts exactly as long as any of its processes, and the file says where it
// runs, for file systems whose locks do not reach other machines.

// holder is where a server was started.
type holder struct {
	Host      string `json:"host"`
	Boot      string `json:"boot"`      // of the kernel; "" where that is not known
	Namespace string `json:"namespace"` // in which its process ids mean something
}

func here() holder {
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id") // both are absent but on Linux
	namespace, _ := os.Readlink("/proc/self/ns/pid")
	return holder{buildinfo.Host(), strings.TrimSpace(string(boot)), namespace}
}

// sameMachine reports whether this kernel would know of the holder's lock, or has
// outlived it by a restart.
func (h holder) sameMachine() bool {
	return h.Host == here().Host || h.Boot != "" && h.Boot == here().Boot
}

func (c *Cluster) holderFile() string { return filepath.Join(c.home(), "holder.json") }

// holder returns where the server was last started. Releases up to schema version
// 7 kept no record, but a server that runs or has crashed here is known by its
// shared memory.
func (c *Cluster) holder() holder {
	h := holder{Host: "another machine, unless it crashed on this one"}
	content, _ := os.ReadFile(c.holderFile())
	if json.Unmarshal(content, &h) != nil && (c.listening() || c.hasSegment()) {
		return here()
	}
	return h
}

// hasSegment reports whether this kernel has the shared memory that the pid file names.
func (c *Cluster) hasSegment() bool {
	segments, _ := os.ReadFile("/proc/sysvipc/shm")
	lines := c.pidLines()
	if len(lines) < 7 {
		return false
	}
	keyAndID := strings.Fields(lines[6])
	return len(keyAndID) == 2 && strings.Contains(strings.Join(strings.Fields(string(segments)), " "), " "+keyAndID[0]+" "+keyAndID[1]+" ")
}

func (c *Cluster) inUse() error {
	return fmt.Errorf("the private cluster in %s is in use on %s, by a PostgreSQL that cannot be reached from here, and a second would destroy it. "+
		`Run "colorbase db stop" there, or use another --data-dir. `+
		"To share one registry between machines, put it on a PostgreSQL server and give each its --database-url", c.dir, c.holder().Host)
}

// hold returns the holder file, locked and naming this machine, or nil if a server
// has become ready meanwhile.
func (c *Cluster) hold(ctx context.Context, owner account) (*os.File, error) {
	file, err := owner.openFile(c.holderFile())
	if err != nil {
		return nil, err
	}
	// The children of a killed server live on for a moment, and a server that a
	// killed starter launched may be just about to listen. A file system that has
	// no locks gives another error.
	locked := false
	giveUp := time.Now().Add(lingering)
	err = await(ctx, func() bool {
		locked = !errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
		return locked || c.ready() || time.Now().After(giveUp) && !c.listening()
	})
	pid, _ := c.pidFile()
	switch {
	case err != nil || c.ready():
	case !locked:
		err = c.inUse()
	case pid != "" && !c.holder().sameMachine():
		err = fmt.Errorf("%w. If it has crashed, run a colorbase command on that machine, or once you are sure that it runs nowhere, delete %s",
			c.inUse(), filepath.Join(c.pgdata(), "postmaster.pid"))
	default:
		if err = cmp.Or(file.Truncate(0), json.NewEncoder(file).Encode(here()), file.Sync()); err == nil {
			return file, nil
		}
	}
	file.Close()
	return nil, err
}

// heldElsewhere reports whether a server may be running that this process cannot signal.
func (c *Cluster) heldElsewhere() bool {
	if pid, _ := c.pidFile(); pid == "" || c.holder() == here() {
		return false
	}
	file, err := os.OpenFile(c.holderFile(), os.O_RDONLY|syscall.O_NOFOLLOW, 0)
	if err != nil {
		return false
	}
	defer file.Close()
	if c.listening() {
		return c.holder().Namespace != here().Namespace
	}
	return !c.holder().sameMachine() || errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_SH|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
