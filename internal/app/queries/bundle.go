package queries

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/bundle"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// BundleOptions say what a bundle has of the selected instances.
type BundleOptions struct {
	Origin   string    // what it calls this registry
	Since    time.Time // only the runs since then, and the instances with any news
	NoGraphs bool
	// ForSite keeps to what a published site shows: the best records, no runs and no other
	// origin, and with NoGraphs no certificates.
	ForSite bool
}

// BundleTotals counts what a bundle has.
type BundleTotals struct{ Instances, Runs, Colorings, Bounds int }

// WriteBundle writes the instances of a snapshot from [Snapshot.Select] or [Snapshot.Public].
func (s Snapshot) WriteBundle(ctx context.Context, out io.Writer, opts BundleOptions) (BundleTotals, error) {
	// The runs of an instance are one statement, which waits for a slow disk or pipe.
	if _, err := s.tx.Exec(ctx, `SET LOCAL statement_timeout = 0`); err != nil {
		return BundleTotals{}, err
	}
	b := &bundler{Snapshot: s, BundleOptions: opts}
	records, err := b.records(ctx)
	if err != nil {
		return BundleTotals{}, err
	}
	if b.hidden, err = s.hiddenNames(ctx); err != nil {
		return BundleTotals{}, err
	}
	if b.out, err = bundle.NewWriter(out, opts.Origin); err != nil {
		return BundleTotals{}, err
	}
	for _, r := range records {
		b.totals.Instances++
		for _, part := range []func(context.Context, Record) error{b.graph, b.names, b.colorings, b.bounds, b.circles, b.citations, b.runs} {
			if err := part(ctx, r); err != nil {
				return b.totals, fmt.Errorf("bundle %q: %w", r.Instance, err)
			}
		}
	}
	return b.totals, b.out.Close()
}

type bundler struct {
	Snapshot
	BundleOptions
	out    *bundle.Writer
	hidden []string // names that a note or an error must not give away
	totals BundleTotals
}

// recentRun is a condition on the run r. What has come from a third registry is news too.
const recentRun = `greatest(r.started_at, r.ended_at, r.merged_at) >= @since`

func (b *bundler) records(ctx context.Context) ([]Record, error) {
	ids := b.public.ids
	if !b.Since.IsZero() {
		var err error
		ids, err = column[int64](ctx, b.Snapshot, "the news", `SELECT id FROM instances i WHERE id = ANY (@ids) AND (imported_at >= @since
			OR EXISTS (SELECT FROM runs r WHERE instance_id = i.id AND `+recentRun+`)
			OR EXISTS (SELECT FROM colorings WHERE instance_id = i.id AND greatest(found_at, merged_at) >= @since)
			OR EXISTS (SELECT FROM bounds WHERE instance_id = i.id AND greatest(found_at, merged_at) >= @since)
			OR EXISTS (SELECT FROM citations WHERE sha256 = i.sha256 AND NOT shipped AND added_at >= @since)
			OR EXISTS (SELECT FROM cited_results WHERE sha256 = i.sha256 AND NOT shipped AND added_at >= @since))`, pgx.NamedArgs{"ids": ids, "since": b.Since})
		if err != nil || len(ids) == 0 {
			return nil, err
		}
	}
	records, err := list[Record](ctx, b.Snapshot, "the records", recordColumns, RecordList{InstanceIDs: ids, WithArchived: true})
	return b.public.records(records), err
}

// each streams the rows of a query on an instance.
func each[T any](ctx context.Context, b *bundler, r Record, sql string, write func(*T) error) error {
	rows, _ := b.tx.Query(ctx, sql, pgx.NamedArgs{"id": r.InstanceID, "hash": r.SHA256, "since": b.Since, "site": b.ForSite})
	defer rows.Close()
	for rows.Next() {
		row, err := pgx.RowToAddrOfStructByNameLax[T](rows)
		if err == nil {
			err = write(row)
		}
		if err != nil {
			return err
		}
	}
	return rows.Err()
}

