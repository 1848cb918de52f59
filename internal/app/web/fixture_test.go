package web_test

import (
	"encoding/json"
	"io"
	"log/slog"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web"
	"github.com/colorbase/colorbase/internal/app/web/staticsite"
	"github.com/colorbase/colorbase/internal/storage/postgres/pgarray"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
	"github.com/colorbase/colorbase/solver/twosdp"
	"github.com/colorbase/colorbase/store"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

const script = "<script>alert(1)</script>"

var oddNames = []string{
	script, "a/b c", "..", ".", "/", "~", "~..", "Case", "case", "../../up", `50% "off"?#&=+\`, "a%2Fb",
	"tab\tline\nbell\a\u202e", "グラフ", "shell.php", strings.Repeat("é", 127) + "x",
}

const (
	seeded = 12
	listed = seeded + 2 // with queen6_6 and the unsolved one, but without the odd and the archived
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

// registry is a database with a dashboard on it.
type registry struct {
	*store.Store
	db  *queries.Reader
	url string
}

func open(tb testing.TB, databaseURL string) registry {
	db := must(store.Open(tb.Context(), databaseURL))(tb)
	tb.Cleanup(db.Close)
	b := must(queries.New(tb.Context(), db.Pool()))(tb)
	tb.Cleanup(b.Close)
	server := httptest.NewServer(web.Handler(tb.Context(), b, catalog.Builtin(), slog.New(slog.NewTextHandler(tb.Output(), nil))))
	tb.Cleanup(server.Close)
	return registry{db, b, server.URL}
}

var shared struct {
	sync.Once
	url string
}

// full returns a registry that the tests share, and must not change.
func full(t *testing.T) registry {
	shared.Do(func() {
		url := pgtest.SharedURL()
		open(t, url).fill(t)
		shared.url = url
	})
	if shared.url == "" {
		t.Fatal("the shared registry could not be filled")
	}
	return open(t, shared.url)
}

func (r registry) fill(t *testing.T) {
	ctx := t.Context()
	if err := runtest.Fill(ctx, r.Pool(), seeded, runtest.RunsPerInstance); err != nil {
		t.Fatal(err)
	}
	// Coloring in rotation closes a seeded graph whose bound is its whole clique.
	pgtest.Exec(t, r.Pool(), `INSERT INTO colorings (instance_id, assignment)
		SELECT instance_id, ARRAY(SELECT v % lower_bound + 1 FROM generate_series(0, vertices - 1) v)
		FROM best_results WHERE instance_id IN (2, 3, 4)`)
	register := func(entry store.Entry) store.Instance { return must(r.Register(ctx, entry))(t).Instance }
	queen := must(generate.Queen(6, 6))(t)
	r.solve(t, register(store.Entry{Name: "queen6_6", Graph: queen, Tags: []string{"board"}}), "2sdp")
	register(store.Entry{Name: "Chess", Graph: queen})
	register(store.Entry{Name: "unsolved", Graph: must(generate.Mycielski(3))(t), Tags: []string{"private"}})
	if err := r.SetArchived(ctx, register(store.Entry{Name: "retired", Graph: must(generate.Queen(3, 3))(t)}), true); err != nil {
		t.Fatal(err)
	}
	for i, name := range oddNames {
		labels := make([]string, 20+i)
		for v := range labels {
			labels[v] = "=" + script + strings.Repeat("!", v)
		}
		g := must(generate.Random(len(labels), 0.4, 1))(t)
		instance := register(store.Entry{Name: name, Graph: g, Labels: labels, Tags: []string{"odd", script}})
		r.solve(t, instance, script)
		if err := r.Cite(ctx, instance, store.Citation{Colors: 9, Source: script}); err != nil {
			t.Fatal(err)
		}
	}
}

// solve records a real 2SDP result, with label as each text of its run.
func (r registry) solve(t *testing.T, instance store.Instance, label string) {
	var best solver.Improvement
	must(solver.Solve(t.Context(), twosdp.Relaying(), must(r.Graph(t.Context(), instance))(t), solver.Options{
		Seed: 1, Iterations: 200, OnImprovement: func(found solver.Improvement) { best = found },
	}))(t)
	colors := best.Coloring.Colors()
	id := pgtest.Value[int64](t, r.Pool(), `INSERT INTO runs (instance_id, algorithm, solver_version, params, seed, threads,
			build_revision, host, cpu_model, schedule, error, status, colors, sector_colors, piercing_colors, beta,
			wall_seconds, seconds_to_best, relax_seconds, trace_seconds, trace_colors)
		VALUES ($1, $2, $2, jsonb_build_object($2::text, 1), 1, 1, $2, 'private-host', $2, $2, $2, 'finished', $3::int, $3 + 1, $3, $4,
			1, 0.5, 0.9, '{0,0.5}', ARRAY[$3 + 2, $3]) RETURNING id`, instance.ID, label, colors, math.NaN())
	pgtest.Exec(t, r.Pool(), `INSERT INTO colorings (instance_id, run_id, assignment, rounding, angles, note, other_rounding_colors, sectors, piercing_cuts)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)`,
		instance.ID, id, pgarray.FromOne(best.Coloring.Canonical()), best.Rounding, best.Angles, label, best.OtherColors, best.Sectors, best.Cuts)
}

func (r registry) publish(t *testing.T, dir string, opts staticsite.Options) staticsite.Outcome {
	return must(staticsite.Publish(t.Context(), r.db, dir, opts))(t)
}

// fetch is [fetchOnce], but reloads a page that asks for it as a browser would.
func fetch(tb testing.TB, url string, status int) string {
	tb.Helper()
	for {
		if body := fetchOnce(tb, url, status); !strings.Contains(body, reloadSoon) {
			return body
		}
	}
}

const reloadSoon = `<meta http-equiv="refresh" content="1">`

// fetchOnce returns the body at a URL, which must come with a status.
func fetchOnce(tb testing.TB, url string, status int) string {
	tb.Helper()
	response := must(http.Get(url))(tb) //nolint:bodyclose // closed below, which the wrapper hides
	defer response.Body.Close()
	body := string(must(io.ReadAll(response.Body))(tb))
	if response.StatusCode != status {
		tb.Fatalf("%s: status %d, want %d\n%.2000s", url, response.StatusCode, status, body)
	}
	return body
}

func fetchJSON[T any](tb testing.TB, url string) (value T) {
	tb.Helper()
	if err := json.Unmarshal([]byte(fetch(tb, url, http.StatusOK)), &value); err != nil {
		tb.Fatal(err)
	}
	return value
}

func contains(tb testing.TB, text string, wants ...string) {
	tb.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			tb.Errorf("no %q in:\n%.3000s", want, text)
		}
	}
}

// startWork adds a live daemon with one run under way, and a run of a dead one.
func startWork(t *testing.T, pool *pgxpool.Pool) {
	pgtest.Exec(t, pool, `INSERT INTO workers (id, role, host, pid, revision, threads, schedules, expires_at)
		VALUES ('alive', 'daemon', 'busy-host', 7, 'r', 2, '{auto}', now() + interval '1 hour')`)
	pgtest.Exec(t, pool, `INSERT INTO runs (instance_id, algorithm, solver_version, seed, threads, budget_seconds, worker_id, build_revision, host, cpu_model)
		SELECT 1, 'auto', '1', 1, 1, 60, worker, 'r', 'busy-host', 'c' FROM unnest('{alive,dead}'::text[]) worker`)
}

func small(t *testing.T, url string) registry {
	db := must(store.Open(t.Context(), url))(t)
	defer db.Close()
	if err := runtest.Fill(t.Context(), db.Pool(), 2, 30); err != nil {
		t.Fatal(err)
	}
	return open(t, url)
}
