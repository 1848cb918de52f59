package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// account is the system user that the server runs as.
type account struct {
	uid, gid uint32
	// handed is the account's own directory, where that lies below one that is
	// closed to it, such as /root. Its programs inherit it open, which spares
	// opening up anything above it.
	handed *os.File
}

// serverAccount returns the caller, unless that is root, which PostgreSQL
// refuses. Root uses the owner of the cluster or of the data directory, so that
// the two share it, or else a stock account.
func (c *Cluster) serverAccount() (account, error) {
	if os.Geteuid() != 0 {
		return account{uid: uint32(os.Geteuid()), gid: uint32(os.Getegid())}, nil
	}
	for _, dir := range []string{c.pgdata(), c.dir} {
		if info, err := os.Stat(dir); err == nil && ownerOf(info).uid != 0 {
			return ownerOf(info), nil
		}
	}
	for _, name := range []string{"postgres", "_postgres", "nobody"} {
		found, err := user.Lookup(name)
		if err != nil {
			continue
		}
		uid, uidErr := strconv.ParseUint(found.Uid, 10, 32)
		gid, gidErr := strconv.ParseUint(found.Gid, 10, 32)
		if uidErr == nil && gidErr == nil {
			return account{uid: uint32(uid), gid: uint32(gid)}, nil
		}
	}
	return account{}, errors.New("PostgreSQL refuses to run as root, and there is no account postgres or nobody: run colorbase as an ordinary user")
}

func ownerOf(info fs.FileInfo) account {
	stat := info.Sys().(*syscall.Stat_t)
	return account{uid: stat.Uid, gid: stat.Gid}
}

// command prepares a PostgreSQL program to run as the account, clear of the
// caller's PostgreSQL settings and secrets.
func (a account) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir = "/"
	cmd.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "PG") || strings.HasPrefix(setting, "COLORBASE_")
	})
	cmd.Env = append(cmd.Env, "LC_ALL=C")
	if a.handed != nil {
		cmd.ExtraFiles = []*os.File{a.handed}
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{}
	if os.Geteuid() == 0 {
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: a.uid, Gid: a.gid}
	}
	return cmd
}

// prepareDirs gives the server's account its private directories.
func (c *Cluster) prepareDirs() (account, error) {
	owner, err := c.serverAccount()
	if err != nil {
		return account{}, err
	}
	if err := owner.claim(c.home()); err != nil {
		return account{}, err
	}
	if err := owner.claim(c.socketDir()); err != nil {
		return account{}, err
	}
	closed := owner.firstClosed(c.dir)
	if os.Geteuid() != 0 || closed == "" {
		return owner, nil
	}
	if runtime.GOOS != "linux" {
		return account{}, fmt.Errorf("PostgreSQL refuses to run as root, and its account (uid %d) cannot enter %s: "+
			"choose a --data-dir outside it, or run chmod o+x on it", owner.uid, closed)
	}
	owner.handed, err = os.Open(c.home())
	return owner, err
}

// firstClosed returns the nearest of dir and the directories above it that the
// account cannot enter, or "".
func (a account) firstClosed(dir string) string {
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err != nil || !a.canEnter(info) {
			return dir
		}
	}
	return ""
}

// sees returns the name by which the account's programs reach a path.
func (a account) sees(path string) string {
	if a.handed != nil {
		if rest, inside := strings.CutPrefix(path, a.handed.Name()); inside {
			return "/proc/self/fd/3" + rest
		}
	}
	return path
}

func (a account) canEnter(dir fs.FileInfo) bool {
	switch owner := ownerOf(dir); {
	case owner.uid == a.uid:
		return dir.Mode()&0o100 != 0
	case owner.gid == a.gid:
		return dir.Mode()&0o010 != 0
	}
	return dir.Mode()&0o001 != 0
}

// claim makes dir a directory that only the account can enter. It refuses one
// that somebody else put there.
func (a account) claim(dir string) error {
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	info, err := os.Lstat(dir)
	if err != nil {
		return err
	}
	if uid := ownerOf(info).uid; !info.IsDir() || uid != a.uid && int(uid) != os.Geteuid() {
		return fmt.Errorf("%s is not a directory of uid %d: run colorbase as its owner, or choose another --data-dir", dir, a.uid)
	}
	if ownerOf(info).uid != a.uid {
		if err := os.Lchown(dir, int(a.uid), int(a.gid)); err != nil {
			return err
		}
	}
	return os.Chmod(dir, 0o700)
}

// openFile opens a file of the account's to append to. It refuses a link, which
// the account could aim at a file of root's.
func (a account) openFile(path string) (*os.File, error) {
	const flags = os.O_RDWR | os.O_APPEND | syscall.O_NOFOLLOW
	file, err := os.OpenFile(path, flags|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return os.OpenFile(path, flags, 0)
	}
	if err == nil && os.Geteuid() == 0 {
		if err := file.Chown(int(a.uid), int(a.gid)); err != nil {
			file.Close()
			return nil, err
		}
	}
	return file, err
}

// writeFile replaces what a file of the account's holds.
func (a account) writeFile(path string, content []byte) error {
	file, err := a.openFile(path)
	if err != nil {
		return err
	}
	if err = file.Truncate(0); err == nil {
		_, err = file.Write(content)
	}
	return errors.Join(err, file.Close())
}
