package runtest_test

import (
	"errors"
	"os"
	"testing"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/store"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func TestFillMakesAValidRegistry(t *testing.T) {
	ctx := t.Context()
	db, err := store.Open(ctx, pgtest.URL(t))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	if err := runtest.Fill(ctx, db.Pool(), 12, runtest.RunsPerInstance); err != nil {
		t.Fatal(err)
	}
	instances, err := db.Instances(ctx, store.Filter{})
	if err != nil || len(instances) != 12 {
		t.Fatalf("%d instances, error %v", len(instances), err)
	}
	for _, instance := range instances {
		if audit, err := db.Verify(ctx, instance); err != nil || len(audit.Problems) > 0 {
			t.Errorf("%s: %v, error %v", instance.Name, audit.Problems, err)
		}
	}
	var runs, disabled int
	err = db.Pool().QueryRow(ctx, `SELECT count(*), (SELECT count(*) FROM pg_trigger WHERE tgenabled = 'D') FROM runs`).Scan(&runs, &disabled)
	if err != nil || runs != 1200 || disabled != 0 {
		t.Errorf("%d runs, %d triggers left off, error %v", runs, disabled, err)
	}
	if err := runtest.Fill(ctx, db.Pool(), 1, 1); !errors.Is(err, runtest.ErrNotEmpty) {
		t.Errorf("a second Fill gave %v", err)
	}
}
