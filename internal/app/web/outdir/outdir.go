// Package outdir fills a directory with generated files, again and again, without
// ever replacing or removing a file that it did not write.
//
// A manifest in the directory has the hash of each file written. A file that is
// not listed, or no longer has its hash, belongs to the user.
package outdir

import (
	"bufio"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"syscall"
)

// Dir is a directory that is being filled. Nothing in it changes before
// [Dir.Commit].
type Dir struct {
	root    *os.Root // no link leads out of it
	lock    *os.File
	staging string
	old     manifest
	staged  manifest
}

// Open creates the directory if need be, and locks it until [Dir.Close].
func Open(name string) (*Dir, error) {
	if err := os.MkdirAll(name, 0o777); err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(name)
	if err != nil {
		return nil, err
	}
	d := &Dir{root: root, staging: ".colorbase-staging-" + rand.Text(), staged: manifest{}}
	if err := d.prepare(); err != nil {
		d.Close()
		return nil, err
	}
	return d, nil
}

// prepare takes the lock, reads the manifest and makes the staging folder.
func (d *Dir) prepare() (err error) {
	if d.lock, err = d.root.Open("."); err != nil {
		return err
	}
	// Any other failure is a file system without locks, which is no reason to stop.
	if errors.Is(syscall.Flock(int(d.lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK) {
		return fmt.Errorf("another process is publishing to %s; wait for it to end", d.root.Name())
	}
	if d.old, err = readManifest(d.root); err != nil {
		return err
	}
	return d.root.Mkdir(d.staging, 0o700)
}

// Close drops what has not been committed.
func (d *Dir) Close() {
	_ = d.root.RemoveAll(d.staging) // at worst a hidden folder stays
	d.lock.Close()
	d.root.Close()
}

// Write stages a file under a slash-separated path.
func (d *Dir) Write(name string, content func(io.Writer) error) error {
	hash, err := d.stage(name, content)
	if err != nil {
		return fmt.Errorf("write %s: %w", name, err)
	}
	d.staged[name] = []string{hash}
	return nil
}

func (d *Dir) stage(name string, content func(io.Writer) error) (hash string, err error) {
	staged := path.Join(d.staging, name)
	if err := d.root.MkdirAll(path.Dir(staged), 0o700); err != nil {
		return "", err
	}
	file, err := d.root.OpenFile(staged, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", err
	}
	sum := sha256.New()
	out := bufio.NewWriter(io.MultiWriter(file, sum))
	err = errors.Join(content(out), out.Flush(), file.Close())
	return hex.EncodeToString(sum.Sum(nil)), err
}

// Outcome says what a commit did.
type Outcome struct {
	Written, Removed int
	Kept             []string // files that are no longer needed, but that the user has changed
}

// Commit puts the staged files in place, and removes those of the last commit
// that are no longer needed. If a file of the user's is in the way, it changes
// nothing.
func (d *Dir) Commit() (Outcome, error) {
	names := slices.Sorted(maps.Keys(d.staged))
	if err := d.checkNothingInTheWay(names); err != nil {
		return Outcome{}, err
	}
	// Should this process die half way, the next knows both versions as its own.
	if err := d.writeManifest(d.old.union(d.staged)); err != nil {
		return Outcome{}, err
	}
	for _, name := range names {
		if err := d.place(name); err != nil {
			return Outcome{}, err
		}
	}
	outcome, err := d.removeUnneeded()
	if err != nil {
		return outcome, err
	}
	outcome.Written = len(names)
	return outcome, d.writeManifest(d.staged)
}

func (d *Dir) checkNothingInTheWay(names []string) error {
	var blocked []string
	for _, name := range names {
		switch owner, err := d.owner(name); {
		case err != nil:
			return err
		case owner == user:
			blocked = append(blocked, filepath.Join(d.root.Name(), name))
		}
	}
	if len(blocked) == 0 {
		return nil
	}
	others := ""
	if len(blocked) > 1 {
		others = fmt.Sprintf(" (and %d more)", len(blocked)-1)
	}
	return fmt.Errorf("%s%s is in the way: publish did not write it, or it has been changed since; move it, or choose another directory",
		blocked[0], others)
}

func (d *Dir) place(name string) error {
	if err := d.root.MkdirAll(path.Dir(name), 0o777); err != nil {
		return err
	}
	return d.root.Rename(path.Join(d.staging, name), name)
}

func (d *Dir) removeUnneeded() (outcome Outcome, _ error) {
	for _, name := range slices.Sorted(maps.Keys(d.old)) {
		if d.staged[name] != nil {
			continue
		}
		switch owner, err := d.owner(name); {
		case err != nil:
			return outcome, err
		case owner == user:
			outcome.Kept = append(outcome.Kept, name)
		case owner == generated:
			if err := d.root.Remove(name); err != nil {
				return outcome, err
			}
			outcome.Removed++
		}
	}
	return outcome, nil
}
