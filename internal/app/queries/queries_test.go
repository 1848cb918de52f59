package queries_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/store"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// expect compares a value as it prints.
func expect[T any](t *testing.T, what string, got T, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("%s: got %v, want %s", what, got, want)
	}
}

// each returns something of each item.
func each[T, U any](items []T, part func(T) U) (parts []U) {
	for _, item := range items {
		parts = append(parts, part(item))
	}
	return parts
}

func name(r queries.Record) string { return r.Name }

func read(t *testing.T, db *runtest.Registry, check func(queries.Snapshot)) {
	t.Helper()
	reader := must(queries.New(t.Context(), db.Pool()))
	defer reader.Close()
	err := reader.Read(t.Context(), func(s queries.Snapshot) error {
		check(s)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

// registry has four instances. Path is closed, and has the alias secret with other labels and another tag.
// The record of g fell twice, and beats its published value. Nobody has colored blank, and old is archived.
func registry(t *testing.T) *runtest.Registry {
	db := runtest.New(t)
	path := must(graph.New(3, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}}))
	must(db.RegisterAll(t.Context(), []store.Entry{
		{Name: "Path", Graph: path, Labels: []string{"a", "b", "c"}, Tags: []string{"shown"}},
		{Name: "secret", Graph: path, Labels: []string{"x", "y", "z"}, Tags: []string{"private"}},
	}))
	db.Exec(`INSERT INTO colorings (instance_id, assignment) VALUES (1, '{1,2,1}'); INSERT INTO bounds (instance_id, clique) VALUES (1, '{2,3}')`)
	db.Record("g", 9)
	db.Record("g", 5)
	db.Exec(`INSERT INTO citations (sha256, colors, citation) SELECT sha256, 6, 'a paper' FROM instances WHERE name = 'g'`)
	db.ID("blank")
	db.Exec(`UPDATE instances SET archived_at = now(), tags = '{shown}' WHERE id = $1`, db.ID("old"))
	return db
}

func TestRecordsAreFilteredSortedAndPaged(t *testing.T) {
	type filter = queries.RecordFilter
	read(t, registry(t), func(s queries.Snapshot) {
		hash := must(s.Record(t.Context(), "g")).SHA256
		for query, want := range map[queries.RecordQuery]string{
			{}:                                 "[blank g Path]",
			{Descending: true}:                 "[Path g blank]",
			{Sort: "colors"}:                   "[Path g blank]",
			{Sort: "colors", Descending: true}: "[g Path blank]",
			{Sort: "no such key"}:              "[blank g Path]",
			{Page: 2, Limit: 2}:                "[Path]",

			{RecordFilter: filter{State: queries.Open}}:                   "[blank g]",
			{RecordFilter: filter{State: queries.Closed}}:                 "[Path]",
			{RecordFilter: filter{State: queries.Archived}}:               "[old]",
			{RecordFilter: filter{Tag: "shown"}}:                          "[Path]",
			{RecordFilter: filter{Tag: "shown", State: queries.Archived}}: "[old]",
			{RecordFilter: filter{Tag: "private"}}:                        "[secret]",
			{RecordFilter: filter{Search: "ECRE"}}:                        "[secret]",
			{RecordFilter: filter{Search: "b*k"}}:                         "[blank]",
			{RecordFilter: filter{Search: hash[:10]}}:                     "[g]",
			{RecordFilter: filter{Search: "nothing"}}:                     "[]",
		} {
			expect(t, fmt.Sprintf("%+v", query), each(must(s.Records(t.Context(), query)), name), want)
		}
		want := queries.Totals{Instances: 3, Colored: 2, Optimal: 1, Published: 1, Matched: 1, Beaten: 1}
		expect(t, "the totals", must(s.Totals(t.Context(), filter{})), fmt.Sprint(want))
		expect(t, "the instances with a tag", must(s.Tagged(t.Context(), "shown")), "[1]")
	})
}

func TestWhatIsKnownOfAnInstance(t *testing.T) {
	ctx := t.Context()
	read(t, registry(t), func(s queries.Snapshot) {
		alias := must(s.Record(ctx, "secret"))
		expect(t, "the other names", alias.Others(), "[Path]")
		expect(t, "the labels", must(s.Labels(ctx, alias)), "[x y z]")
		expect(t, "the clique", must(s.LabelsOf(ctx, alias, queries.LargestClique(must(s.Bounds(ctx, alias))))), "[y z]")
		expect(t, "the tags", must(s.TagsOf(ctx, alias)), "[private]")
		expect(t, "the degrees", must(s.Degrees(ctx, alias)), "[1 1 2]")
		expect(t, "the hash", must(s.Graph(ctx, alias)).Hash(), alias.SHA256)
		expect(t, "the coloring", must(s.Coloring(ctx, alias, 0)).Assignment, "[0 1 0]")

		g := must(s.Record(ctx, "g"))
		colors := func(i queries.Improvement) int { return i.Colors }
		expect(t, "the history", each(must(s.Improvements(ctx, queries.History{InstanceID: g.InstanceID})), colors), "[5 9]")
		expect(t, "the oldest first", each(must(s.Improvements(ctx, queries.History{OldestFirst: true})), colors), "[2 9 5]")
		expect(t, "an earlier record", must(s.Coloring(ctx, g, 9)).Colors, "9")
		expect(t, "the citation", *must(s.Citation(ctx, g)), "{6 false a paper}")

		_, noName := s.Record(ctx, "nothing")
		_, noColoring := s.Coloring(ctx, g, 7)
		_, noProof := s.Proof(ctx, g)
		_, noRun := s.Run(ctx, 1)
		for i, err := range []error{noName, noColoring, noProof, noRun} {
			if _, ok := errors.AsType[queries.NotFoundError](err); !ok {
				t.Errorf("look-up %d: got %v", i+1, err)
			}
		}
	})
}

func TestAPublicSnapshotTellsOfNoOtherName(t *testing.T) {
	ctx := t.Context()
	read(t, registry(t), func(whole queries.Snapshot) {
		for tag, want := range map[string]string{"shown": "Path Path [] [shown] [a b c]", "private": "secret secret [] [private] [x y z]"} {
			s := must(whole.Public(ctx, tag))
			records := must(s.Records(ctx, queries.RecordQuery{}))
			if len(records) != 1 {
				t.Fatalf("%s: got %v", tag, each(records, name))
			}
			r := records[0]
			expect(t, tag, fmt.Sprintf("%s %s %v %v %v", r.Name, r.Instance, r.Aliases, must(s.Tags(ctx)), must(s.Labels(ctx, r))), want)
			improvement := must(s.Improvements(ctx, queries.History{InstanceID: r.InstanceID}))[0]
			if improvement.Instance != r.Name || improvement.RecordedBy != nil {
				t.Errorf("%s: got %+v", tag, improvement)
			}
		}
	})
}

func TestRunsAndTheirTrouble(t *testing.T) {
	ctx, db := t.Context(), runtest.New(t)
	db.Record("g", 5)
	db.Add(runtest.Run{}.Seeds(5, 7)...)
	db.Add(runtest.Run{Algorithm: "b", Instance: "h", Status: "running"}) // which no live worker has
	for i, cause := range []string{"line 7 is bad", "line 80 is bad", "out of memory"} {
		db.Exec(`INSERT INTO runs (instance_id, algorithm, solver_version, seed, threads, build_revision, host, cpu_model, status, error, ended_at)
			VALUES ($1, 'b', '1', $2, 1, '', '', '', 'failed', $3, now())`, db.ID("h"), i, cause)
	}
	read(t, db, func(s queries.Snapshot) {
		for _, c := range []struct {
			filter queries.RunFilter
			want   string
		}{
			{queries.RunFilter{Algorithm: "a"}, "[2 1]"},
			{queries.RunFilter{InstanceIDs: []int64{db.ID("h")}}, "[6 5 4 3]"},
			{queries.RunFilter{Status: "lost"}, "[3]"},
			{queries.RunFilter{Status: queries.Running}, "[]"},
			{queries.RunFilter{Status: "failed", Since: time.Now().AddDate(1, 0, 0)}, "[]"},
			{queries.RunFilter{Window: queries.Window{Before: 5, Limit: 2}}, "[4 3]"},
		} {
			expect(t, fmt.Sprintf("%+v", c.filter), each(must(s.Runs(ctx, c.filter)), func(r queries.Run) int64 { return r.RunID }), c.want)
		}
		expect(t, "the algorithms", must(s.Algorithms(ctx)), "[a b]")
		expect(t, "the trace", must(s.Trace(ctx, must(s.Run(ctx, 2)))), "[{0.5 7}]")

		activity := must(s.Activity(ctx))
		expect(t, "the failed and the lost", []int{activity.Failed, activity.Lost}, "[3 1]")
		causes := each(activity.Causes, func(c queries.Cause) string { return fmt.Sprintf("%d: %s", c.Runs, c.Cause) })
		expect(t, "the causes", strings.Join(causes, "; "), "2: line 80 is bad; 1: out of memory; 1: its process died or fell silent")
	})
}

func TestTheOutlookCountsAllThatIsDue(t *testing.T) {
	db := runtest.New(t)
	db.Exec(`INSERT INTO requests (instance_id, algorithm, seed, threads) SELECT $1, 'a', seed, 1 FROM generate_series(1, 10) seed`, db.ID("g"))
	read(t, db, func(s queries.Snapshot) {
		next := must(s.Outlook(t.Context())).Next
		if len(next) != 8 || next[0].AllDue != 10 || next[0].Kind != "request" {
			t.Errorf("got %+v", next)
		}
	})
}

func TestASnapshotStandsStillAndCannotWrite(t *testing.T) {
	ctx, db := t.Context(), runtest.New(t)
	db.ID("first")
	reader := must(queries.New(ctx, db.Pool()))
	defer reader.Close()
	err := reader.Read(ctx, func(s queries.Snapshot) error {
		must(s.Record(ctx, "first"))
		db.ID("later")
		expect(t, "the records", each(must(s.Records(ctx, queries.RecordQuery{})), name), "[first]")
		rows, _ := s.Query(ctx, `DELETE FROM priorities`)
		rows.Close()
		return rows.Err()
	})
	if err == nil || !strings.Contains(err.Error(), "read-only") {
		t.Errorf("got %v", err)
	}
}
