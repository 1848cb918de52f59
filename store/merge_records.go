package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/storage/bundle"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// The bundle's records that the registry has, now or from before. Runs and records refer
// to each other, so they are tied together at the end.
const createIncomingRecords = `CREATE TEMP TABLE incoming_records (
	kind text, id bigint, instance_id bigint,
	measure bigint, -- its colors or its gap, by which a run names its start
	run bigint) ON COMMIT DROP`

// graphOf returns the bundle's graph, or else the registry's.
func (m *merger) graphOf(ctx context.Context, g *arrival) (_ *graph.Graph, err error) {
	if g.graph == nil {
		g.graph, err = loadGraph(ctx, m.tx, g.instance)
	}
	return g.graph, err
}

// credited returns the arguments for the statements on a record.
func (m *merger) credited(g *arrival, c bundle.Credit) (pgx.NamedArgs, error) {
	origin := cmp.Or(c.Origin, m.in.Origin)
	if c.FoundAt.Unix() < 0 {
		return nil, errors.New("a record does not say when it was found")
	}
	return pgx.NamedArgs{"id": g.instance.ID, "found_at": c.FoundAt, "run": c.Run, "author": c.Author, "note": c.Note, "origin": origin},
		checkName("record's origin", origin)
}

// backdate is the part of an UPDATE that gives a merged record its origin and its time, which must not be in the future.
const backdate = `found_at = least(@found_at, now()), origin = @origin, merged_at = now()`

// insert sends a statement that stores a record if it is the best, and then amends that one.
func (m *merger) insert(ctx context.Context, statement, amend string, args pgx.NamedArgs) (stored bool, err error) {
	tag, err := m.tx.Exec(ctx, statement, args)
	if err != nil || tag.RowsAffected() == 0 {
		return false, err
	}
	_, err = m.tx.Exec(ctx, amend, args)
	return true, err
}

func (m *merger) coloring(ctx context.Context, g *arrival, c *bundle.Coloring) error {
	args, err := m.credited(g, c.Credit)
	if err == nil {
		err = m.checkColoring(ctx, g, c)
	}
	if err != nil {
		return fmt.Errorf("the coloring with %d colors: %w", c.Colors, err)
	}
	maps.Copy(args, pgx.NamedArgs{
		"colors": c.Colors, "assignment": c.Assignment, "algorithm": c.Algorithm, "member": c.Member, "seconds": c.SecondsIntoRun,
		"rounding": c.Rounding, "angles": c.Angles, "other": c.OtherRoundingColors, "sectors": c.Sectors, "cuts": c.PiercingCuts,
	})
	if g.Colors == 0 || c.Colors < g.Colors {
		stored, err := m.insert(ctx, `INSERT INTO colorings (instance_id, colors, assignment, author, note, member, seconds_into_run,
				rounding, angles, other_rounding_colors, sectors, piercing_cuts)
			VALUES (@id, @colors, @assignment, nullif(@author, ''), nullif(@note, ''), nullif(@member, ''), @seconds,
				nullif(@rounding, ''), @angles, nullif(@other::int, 0), nullif(@sectors::int, 0), @cuts)`,
			`UPDATE colorings SET `+backdate+`, algorithm = @algorithm WHERE (instance_id, colors) = (@id, @colors)`, args)
		if err != nil {
			return err
		}
		if stored {
			g.Colorings++
			g.Colors = c.Colors
		}
	}
	_, err = m.tx.Exec(ctx, `INSERT INTO incoming_records SELECT 'coloring', id, instance_id, colors, @run FROM colorings
		WHERE (instance_id, colors) = (@id, @colors) AND assignment = @assignment`, args)
	return err
}

func (m *merger) checkColoring(ctx context.Context, g *arrival, c *bundle.Coloring) error {
	whole, err := m.graphOf(ctx, g)
	if err != nil {
		return err
	}
	coloring := make(graph.Coloring, len(c.Assignment))
	for v, color := range c.Assignment {
		coloring[v] = max(color, 0) - 1
	}
	switch err := whole.Verify(coloring); {
	case err != nil:
		return err
	case coloring.Colors() != c.Colors || int(slices.Max(c.Assignment)) != c.Colors:
		return fmt.Errorf("it uses %d, numbered up to %d", coloring.Colors(), slices.Max(c.Assignment))
	case c.Angles != nil && len(c.Angles) != len(coloring):
		return fmt.Errorf("it has %d angles for %d vertices", len(c.Angles), len(coloring))
	}
	return checkName("name of an algorithm", c.Algorithm)
}

