package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"syscall"
)

// Stop shuts the cluster down cleanly, ending its sessions, and reports whether
// it was running.
func (c *Cluster) Stop(ctx context.Context) (stopped bool, err error) {
	if _, err := os.Stat(c.pgdata()); errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	lock, err := c.lock(ctx)
	if err != nil {
		return false, err
	}
	defer lock.Close()
	if c.heldElsewhere() {
		return false, fmt.Errorf("the private cluster in %s was started on %s, outside this machine or container: stop it there", c.dir, c.holder().Host)
	}
	if !c.listening() {
		return false, nil
	}
	pid, err := c.PID()
	if err != nil {
		return false, err
	}
	if err := syscall.Kill(pid, syscall.SIGINT); err != nil {
		return false, fmt.Errorf("stop PostgreSQL (process %d): %w", pid, err)
	}
	err = await(ctx, func() bool {
		current, _ := c.pidFile()
		return current != strconv.Itoa(pid) || syscall.Kill(pid, 0) != nil
	})
	if err == nil {
		_ = c.removeSocketLink() // if not, the next start does
	}
	if c.socketDir() != c.home() {
		_ = os.Remove(c.socketDir()) // empty by now, and harmless if it stays
	}
	return err == nil, err
}

// PID returns the process id of the running server.
func (c *Cluster) PID() (int, error) {
	text, _ := c.pidFile()
	pid, err := strconv.Atoi(text)
	if err != nil || pid <= 1 {
		return 0, fmt.Errorf("%s has no valid postmaster.pid", c.pgdata())
	}
	return pid, nil
}
