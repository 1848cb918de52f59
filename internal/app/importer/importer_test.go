package importer

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/colorbase/colorbase/internal/testkit/corpus"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/store"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func newImporter(t *testing.T) *Importer {
	t.Helper()
	db, err := store.Open(t.Context(), pgtest.URL(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(db.Close)
	return &Importer{Store: db}
}

func TestFindPassesOverOnlyWhatIsObviouslyNoGraph(t *testing.T) {
	folder := t.TempDir()
	want := map[string]bool{ // whether it is passed over
		"README": true, "Readme_first.txt": true, "LICENSE-MIT": true, "plot.py": true, "a.sol": true, "meta.karate": true, ".DS_Store": true, "a.col~": true,
		"a.col": false, "gc_4_1": false, "citation.csv": false, "authors.edges": false, "out.karate": false, "a.gml": false,
	}
	for name := range want {
		if err := os.WriteFile(filepath.Join(folder, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := errors.Join(os.Symlink(folder, filepath.Join(folder, "circle")), os.Symlink("a.col", filepath.Join(folder, "link"))); err != nil {
		t.Fatal(err)
	}
	want["circle"], want["link"] = true, false
	got := map[string]bool{}
	for _, file := range Find([]string{folder}) {
		got[filepath.Base(file.Path)] = file.Skip != ""
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
	if named := Find([]string{filepath.Join(folder, "README")}); named[0].Skip != "" {
		t.Error("passed over a file that was named")
	}
}

func TestTheStandardGraphsGoInOnceAndFindTheirPublishedValues(t *testing.T) {
	files := Find([]string{corpus.Path(t, "dimacs")})
	im := newImporter(t)
	for _, want := range []string{"118 added, 0 known under another name, 0 unchanged.", "0 added, 0 known under another name, 10 unchanged."} {
		summary := NewSummary()
		for _, file := range files {
			graphs, err := im.Import(t.Context(), file)
			summary.Add(file, graphs, err)
		}
		if summary.Err() != nil || summary.Totals() != want {
			t.Fatalf("got %q and %v, want %q", summary.Totals(), summary.Err(), want)
		}
		files = files[:10]
	}
	pgtest.Expect(t, im.Store.Pool(), `SELECT count(*) FROM best_results JOIN published_values USING (sha256) WHERE instance = published_name`, "(118)")
}

func TestAnInterruptedReadStoresNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	im := newImporter(t)
	im.Name, im.Stdin = "g", strings.NewReader(strings.Repeat("1 2\n", 4<<20))
	var read int64
	im.Progress = func(bytes int64) {
		read = bytes
		if read > 2<<20 {
			cancel()
		}
	}
	if _, err := im.Import(ctx, File{Path: Stdin}); !errors.Is(err, context.Canceled) || read == 16<<20 {
		t.Errorf("got %v after %d bytes", err, read)
	}
	pgtest.Expect(t, im.Store.Pool(), `SELECT count(*) FROM instances`, "(0)")
}

func TestOtherLabelsUnderAKnownNameDrawAWarning(t *testing.T) {
	im := newImporter(t)
	im.Name = "g"
	for i, content := range []string{"a b\nb c\n", "x y\ny z\n"} {
		im.Stdin = strings.NewReader(content)
		graphs, err := im.Import(t.Context(), File{Path: Stdin})
		if err != nil || len(graphs[0].Report.Warnings) != i {
			t.Errorf("import %d: got %+v and %v", i+1, graphs, err)
		}
	}
}

func TestAFileNameCannotDriveTheTerminal(t *testing.T) {
	summary, file := NewSummary(), File{Path: "a\x1b[2J\nb", Skip: "hidden"}
	summary.Skip(file)
	summary.Add(file, nil, pathError(file.Path, os.ErrPermission))
	if shown := summary.Remarks[0] + summary.Err().Error(); strings.ContainsAny(shown, "\x1b\n") {
		t.Errorf("got %q", shown)
	}
}
