package published

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/store"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func TestResolve(t *testing.T) {
	db, err := store.Open(t.Context(), pgtest.URL(t))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	g, err := graph.New(5, nil)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := db.Register(t.Context(), store.Entry{Name: "mine", Graph: g}); err != nil {
		t.Fatal(err)
	}
	row := func(line int, instance, algorithm string, colors int) format.Result {
		return format.Result{Line: line, Instance: instance, Algorithm: algorithm, Colors: colors}
	}
	resolve := func(skip bool, rows ...format.Result) string {
		var said []string
		im := Import{File: "papers/t.csv", SkipUnknown: skip, OnWarning: func(message string) { said = append(said, message) }}
		results, unknown, err := im.Resolve(t.Context(), db, rows)
		for _, r := range results {
			said = append(said, fmt.Sprintf("%s %s %d %s", r.Name, r.Algorithm, r.Colors, r.Source))
		}
		return fmt.Sprintf("%s %v %v", strings.Join(said, "; "), unknown, err)
	}
	for want, got := range map[string]string{
		"mine a 2 t.csv; mine b 3 t.csv [] <nil>": resolve(false, row(2, "mine", "a", 2), row(3, `C:\g\mine.col`, "b", 3), row(4, "mine", "a", 2)),
		"MYCIEL3 a 4 t.csv [x y] <nil>":           resolve(true, row(2, "y", "a", 2), row(3, "MYCIEL3", "a", 4), row(4, "x", "a", 2), row(5, "y", "b", 2)),
		"need at least 4 colors, not 3":           resolve(false, row(2, "myciel3", "a", 3)),
		"with --skip-unknown":                     resolve(false, row(2, "x", "a", 2)),
		"has 1 to 5 colors, not 6":                resolve(false, row(2, "mine", "a", 6)),
		"t.csv:2: the result names no algorithm":  resolve(false, row(2, "mine", "", 2)),
		"has 3 colors, and on line 2 has 2":       resolve(false, row(2, "mine", "a", 2), row(3, "mine", "a", 3)),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}

	queries := func(rows int) int64 {
		before := db.Pool().Stat().AcquireCount()
		resolve(false, slices.Repeat([]format.Result{row(2, "mine", "a", 2)}, rows)...)
		return db.Pool().Stat().AcquireCount() - before
	}
	if one, many := queries(1), queries(50); many != one {
		t.Errorf("50 rows on one graph took %d queries, and one row %d", many, one)
	}
}
