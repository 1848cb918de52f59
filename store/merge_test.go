package store_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/gzip"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
	"github.com/colorbase/colorbase/internal/testkit/prooftest"
	"github.com/colorbase/colorbase/internal/testkit/runtest"
	"github.com/colorbase/colorbase/store"
)

// peer is a registry that trades bundles.
type peer struct {
	*runtest.Registry
	t    *testing.T
	name string
}

func newPeer(t *testing.T, name string) peer { return peer{runtest.New(t), t, name} }

func (p peer) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatalf("%s: %v", p.name, err)
	}
}

func (p peer) instance(name string) store.Instance {
	p.t.Helper()
	instance, err := p.Instance(p.t.Context(), name)
	p.must(err)
	return instance
}

func (p peer) bundle(opts queries.BundleOptions) []byte {
	p.t.Helper()
	ctx := p.t.Context()
	b, err := queries.New(ctx, p.Pool())
	p.must(err)
	defer b.Close()
	var file bytes.Buffer
	opts.Origin = p.name
	p.must(b.Read(ctx, func(s queries.Snapshot) (err error) {
		if s, err = s.Select(ctx, queries.Selection{}); err == nil {
			_, err = s.WriteBundle(ctx, &file, opts)
		}
		return err
	}))
	return file.Bytes()
}

// pull merges all that another has, and returns the outcomes and the warnings.
func (p peer) pull(from peer) string {
	p.t.Helper()
	report, err := p.Merge(p.t.Context(), bytes.NewReader(from.bundle(queries.BundleOptions{})), store.MergeOptions{})
	p.must(err)
	var lines []string
	for _, m := range report {
		lines = append(lines, strings.TrimSpace(fmt.Sprint(m.Name, " ", m.Outcome, " ", strings.Join(m.Warnings, "; "))))
	}
	return strings.Join(lines, "\n")
}

func (p peer) expectPull(from peer, pattern string) {
	p.t.Helper()
	if got := p.pull(from); !regexp.MustCompile("^" + pattern + "$").MatchString(got) {
		p.t.Errorf("%s from %s: got %q, want %q", p.name, from.name, got, pattern)
	}
}

func (p peer) rows(query string) string {
	p.t.Helper()
	return pgtest.Value[string](p.t, p.Pool(), `SELECT coalesce(string_agg(r::text, E'\n' ORDER BY r::text), '') FROM (`+query+`) r`)
}

