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
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// account is the system user that the server runs as.
type account struct{ uid, gid uint32 }

// serverAccount returns the caller, unless that is root, which PostgreSQL
// refuses. Root uses the owner of an existing cluster, or else a stock account.
func (c *Cluster) serverAccount() (account, error) {
	if os.Geteuid() != 0 {
		return account{uint32(os.Geteuid()), uint32(os.Getegid())}, nil
	}
	if info, err := os.Stat(c.pgdata()); err == nil && ownerOf(info).uid != 0 {
		return ownerOf(info), nil
	}
	for _, name := range []string{"postgres", "_postgres", "nobody"} {
		found, err := user.Lookup(name)
		if err != nil {
			continue
		}
		uid, uidErr := strconv.ParseUint(found.Uid, 10, 32)
		gid, gidErr := strconv.ParseUint(found.Gid, 10, 32)
		if uidErr == nil && gidErr == nil {
			return account{uint32(uid), uint32(gid)}, nil
		}
	}
	return account{}, errors.New("PostgreSQL refuses to run as root, and there is no account postgres or nobody: run colorbase as an ordinary user")
}

func ownerOf(info fs.FileInfo) account {
	stat := info.Sys().(*syscall.Stat_t)
	return account{stat.Uid, stat.Gid}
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
	if os.Geteuid() == 0 {
		if err := owner.reach(c.dir); err != nil {
			return account{}, err
		}
	}
	if err := owner.claim(c.home()); err != nil {
		return account{}, err
	}
	return owner, owner.claim(c.socketDir())
}

// reach lets the account pass through the data directory. The directories above
// it are not Colorbase's to open up.
func (a account) reach(dir string) error {
	for above := filepath.Dir(dir); above != filepath.Dir(above); above = filepath.Dir(above) {
		info, err := os.Stat(above)
		if err != nil {
			return err
		}
		if !a.canEnter(info) {
			return fmt.Errorf("PostgreSQL refuses to run as root, and its account (uid %d) cannot enter %s: "+
				"choose a --data-dir outside it, or run chmod o+x on it", a.uid, above)
		}
	}
	info, err := os.Stat(dir)
	if err != nil || a.canEnter(info) {
		return err
	}
	return os.Chmod(dir, info.Mode()|0o011)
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