func (m *merger) bound(ctx context.Context, g *arrival, line *bundle.Bound) error {
	b, err := bound.Read(strings.NewReader(line.Certificate))
	if err != nil {
		return err
	}
	args, err := m.credited(g, line.Credit)
	if err != nil {
		return err
	}
	whole, err := m.graphOf(ctx, g)
	if err != nil {
		return err
	}
	if objection, err := b.Object(ctx, whole); objection != nil || err != nil {
		return fmt.Errorf("the certificate for %d colors: %w", b.Colors, cmp.Or(err, objection))
	}
	args["colors"] = b.Colors
	const which = `(instance_id, lower_bound, status) = (@id, @colors, 'checked')`
	if b.Colors > g.LowerBound {
		statement, certificate := postgres.AddCheckedBound(submittedBound, g.instance.ID, b)
		maps.Copy(args, certificate)
		stored, err := m.insert(ctx, statement, `UPDATE bounds SET `+backdate+` WHERE `+which, args)
		if err != nil {
			return err
		}
		if stored {
			g.Bounds++
			g.LowerBound = b.Colors
		}
	}
	_, err = m.tx.Exec(ctx, `INSERT INTO incoming_records SELECT 'bound', id, instance_id, lower_bound, @run FROM bounds
		WHERE `+which+` AND found_at = least(@found_at, now())`, args)
	return err
}

// circle leaves the check to the database, and so checks only angles that claim to be the best.
func (m *merger) circle(ctx context.Context, g *arrival, c *bundle.Circle) error {
	args, err := m.credited(g, c.Credit)
	if err != nil {
		return err
	}
	args["gap"], args["angles"] = c.Gap, c.Angles
	if c.Gap > g.gap {
		stored, err := m.insert(ctx, `INSERT INTO circles (instance_id, gap, angles) VALUES (@id, @gap, @angles)`,
			`UPDATE circles SET found_at = least(@found_at, now()) WHERE (instance_id, gap) = (@id, @gap)`, args)
		if err != nil {
			return err
		}
		if stored {
			g.Circles++
			g.gap = c.Gap
		}
	}
	_, err = m.tx.Exec(ctx, `INSERT INTO incoming_records SELECT 'circle', id, instance_id, gap, @run FROM circles
		WHERE (instance_id, gap) = (@id, @gap) AND angles = @angles`, args)
	return err
}

// citation adds a published value, unless this registry has it or has withdrawn it. If the bundle's
// is later than the same value here, it is added again, because the latest one is in force.
func (m *merger) citation(ctx context.Context, g *arrival, c *bundle.Citation) error {
	if err := g.instance.CheckColors(c.Colors); err != nil {
		return fmt.Errorf("the published value: %w", err)
	}
	tag, err := m.tx.Exec(ctx, `INSERT INTO citations (sha256, colors, reported_optimal, citation, published_name, added_at)
		SELECT $1, $2, $3, $4, $5, least($6, now()) WHERE NOT EXISTS (
			SELECT FROM citations WHERE (sha256, colors, reported_optimal, citation) = ($1::text, $2::int, $3::boolean, $4::text)
			  AND (withdrawn_at IS NOT NULL OR added_at >= $6 AND NOT shipped OR $6 > now()))`,
		g.SHA256, c.Colors, c.ReportedOptimal, c.Citation, g.Name, c.AddedAt)
	g.Citations += int(tag.RowsAffected())
	return err
}

// result adds a published result, which corrects an older one. It does not undo a later correction or withdrawal.
func (m *merger) result(ctx context.Context, g *arrival, r *bundle.Result) error {
	if err := g.instance.CheckColors(r.Colors); err != nil {
		return fmt.Errorf("the published result of %q: %w", r.Algorithm, err)
	}
	tag, err := m.tx.Exec(ctx, `INSERT INTO cited_results (sha256, algorithm, citation, colors, seconds, published_name, added_at)
		SELECT $1, $2, $3, $4, $5, $6, least($7, now()) WHERE NOT EXISTS (
			SELECT FROM cited_results known WHERE (sha256, algorithm, citation) = ($1::text, $2::text, $3::text)
			  AND (added_at >= $7 AND NOT shipped OR (colors, seconds) IS NOT DISTINCT FROM ($4::int, $5::float8) AND ($7 > now() OR NOT EXISTS (
				SELECT FROM cited_results WHERE (sha256, algorithm, citation) = ($1, $2, $3) AND id > known.id AND colors IS NOT NULL))))`,
		g.SHA256, r.Algorithm, r.Citation, r.Colors, r.Seconds, g.Name, r.AddedAt)
	g.Citations += int(tag.RowsAffected())
	return err
}
