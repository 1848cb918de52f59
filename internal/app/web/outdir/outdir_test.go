package outdir

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type files map[string]string

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func stageAll(t *testing.T, dir string, content files) *Dir {
	t.Helper()
	d, err := Open(dir)
	check(t, err)
	for name, text := range content {
		check(t, d.Write(name, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}))
	}
	return d
}

func commit(t *testing.T, dir string, content files) (Outcome, error) {
	t.Helper()
	d := stageAll(t, dir, content)
	defer d.Close()
	return d.Commit()
}

func put(t *testing.T, dir, name, text string) {
	t.Helper()
	check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
}

func expect(t *testing.T, dir string, want files) {
	t.Helper()
	got := files{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || name == manifestName {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, name))
		got[name] = string(content)
		return err
	}))
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyItsOwnFilesAreReplacedOrRemoved(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "site")
	_, err := commit(t, dir, files{"index": "1", "a/stale": "1", "a/edited": "1", "a/deleted": "1"})
	check(t, err)
	put(t, dir, "a/mine", "mine")
	put(t, dir, "a/edited", "mine now")
	check(t, os.Remove(filepath.Join(dir, "a/deleted")))

	outcome, err := commit(t, dir, files{"index": "2"})
	check(t, err)
	if diff := cmp.Diff(Outcome{Written: 1, Removed: 1, Kept: []string{"a/edited"}}, outcome); diff != "" {
		t.Error(diff)
	}
	expect(t, dir, files{"index": "2", "a/mine": "mine", "a/edited": "mine now"})
}

func TestWhateverIsInTheWayStopsAllChange(t *testing.T) {
	for name, c := range map[string]struct {
		obstruct func(t *testing.T, dir, outside string)
		left     files
	}{
		"a file":              {func(t *testing.T, dir, _ string) { put(t, dir, "new", "mine") }, files{"index": "1", "new": "mine"}},
		"an edit":             {func(t *testing.T, dir, _ string) { put(t, dir, "index", "mine") }, files{"index": "mine"}},
		"a file for a folder": {func(t *testing.T, dir, _ string) { put(t, dir, "sub", "mine") }, files{"index": "1", "sub": "mine"}},
		"a folder":            {func(t *testing.T, dir, _ string) { check(t, os.Mkdir(dir+"/new", 0o700)) }, files{"index": "1"}},
		"a link":              {func(t *testing.T, dir, outside string) { check(t, os.Symlink(outside+"/x", dir+"/new")) }, files{"index": "1"}},
		"a linked folder":     {func(t *testing.T, dir, outside string) { check(t, os.Symlink(outside, dir+"/sub")) }, files{"index": "1"}},
	} {
		t.Run(name, func(t *testing.T) {
			dir, outside := t.TempDir(), t.TempDir()
			_, err := commit(t, dir, files{"index": "1"})
			check(t, err)
			c.obstruct(t, dir, outside)
			if _, err := commit(t, dir, files{"a": "2", "index": "2", "new": "2", "sub/page": "2"}); err == nil || !strings.Contains(err.Error(), dir) {
				t.Errorf("the error is %v", err)
			}
			expect(t, dir, c.left)
			expect(t, outside, files{})
		})
	}
}

func TestAFailureOrAKillNeedsNoRepair(t *testing.T) {
	dir := t.TempDir()
	_, err := commit(t, dir, files{"a": "1", "b": "1"})
	check(t, err)

	d := stageAll(t, dir, files{"a": "2", "b": "2"})
	if _, err := Open(dir); err == nil || !strings.Contains(err.Error(), "another process is publishing") {
		t.Errorf("a second writer got %v", err)
	}
	if err := d.Write("c", func(io.Writer) error { return io.ErrUnexpectedEOF }); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a failed write gave %v", err)
	}
	// Without its second file, the commit stops where a kill could stop it.
	check(t, d.root.Remove(d.staging+"/b"))
	if _, err := d.Commit(); err == nil {
		t.Error("the commit missed nothing")
	}
	d.Close()
	expect(t, dir, files{"a": "2", "b": "1"})

	_, err = commit(t, dir, files{"a": "3"})
	check(t, err)
	expect(t, dir, files{"a": "3"})
}

func TestAForeignManifestIsRefused(t *testing.T) {
	for _, content := range []string{"my notes\n", manifestHeader + "00  ../outside\n"} {
		dir := t.TempDir()
		put(t, dir, manifestName, content)
		if _, err := Open(dir); err == nil || !strings.Contains(err.Error(), "is not as publish wrote it") {
			t.Errorf("%q gave %v", content, err)
		}
	}
}
