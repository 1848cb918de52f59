// Package localpg runs the private PostgreSQL cluster that Colorbase uses when
// no database URL is set.
//
// The cluster listens on a Unix socket in a directory that other users cannot
// enter, and for granted roles on a [Port] if it is given one. It outlives the
// process that started it. Nothing here deletes or re-initialises a data directory.
package localpg

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

const (
	role         = "colorbase" // the superuser, and the name of the database
	socketPrefix = ".s.PGSQL."
	socketPort   = 5432            // in the socket's name
	lingering    = 5 * time.Second // how long the processes of a killed server may take to end
	pollEvery    = 10 * time.Millisecond
)

// Cluster is the private cluster of one data directory. Its methods are safe
// beside each other and beside other processes.
type Cluster struct {
	dir    string // Colorbase's data directory
	binDir string // where to find PostgreSQL's programs, or "" to search
	port   Port
}

// New returns the cluster of a data directory, or with "" of the default one,
// without touching it.
func New(dataDir, binDir string) (_ *Cluster, err error) {
	if dataDir == "" {
		if dataDir, err = defaultDir(); err != nil {
			return nil, err
		}
	}
	dir, err := filepath.Abs(dataDir)
	if err != nil {
		return nil, fmt.Errorf("data directory: %w", err)
	}
	return &Cluster{dir: resolve(dir), binDir: binDir}, nil
}

// resolve follows the links in as much of path as exists, so that every
// spelling of a data directory leads to one socket.
func resolve(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(resolve(parent), filepath.Base(path))
	}
	return path
}

// defaultDir returns the data directory to use when none is configured. Root's
// is outside its home, which the server's account could not enter.
func defaultDir() (string, error) {
	if os.Geteuid() == 0 {
		return "/var/lib/colorbase", nil
	}
	if base := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(base) {
		return filepath.Join(base, "colorbase"), nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("no default data directory (%w): pass --data-dir", err)
	}
	return filepath.Join(home, ".local", "share", "colorbase"), nil
}

// Dir returns the data directory.
func (c *Cluster) Dir() string { return c.dir }

// home is the one directory that belongs to the server's account.
func (c *Cluster) home() string    { return filepath.Join(c.dir, "postgres") }
func (c *Cluster) pgdata() string  { return filepath.Join(c.home(), "data") }
func (c *Cluster) logFile() string { return filepath.Join(c.home(), "postgres.log") }

// plainPath matches directories that fit a socket address, which holds about
// 100 bytes, and need no quoting in a list of hosts.
var plainPath = regexp.MustCompile(`^[A-Za-z0-9_./-]{1,80}$`)

func (c *Cluster) socketDir() string {
	if plainPath.MatchString(c.home()) {
		return c.home()
	}
	sum := sha256.Sum256([]byte(c.dir))
	return fmt.Sprintf("/tmp/colorbase-%x", sum[:8])
}

func (c *Cluster) socket() string {
	return filepath.Join(c.socketDir(), fmt.Sprint(socketPrefix, socketPort))
}

// URL returns the owner's connection URL, which psql takes too.
func (c *Cluster) URL() string {
	host := strings.ReplaceAll(url.QueryEscape(c.socketDir()), "%2F", "/")
	return fmt.Sprintf("postgresql:///%s?host=%s&port=%d&user=%s", role, host, socketPort, role)
}

// listening reports whether a server holds the socket. The pid file alone would
// not do, since it survives a crash and its pid may be reused.
func (c *Cluster) listening() bool {
	conn, err := net.DialTimeout("unix", c.socket(), time.Second)
	if err != nil {
		return false
	}
	conn.Close()
	return true
}

func (c *Cluster) pidLines() []string {
	content, _ := os.ReadFile(filepath.Join(c.pgdata(), "postmaster.pid")) // absent when stopped
	return strings.Split(string(content), "\n")
}

// pidFile returns the server's process id and state, or "" for what is missing.
func (c *Cluster) pidFile() (pid, state string) {
	lines := c.pidLines()
	if len(lines) > 7 {
		state = strings.TrimSpace(lines[7])
	}
	return lines[0], state
}

func (c *Cluster) ready() bool {
	_, state := c.pidFile()
	return state == "ready" && c.listening()
}

// lock keeps other processes from starting or stopping the cluster. The system
// releases it if this one is killed. It is on the directory, as a file made by
// root could shut out the directory's owner.
func (c *Cluster) lock(ctx context.Context) (*flock.Flock, error) {
	lock := flock.New(c.dir, flock.SetFlag(os.O_RDONLY))
	if _, err := lock.TryLockContext(ctx, pollEvery); err != nil {
		return nil, fmt.Errorf("lock the data directory: %w", err)
	}
	return lock, nil
}

// await polls until done or the end of ctx.
func await(ctx context.Context, done func() bool) error {
	for !done() {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pollEvery):
		}
	}
	return nil
}
