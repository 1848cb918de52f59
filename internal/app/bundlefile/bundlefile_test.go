package bundlefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestReplaceChangesAFileWholeOrNotAtAll(t *testing.T) {
	for name, c := range map[string]struct {
		old     string
		force   bool
		failure error
		want    string
	}{
		"an empty file":        {old: "", want: "new"},
		"another file":         {old: "notes", want: "notes"},
		"another file, forced": {old: "notes", force: true, want: "new"},
		"a failure halfway":    {old: "notes", force: true, failure: io.ErrShortWrite, want: "notes"},
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, "a.bundle")
		if err := os.WriteFile(path, []byte(c.old), 0o600); err != nil {
			t.Fatal(err)
		}
		err := Replace(path, c.force, func(out io.Writer) error {
			_, err := io.WriteString(out, "new")
			return errors.Join(err, c.failure)
		})
		got, _ := os.ReadFile(path)
		files, _ := os.ReadDir(dir)
		if string(got) != c.want || (err == nil) != (c.want == "new") || len(files) != 1 {
			t.Errorf("%s: got %q and %v, among %v", name, got, err, files)
		}
	}
}
