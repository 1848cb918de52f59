package localpg

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// Start makes sure that the cluster exists and accepts connections, and reports
// whether this call started it.
func (c *Cluster) Start(ctx context.Context) (started bool, err error) {
	if c.ready() {
		return false, nil
	}
	if err := os.MkdirAll(c.dir, 0o755); err != nil {
		return false, fmt.Errorf("create the data directory: %w; choose another with --data-dir", err)
	}
	lock, err := c.lock(ctx)
	if err != nil {
		return false, err
	}
	defer lock.Close()

	// A server that is recovering or shutting down gets to finish.
	if err := await(ctx, func() bool { return c.ready() || !c.listening() }); err != nil || c.ready() {
		return false, err
	}
	owner, err := c.prepareDirs()
	if err != nil {
		return false, err
	}
	defer owner.handed.Close() // nil for most, which is harmless
	held, err := c.hold(ctx, owner)
	if held == nil {
		return false, err
	}
	defer held.Close() // the server keeps its copy, and the lock with it
	install, err := c.ensureData(ctx, owner)
	if err != nil {
		return false, err
	}
	listening, err := c.prepareListening(owner)
	if err != nil {
		return false, err
	}
	// A killed server keeps its process id until it has been reaped.
	for giveUp := time.Now().Add(lingering); ; time.Sleep(200 * time.Millisecond) {
		err := c.launch(ctx, install, owner, held, listening)
		if err == nil || ctx.Err() != nil || time.Now().After(giveUp) {
			return err == nil, err
		}
	}
}

// ensureData returns the installation that can run the cluster, which it
// creates first if there is none.
func (c *Cluster) ensureData(ctx context.Context, owner account) (installation, error) {
	if _, err := os.Lstat(c.pgdata()); errors.Is(err, fs.ErrNotExist) {
		install, err := find(ctx, c.binDir, 0)
		if err != nil {
			return installation{}, err
		}
		return install, c.create(ctx, install, owner)
	}
	content, err := os.ReadFile(filepath.Join(c.pgdata(), "PG_VERSION"))
	major, _ := strconv.Atoi(strings.TrimSpace(string(content)))
	if err != nil || major == 0 {
		return installation{}, fmt.Errorf("%s has no readable PG_VERSION, so it is not a whole cluster; "+
			"it was left as it is: move it away to start afresh", c.pgdata())
	}
	return find(ctx, c.binDir, major)
}

// create builds the cluster beside its place and renames it there, so that a
// kill leaves all of it or none.
func (c *Cluster) create(ctx context.Context, install installation, owner account) error {
	abandoned, _ := fs.Glob(os.DirFS(c.home()), "unfinished-*") // fails only on a bad pattern
	for _, name := range abandoned {
		_ = os.RemoveAll(filepath.Join(c.home(), name)) // only wasted space if it stays
	}
	unfinished := filepath.Join(c.home(), fmt.Sprintf("unfinished-%d", time.Now().UnixNano()))
	initdb := owner.command(ctx, install.program("initdb"), "--pgdata", owner.sees(unfinished), "--username", role,
		"--auth-local=trust", "--auth-host=reject", "--encoding=UTF8", "--locale=C")
	if output, err := initdb.CombinedOutput(); err != nil {
		return fmt.Errorf("initdb: %w\n%s", err, lastLines(output))
	}
	createdb := owner.command(ctx, install.program("postgres"), "--single", "-D", owner.sees(unfinished), "-c", "exit_on_error=on", "postgres")
	createdb.Stdin = strings.NewReader("CREATE DATABASE " + role + "\n")
	if output, err := createdb.CombinedOutput(); err != nil {
		return fmt.Errorf("create the database: %w\n%s", err, lastLines(output))
	}
	if err := os.Rename(unfinished, c.pgdata()); err != nil {
		return err
	}
	home, err := os.Open(c.home())
	if err != nil {
		return err
	}
	defer home.Close()
	return home.Sync()
}

// launch starts the server in a session of its own and waits until it is ready.
func (c *Cluster) launch(ctx context.Context, install installation, owner account, held *os.File, listening []string) error {
	const maxLogBytes = 10 << 20
	if info, err := os.Stat(c.logFile()); err == nil && info.Size() > maxLogBytes {
		_ = os.Rename(c.logFile(), c.logFile()+".old") // if not, the log just grows on
	}
	log, err := owner.openFile(c.logFile())
	if err != nil {
		return err
	}
	defer log.Close()

	server := owner.command(context.WithoutCancel(ctx), install.program("postgres"), "-D", owner.sees(c.pgdata()),
		"-c", "unix_socket_directories="+owner.sees(c.socketDir()),
		"-c", "jit=off", // compiling takes longer than any of the registry's queries
		"-c", "work_mem=32MB", // keeps the sorts of a large registry off the disk
		"-c", "dynamic_shared_memory_type=mmap", // systemd deletes the usual kind when its user logs out
		"-c", "log_checkpoints=off")
	server.Args = append(server.Args, listening...)
	server.ExtraFiles = append(server.ExtraFiles, held)
	server.Stdout, server.Stderr = log, log
	server.SysProcAttr.Setsid = true
	if err := server.Start(); err != nil {
		return fmt.Errorf("start PostgreSQL: %w", err)
	}
	running, exited := context.WithCancel(ctx)
	go func() {
		_ = server.Wait() // its log has the reason
		exited()
	}()
	if await(running, c.ready) == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	content, _ := io.ReadAll(io.NewSectionReader(log, 0, 2*maxLogBytes)) // the error stands without it
	return fmt.Errorf("PostgreSQL did not start; %s ends:\n%s", c.logFile(), lastLines(content))
}

func lastLines(output []byte) string {
	lines := strings.Split(strings.TrimSpace(string(output)), "\n")
	return strings.Join(lines[max(0, len(lines)-5):], "\n")
}