func (b *bundler) graph(ctx context.Context, r Record) error {
	instance := bundle.Instance{SHA256: r.SHA256, Vertices: r.Vertices, Edges: r.Edges, Graph: !b.NoGraphs, Archived: r.Archived}
	err := b.out.Write(bundle.Line{Instance: &instance})
	if err != nil || b.NoGraphs {
		return err
	}
	return each(ctx, b, r, `SELECT u, v FROM edge_chunks WHERE instance_id = @id ORDER BY chunk`,
		func(edges *bundle.Edges) error { return b.out.Write(bundle.Line{Edges: edges}) })
}

func (b *bundler) names(ctx context.Context, r Record) error {
	for _, n := range b.public.names[r.InstanceID] {
		labels, err := b.Labels(ctx, Record{Name: n.name, Withheld: n.withheld})
		if err == nil {
			err = b.out.Write(bundle.Line{Name: &bundle.Name{Name: n.name, Tags: n.tags, Labels: labels}})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

const creditColumns = `found_at, CASE WHEN @site THEN 0 ELSE coalesce(run_id, 0) END AS run, coalesce(author, '') AS author,
	coalesce(note, '') AS note, CASE WHEN @site THEN '' ELSE coalesce(origin, '') END AS origin`

// The most bytes that the database takes beside a record.
const longestName, longestNote = 1000, 100_000

// credit masks the hidden names in a credit, and cuts it to the lengths that a merge accepts.
// An earlier release had no limits, and masking can lengthen a note.
func (b *bundler) credit(c bundle.Credit) bundle.Credit {
	c.Author = clip(c.Author, longestName)
	c.Note = clip(text.Mask(c.Note, b.hidden), longestNote)
	return c
}

func clip(s string, mostBytes int) string {
	if len(s) <= mostBytes {
		return s
	}
	return strings.ToValidUTF8(s[:mostBytes-len("…")], "") + "…"
}

// finite selects a list of numbers if it is one. An earlier release let plain SQL store anything.
func finite(column string) string {
	return fmt.Sprintf(`CASE WHEN array_ndims(%[1]s) = 1 AND 'Infinity' > ALL (%[1]s) AND '-Infinity' < ALL (%[1]s) THEN %[1]s END AS %[1]s`, column)
}

func (b *bundler) colorings(ctx context.Context, r Record) error {
	return each(ctx, b, r, `SELECT colors, `+creditColumns+`, algorithm, coalesce(member, '') AS member, assignment,
			CASE WHEN seconds_into_run BETWEEN 0 AND 1e10 THEN seconds_into_run END AS seconds_into_run, coalesce(rounding, '') AS rounding,
			coalesce(other_rounding_colors, 0) AS other_rounding_colors, greatest(sectors, 0) AS sectors, `+finite("angles")+`, `+finite("piercing_cuts")+`
		FROM colorings WHERE instance_id = @id AND (NOT @site OR colors = (SELECT colors FROM standings WHERE instance_id = @id))
		ORDER BY colors DESC`, func(c *bundle.Coloring) error {
		b.totals.Colorings++
		c.Credit = b.credit(c.Credit)
		c.Member = clip(c.Member, longestName)
		if len(c.Angles) != r.Vertices || len(c.PiercingCuts) > r.Vertices || c.OtherRoundingColors < 0 || c.OtherRoundingColors > r.Vertices {
			c.Angles, c.PiercingCuts, c.OtherRoundingColors = nil, nil, 0
		}
		return b.out.Write(bundle.Line{Coloring: c})
	})
}

func (b *bundler) bounds(ctx context.Context, r Record) error {
	type stored struct {
		ID int64
		bundle.Credit
	}
	if b.ForSite && b.NoGraphs {
		return nil
	}
	all, err := collect[stored](ctx, b.Snapshot, "the bounds", `SELECT id, `+creditColumns+` FROM bounds
		WHERE instance_id = @id AND status = 'checked' AND (NOT @site OR lower_bound = (SELECT lower_bound FROM standings WHERE instance_id = @id))
		ORDER BY lower_bound`, pgx.NamedArgs{"id": r.InstanceID, "site": b.ForSite})
	for _, row := range all {
		b.totals.Bounds++
		row.Credit = b.credit(row.Credit)
		var certificate strings.Builder
		proof, err := postgres.LoadBound(ctx, b.tx, `id = $1`, row.ID)
		if err == nil {
			err = bound.Write(&certificate, proof)
		}
		if err == nil {
			err = b.out.Write(bundle.Line{Bound: &bundle.Bound{Credit: row.Credit, Certificate: certificate.String()}})
		}
		if err != nil {
			return err
		}
	}
	return err
}

func (b *bundler) circles(ctx context.Context, r Record) error {
	return each(ctx, b, r, `SELECT gap, found_at, CASE WHEN @site THEN 0 ELSE coalesce(run_id, 0) END AS run, angles FROM circles
		WHERE instance_id = @id AND (NOT @site OR gap = (SELECT circle_gap FROM standings WHERE instance_id = @id)) ORDER BY gap`,
		func(c *bundle.Circle) error { return b.out.Write(bundle.Line{Circle: c}) })
}

func (b *bundler) citations(ctx context.Context, r Record) error {
	err := each(ctx, b, r, `SELECT colors, reported_optimal, citation, added_at FROM citations
		WHERE sha256 = @hash AND NOT shipped AND withdrawn_at IS NULL
		  AND (NOT @site OR (colors, citation) IN (SELECT colors, citation FROM published_values WHERE sha256 = @hash))
		ORDER BY added_at, id`, func(c *bundle.Citation) error { return b.out.Write(bundle.Line{Citation: c}) })
	if err != nil || b.ForSite {
		return err
	}
	return each(ctx, b, r, `SELECT algorithm, colors, seconds, citation, added_at FROM published_results
		WHERE sha256 = @hash AND NOT shipped ORDER BY added_at, algorithm, citation`,
		func(result *bundle.Result) error { return b.out.Write(bundle.Line{Result: result}) })
}

// runs leaves out those under way, and the schedules that planned them, which mean nothing elsewhere.
func (b *bundler) runs(ctx context.Context, r Record) error {
	type stored struct {
		Fields []byte
		Error  string
	}
	if b.ForSite {
		return nil
	}
	return each(ctx, b, r, `SELECT json_strip_nulls(to_json(run)) AS fields, coalesce(error, '') AS error FROM runs r,
		LATERAL (SELECT id AS number, replace(status, 'running', 'lost') AS status, origin, `+bundle.RunColumns+`,
			CASE WHEN target IS NOT NULL THEN (SELECT counted.target IS NULL FROM benchmark_runs counted WHERE run_id = r.id) END AS target_proven,
			CASE WHEN start_coloring_id IS NOT NULL THEN coalesce((SELECT c.colors FROM colorings c WHERE c.id = start_coloring_id), 0) END AS start_colors,
			CASE WHEN start_circle_id IS NOT NULL THEN coalesce((SELECT gap FROM circles c WHERE c.id = start_circle_id), 0) END AS start_gap) run
		WHERE instance_id = @id AND (r.status <> 'running' OR (SELECT status FROM run_history WHERE run_id = r.id) = 'lost')
		  AND `+recentRun+` ORDER BY id`, func(run *stored) error {
		b.totals.Runs++
		var err error
		if run.Error != "" {
			var cause []byte
			cause, err = json.Marshal(text.Mask(run.Error, b.hidden))
			run.Fields = slices.Concat([]byte(`{"error":`), cause, []byte(","), run.Fields[1:])
		}
		return cmp.Or(err, b.out.Write(bundle.Line{Run: run.Fields}))
	})
}
