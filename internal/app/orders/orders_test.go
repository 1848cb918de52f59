package orders

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/store"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func TestARequestWaitsUntilItIsCancelled(t *testing.T) {
	ctx := t.Context()
	db, err := store.Open(ctx, pgtest.URL(t))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	g, err := graph.New(3, nil)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := db.Register(ctx, store.Entry{Name: "g", Graph: g}); err != nil {
		t.Fatal(err)
	}
	run := Run{Instance: "g", Algorithm: "a", Budget: time.Second, Params: solver.Params{}, Threads: 1}
	if _, err := Request(ctx, db.Pool(), run); err == nil || strings.Contains(err.Error(), "SQLSTATE") {
		t.Errorf("an unknown algorithm gave %v", err)
	}
	pgtest.Exec(t, db.Pool(), `INSERT INTO algorithms (name, takes_start, params) VALUES ('a', true, '{}')`)
	id, err := Request(ctx, db.Pool(), run)
	if err != nil {
		t.Fatal(err)
	}
	var heard string
	runID, err := Await(ctx, db.Pool(), id, func(_, reason string) {
		heard += reason
		if err := Cancel(ctx, db.Pool(), id); err != nil {
			t.Fatal(err)
		}
	})
	if runID != 0 || heard != "no daemon is running" || !strings.Contains(fmt.Sprint(err), "was cancelled by") {
		t.Errorf("got the run %d and %v, after %q", runID, err, heard)
	}
}