func unpacked(t *testing.T, file []byte) string {
	in, err := gzip.NewReader(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(in)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// withClique returns a graph that has a clique on its first 6 vertices, and no other edge.
func withClique(t *testing.T, vertices int) *graph.Graph {
	var edges []graph.Edge
	for u := range int32(6) {
		for v := range u {
			edges = append(edges, graph.Edge{U: u, V: v})
		}
	}
	g, err := graph.New(vertices, edges)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// work does something at random to one of three graphs, whose names clash among the peers.
func (p peer) work(random *rand.Rand, names [3]string) {
	i, colors := random.IntN(3), 6+random.IntN(12)
	name := names[i]
	if holder, _ := p.InstanceByHash(p.t.Context(), withClique(p.t, 20+i).Hash()); holder.ID != 0 {
		name = holder.Name
	} else if holder, _ := p.Holder(p.t.Context(), name); holder.ID != 0 {
		name += "+"
	}
	p.Register(name, withClique(p.t, 20+i))
	p.Record(name, colors)
	run := runtest.Run{Instance: name, Seed: random.IntN(3), CPU: p.name, Revision: p.name}.Found(colors, random.Float64())
	switch random.IntN(6) {
	case 0:
		run.Warm = true
	case 1:
		run.Status = "failed"
	case 2:
		p.must(p.Cite(p.t.Context(), p.instance(name), store.Citation{Colors: colors, Source: fmt.Sprint(random.Int())}))
	case 3:
		run.Bound = 2 + random.IntN(5)
		run.Target, run.Informed = run.Bound, true
		_, err := p.SubmitBound(p.t.Context(), p.instance(name), bound.FromClique([]int32{0, 1, 2, 3, 4, 5}[:run.Bound]))
		p.must(err)
	}
	p.Add(run)
}

func TestRegistriesThatMergeInAnyOrderAgree(t *testing.T) {
	t.Parallel()
	for seed := range uint64(2) {
		random := rand.New(rand.NewPCG(seed, 0))
		peers := []peer{newPeer(t, "a"), newPeer(t, "b"), newPeer(t, "c")}
		names := [][3]string{{"x", "y", "z"}, {"y", "x", "z"}, {"z", "w", "x"}}
		made := 0
		for range 40 {
			i, j := random.IntN(3), random.IntN(3)
			if random.IntN(4) == 0 {
				peers[i].pull(peers[j])
			} else {
				peers[i].work(random, names[i])
				made++
			}
		}
		for _, pair := range random.Perm(9) {
			peers[pair/3].pull(peers[pair%3])
		}
		for _, query := range []string{
			`SELECT sha256, to_jsonb(h) - '{run_id,instance,instance_id,origin,merged_at}'::text[] FROM run_history h JOIN instances i ON i.id = instance_id`,
			`SELECT sha256, colors, lower_bound, optimal, published_colors, best_published_colors, last_run_at FROM best_results`,
			`SELECT sha256, to_jsonb(b) - '{instance,instance_id,setup_id}'::text[] FROM benchmark_results b JOIN instances i ON i.id = instance_id`,
		} {
			if a, b, c := peers[0].rows(query), peers[1].rows(query), peers[2].rows(query); a == "" || a != b || a != c {
				t.Errorf("seed %d: %s:\n%s\n\n%s\n\n%s", seed, query, a, b, c)
			}
		}
		for _, p := range peers {
			credited := fmt.Sprintf(`SELECT count(*) FROM run_history WHERE coalesce(origin, '%s') = cpu_model AND retracted_at IS NULL`, p.name)
			pgtest.Expect(t, p.Pool(), credited, fmt.Sprintf("(%d)", made))
			pgtest.Expect(t, p.Pool(), `SELECT FROM runs, best_results_as_of(started_at) GROUP BY runs.id, instance HAVING count(*) > 1`, "")
			instances, err := p.Instances(t.Context(), store.Filter{})
			p.must(err)
			for _, instance := range instances {
				if audit, err := p.Verify(t.Context(), instance); err != nil || audit.Problems != nil {
					t.Errorf("seed %d: %s has %v, %v", seed, p.name, audit.Problems, err)
				}
			}
		}
	}
}

func TestAFalseOrBrokenBundleChangesNothing(t *testing.T) {
	t.Parallel()
	from, to := newPeer(t, "from"), newPeer(t, "to")
	from.Record("first", 4)
	from.Record("g", 5)
	from.Record("g", 3)
	_, err := from.SubmitBound(t.Context(), from.instance("g"), bound.FromClique([]int32{0, 1}))
	from.must(err)
	from.Add(runtest.Run{}.Seeds(3, 4)...)
	packed := from.bundle(queries.BundleOptions{})
	text := unpacked(t, packed)
	to.Record("g", 2) // another graph of that name
	to.Register("same", must(from.Graph(t.Context(), from.instance("g"))))
	to.Record("same", 4)
	const everything = `SELECT (SELECT count(*) FROM instance_names), (SELECT count(*) FROM colorings),
		(SELECT count(*) FROM bounds), (SELECT count(*) FROM runs)`
	before := to.rows(everything)
	refuse := func(file []byte, limits format.Limits, cause string) {
		t.Helper()
		_, err := to.Merge(t.Context(), bytes.NewReader(file), store.MergeOptions{Limits: limits})
		if !regexp.MustCompile(cause).MatchString(fmt.Sprint(err)) || err == nil || to.rows(everything) != before {
			t.Fatalf("got %v, want %q and no change", err, cause)
		}
	}
	for _, size := range []int{0, 1, 5, 30, len(packed) / 2, len(packed) - 9, len(packed) - 4, len(packed) - 1} {
		refuse(packed[:size], format.Limits{}, "cut short|not a bundle")
	}
	for end, c := range text[:len(text)-1] {
		if c == '\n' {
			refuse([]byte(text[:end+1]), format.Limits{}, "cut short")
		}
	}
	flipped := bytes.Clone(packed)
	flipped[len(flipped)-6]++
	refuse(flipped, format.Limits{}, "checksum")
	refuse(append(bytes.Clone(packed), packed...), format.Limits{}, "follows the end")
	for _, c := range []struct{ pattern, replacement, cause string }{
		{`\[1,2,3,1,`, `[1,1,3,2,`, "with 3 colors: .*conflict"},
		{`\[1,2,3,4,5,`, `[1,1,3,4,5,`, "with 5 colors: .*conflict"}, // though it is no record here
		{`\[1,2,3,1,`, `[1,2,3,`, "with 3 colors: "},
		{`"colors":3,"found`, `"colors":2,"found`, "it uses 3"},
		{`"colors":3,"found`, `"colors":3,"sectors":-1,"found`, "sectors must be"},
		{`"colors":3,"found`, `"colors":3,"seconds_into_run":1e11,"found`, "seconds_into_run must be"},
		{`"colors":3,"found`, `"colors":3,"piercing_cuts":[` + strings.Repeat("0,", 999) + `0],"found`, "piercing_cuts must be"},
		{`vertices 1 2`, `vertices 1 3`, "not a clique"},
		{`"v":\[2\]`, `"v":[3]`, "edges are not those"},
		{`"colors":3,"iterations`, `"colors":2,"iterations`, "fewer colors than the record"},
		{`"wall_seconds":1`, `"wall_seconds":"NaN"`, "times are from 0"},
		{`"budget_seconds":1`, `"budget_seconds":9.5e9`, "times are from 0"},
		{`"params":\{\}`, `"params":{"k":-1e999}`, "parameters are finite"},
		{`\{"edges"`, `{"edges":{}}` + "\n" + `{"edges"`, "does not list"},
		{`"trace_colors":\[3\]`, `"trace_colors":[null]`, "without NULLs"},
		{`"params":\{\}`, `"params":[]`, "params is an object"},
		{`"started_at":"[^"]*"`, `"started_at":"infinity"`, "dates are from"},
		{`"status":"finished"`, `"status":"running"`, "a run has ended"},
		{`"host":"host",`, ``, `"host"`},
		{`"name":"g"`, `"name":"g\u0000"`, "NUL"},
		{`\{"run":.*"seed":2.*\n`, ``, "lines before its last"},
		{`\{"bound"`, `{"rumor"`, "known kind"},
		{`"version":1`, `"version":2`, "upgrade"},
	} {
		refuse([]byte(regexp.MustCompile(c.pattern).ReplaceAllLiteralString(text, c.replacement)), format.Limits{}, c.cause)
	}
	for cause, limits := range map[string]format.Limits{
		"raise vertices": {Vertices: 100}, "raise graphs": {Graphs: 1}, "raise line": {LineBytes: 20},
		"raise decompressed": {DecompressedBytes: 999}, "memory": {Memory: 99},
	} {
		refuse(packed, limits, cause)
	}
	head := fmt.Sprintf(`{"colorbase_bundle":{"version":1,"origin":"x"}}
		{"instance":{"sha256":"%064d","vertices":1000,"edges":20000}}`+"\n", 0)
	small := format.Limits{LineBytes: 1000, Memory: 1 << 20}
	refuse([]byte(head+strings.Repeat(" ", 1<<19)), small, "raise line")
	refuse([]byte(head+strings.Repeat(`{"name":{"name":"n"}}`+"\n", 1<<14)), small, "names and labels")
	_, err = to.Merge(t.Context(), strings.NewReader(text), store.MergeOptions{})
	to.must(err)
	pgtest.Expect(t, to.Pool(), `SELECT colors, lower_bound FROM best_results WHERE instance = 'same'`, "(3,2)")
}

func TestEachKindOfProofTravelsWithItsAuthor(t *testing.T) {
	t.Parallel()
	from, to := newPeer(t, "from"), newPeer(t, "to")
	for _, claim := range prooftest.True(t) {
		from.Register(claim.Name, claim.Graph)
		_, err := from.SubmitProof(t.Context(), from.instance(claim.Name), store.Proof{Bound: claim.Bound, Author: "me", Note: "so"})
		from.must(err)
	}
	to.pull(from)
	const query = `SELECT instance, lower_bound, certificate, found_at, author, note FROM bound_history WHERE author = 'me'`
	if got, want := to.rows(query), from.rows(query); got != want || got == "" {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestARecordFromBeforeTheColumnChecksTravels(t *testing.T) {
	t.Parallel()
	from, to := newPeer(t, "from"), newPeer(t, "to")
	from.Record("g", 3)
	from.Exec(`ALTER TABLE colorings DISABLE TRIGGER append_only`)
	from.Exec(`UPDATE colorings SET author = repeat('é', 501), member = repeat('m', 1001), note = repeat('n', 100001),
		sectors = -1, seconds_into_run = 'NaN', piercing_cuts = '{NaN}', angles = '{{1,2},{3,4}}'`)
	to.pull(from)
	pgtest.Expect(t, to.Pool(), `SELECT colors, right(author, 2), octet_length(member), octet_length(note),
		num_nonnulls(sectors, seconds_into_run, piercing_cuts, angles) FROM colorings`, "(3,é…,1000,100000,0)")
}

func TestAMergeUndoesNoCorrection(t *testing.T) {
	t.Parallel()
	ctx, laptop, lab := t.Context(), newPeer(t, "laptop"), newPeer(t, "lab")
	laptop.Record("g", 3)
	laptop.Add(runtest.Run{}.Seeds(3, 4)...)
	g := laptop.instance("g")
	laptop.Register("alias", must(laptop.Graph(ctx, g)))
	laptop.must(laptop.Cite(ctx, g, store.Citation{Colors: 2, Source: "a slip"}))
	must(laptop.CiteResults(ctx, []store.PublishedResult{{SHA256: g.SHA256, Name: "g", Algorithm: "theirs", Source: "a paper", Colors: 2}}))
	must(laptop.Retag(ctx, g, []string{"public"}, nil))
	lab.expectPull(laptop, "g added")
	laptop.expectPull(lab, "g unchanged")

	lab.must(lab.Retract(ctx, []int64{1}, "a busy machine"))
	must(lab.Withdraw(ctx, lab.instance("g"), 0))
	must(lab.WithdrawResults(ctx, "theirs", ""))
	must(lab.Retag(ctx, lab.instance("g"), nil, []string{"public"}))
	lab.must(lab.RemoveAlias(ctx, "alias"))
	lab.must(lab.Rename(ctx, "g", "h"))
	lab.expectPull(laptop, "h unchanged")
	pgtest.Expect(t, lab.Pool(), `SELECT runs, min_colors, tags FROM benchmark_results, instances`, "(1,4,{})")
	laptop.expectPull(lab, "g updated .* colorbase retract 1")

	lab.must(lab.Remove(ctx, lab.instance("h")))
	lab.expectPull(laptop, "g skipped .*--restore.*")
}

func TestANameClashLosesNothing(t *testing.T) {
	t.Parallel()
	a, b := newPeer(t, "a"), newPeer(t, "b")
	must(a.Store.Register(t.Context(), store.Entry{Name: "g", Graph: withClique(t, 6), Labels: strings.Fields("u v w x y z")}))
	b.Register("g", withClique(t, 7))
	must(a.Submit(t.Context(), a.instance("g"), store.Submission{Coloring: graph.Coloring{0, 1, 2, 3, 4, 5}}))
	b.expectPull(a, `g~\w{8} added the name "g" belongs to another graph.*`)
	a.expectPull(b, `g~\w{8} added .*\ng unchanged`)
	b.expectPull(a, `g~\w{8} unchanged\ng unchanged`)
	pgtest.Expect(t, b.Pool(), `SELECT label, color FROM best_colorings WHERE vertex = 6`, "(z,6)")
}

func TestMergedRuns(t *testing.T) {
	t.Parallel()
	node, lab := newPeer(t, "node"), newPeer(t, "lab")
	node.Record("g", 3)
	node.Add(runtest.Run{Status: "lost"}, runtest.Run{Seed: 1, Bound: 2})
	node.Exec(`INSERT INTO runs (instance_id, algorithm, solver_version, seed, threads, build_revision, host, cpu_model, status, schedule, ended_at)
		VALUES (1, 'a', '1', 9, 1, 'build', 'host', 'cpu', 'finished', 'nightly', now())`)
	lab.expectPull(node, "g added 1 run came in as retracted.*")
	pgtest.Expect(t, lab.Pool(), `SELECT count(*) FROM schedule_progress`, "(0)")

	node.Exec(`UPDATE runs SET status = 'finished', colors = 4, ended_at = now() WHERE status = 'lost'`)
	lab.expectPull(node, "g updated")
	pgtest.Expect(t, lab.Pool(), `SELECT count(*), (SELECT min(min_colors) FROM benchmark_results) FROM run_history WHERE status = 'finished'`, "(3,4)")

	// What a registry has just merged is news to the next, however old.
	since := pgtest.Value[time.Time](t, lab.Pool(), `SELECT max(merged_at) FROM runs`)
	if text := unpacked(t, lab.bundle(queries.BundleOptions{Since: since})); strings.Count(text, `{"run":`) != 1 || !strings.Contains(text, `"assignment"`) {
		t.Errorf("since the last merge: %s", text)
	}
	pgtest.Refuse(t, lab.Pool(), `INSERT INTO bounds (instance_id, clique, origin) VALUES (1, '{1,2}', 'elsewhere')`, "sets origin")
}

func TestAMergedBoundExplainsNoEarlierTarget(t *testing.T) {
	t.Parallel()
	laptop, lab := newPeer(t, "laptop"), newPeer(t, "lab")
	laptop.ID("g")
	must(laptop.SubmitBound(t.Context(), laptop.instance("g"), bound.FromClique([]int32{0, 1})))
	lab.Add(runtest.Run{Target: 2, Informed: true})
	lab.pull(laptop)
	lab.Add(runtest.Run{Target: 2, Informed: true})
	pgtest.Expect(t, lab.Pool(), `SELECT run_id, target FROM benchmark_runs ORDER BY 1`, "(1,2) (2,)")
}

func TestAPublishedValueThatWasPutBackTravels(t *testing.T) {
	t.Parallel()
	laptop, lab := newPeer(t, "laptop"), newPeer(t, "lab")
	laptop.ID("g")
	g := laptop.instance("g")
	for _, colors := range []int{5, 4, 5} {
		laptop.must(laptop.Cite(t.Context(), g, store.Citation{Colors: colors, Source: "a paper"}))
		must(laptop.CiteResults(t.Context(), []store.PublishedResult{{SHA256: g.SHA256, Name: "g", Algorithm: "theirs", Source: "a paper", Colors: colors}}))
		lab.pull(laptop)
	}
	pgtest.Expect(t, lab.Pool(), `SELECT published_colors, r.colors FROM best_results JOIN published_results r USING (sha256)`, "(5,5)")
	lab.expectPull(laptop, "g unchanged")
	laptop.expectPull(lab, "g unchanged")
}

func TestOldRunsDoNotMakeTheirVersionTheNewest(t *testing.T) {
	t.Parallel()
	laptop, lab := newPeer(t, "laptop"), newPeer(t, "lab")
	laptop.Add(runtest.Run{Version: "old", Revision: "old"}, runtest.Run{Algorithm: "external", Fingerprint: "old", Revision: "old"})
	lab.Add(runtest.Run{Version: "new", Revision: "new"}, runtest.Run{Algorithm: "external", Fingerprint: "new", Revision: "new"})
	lab.pull(laptop)
	pgtest.Expect(t, lab.Pool(), `SELECT coalesce(fingerprint, solver_version), recency, count(*) FROM benchmark_setups GROUP BY 1, 2 ORDER BY 2`,
		"(new,1,4) (old,2,4)")
}

func TestTheDocumentedBundleMerges(t *testing.T) {
	t.Parallel()
	example := regexp.MustCompile("(?s)```json\n(.*?)```").FindSubmatch(must(os.ReadFile("../docs/bundles.md")))
	p := newPeer(t, "lab")
	must(p.Merge(t.Context(), bytes.NewReader(example[1]), store.MergeOptions{}))
	pgtest.Expect(t, p.Pool(), `SELECT instance, colors, author, origin, found_at = '2026-03-01T12:00Z' FROM improvement_history`, "(path,2,me,laptop,t)")
}
