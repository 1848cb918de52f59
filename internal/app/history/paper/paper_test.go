package paper

import (
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/daemon"
	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func expectText(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

func TestFindFiles(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"mulsol.i.1.col.b", "school1_nsh.col", "miles250.col.gz", "miles500.coloring", "other.col"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	files, err := FindFiles(dir, Plan{Experiments: []int{1, 2}})
	var found []string
	for _, f := range files.found {
		found = append(found, f.name)
	}
	if want := []string{"miles250", "mulsol.i.1", "school1_nsh"}; err != nil || !slices.Equal(found, want) || len(files.Missing) != 23 {
		t.Errorf("found %v, want %v; %d missing; %v", found, want, len(files.Missing), err)
	}
}

func TestExperiment3(t *testing.T) {
	defer func(all []int) { densities = all }(densities)
	densities = []int{5, 30, 95}
	cfg, err := config.Parse("", nil)
	if err != nil {
		t.Fatal(err)
	}
	cfg.Database.URL = pgtest.URL(t)
	d, err := daemon.Open(t.Context(), daemon.Options{Config: &cfg, Log: slog.New(slog.DiscardHandler)})
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	db := d.Store()
	lab := Lab{Store: db, Bench: func(ctx context.Context, _ string, trials []daemon.Trial) (daemon.BenchResult, error) {
		return d.Bench(ctx, trials, nil)
	}}
	results, err := lab.Reproduce(t.Context(), Plan{Experiments: []int{3}, Seeds: 1, Graphs: 2}, Files{})
	if err != nil {
		t.Fatal(err)
	}
	for _, parts := range partCounts {
		sparse, dense := results.planted[point{parts, 5}][classic], results.planted[point{parts, 95}][classic]
		if len(sparse) != 2 || sparse.mean() <= float64(parts) || dense.mean() != float64(parts) {
			t.Errorf("%d parts: %v when sparse, %v when dense", parts, sparse, dense)
		}
	}
	pgtest.Expect(t, db.Pool(), "select count(*) from run_history where status = 'finished' and not warm", "(48)")

	dir := t.TempDir()
	if _, err := results.Write(dir); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"figure1.svg": "5-partite", "figure2.svg": "9-partite", "figure2.csv": "2sdp-classic,95,9\n", "results.md": "(figure2.svg)",
	} {
		content, _ := os.ReadFile(filepath.Join(dir, name))
		expectText(t, string(content), want)
	}
}

func withColors(colors ...int) sample {
	var s sample
	for _, c := range colors {
		s = append(s, history.Run{Outcome: history.Outcome{Colors: c}})
	}
	return s
}

func TestVerdictsFollowTheRuns(t *testing.T) {
	row := func(ours sample, others int) map[string]sample {
		rest := withColors(others)
		return map[string]sample{classic: ours, relaying: rest, tabucol: rest, dsatur: rest, ig: rest}
	}
	results := Results{plan: Plan{Experiments: []int{2}, Seeds: 2}, large: samples{
		"DSJC250.5":  row(withColors(46, 47), 30), // the paper has up to 46
		"DSJC500.5":  row(withColors(70, 71), 50),
		"mulsol.i.1": row(withColors(49, 49), 49),
	}}
	expectText(t, results.Markdown(),
		"within the range or below it | **Held in part**: 2 of 3, not DSJC250.5 |",
		"that of `dsatur` | **Did not hold**: true in 1 of 3 |",
		"| DSJC250.5 | 39–46 | 46–47 (46.5) | 41–43 | 30 |",
		"| mulsol.i.1 | 49 | 49 |")
}
