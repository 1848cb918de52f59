package history

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Sample is a row of benchmark_samples, with NaN for NULL.
type Sample struct {
	Colors, Bounds, Seconds, Paces, CPUs numbers
	Failed                               int
}

// EachSample calls visit with the samples of each instance that two setups
// have been run on. They last until visit returns.
func EachSample(ctx context.Context, db table.Querier, baseline, candidate Setup, instanceIDs []int64,
	visit func(instance string, before, after *Sample),
) error {
	rows, _ := db.Query(ctx, `SELECT b.instance,
			b.failed, array_send(b.colors), array_send(b.lower_bounds), array_send(b.seconds_to_best), array_send(b.paces), array_send(b.cpus),
			a.failed, array_send(a.colors), array_send(a.lower_bounds), array_send(a.seconds_to_best), array_send(a.paces), array_send(a.cpus)
		FROM benchmark_samples b JOIN benchmark_samples a USING (instance_id)
		WHERE b.setup_id = $1 AND a.setup_id = $2 AND `+among("$3"),
		pgx.QueryExecModeCacheDescribe, baseline.ID, candidate.ID, instanceIDs)
	var instance string
	var b, a Sample
	_, err := pgx.ForEachRow(rows, []any{
		&instance,
		&b.Failed, &b.Colors, &b.Bounds, &b.Seconds, &b.Paces, &b.CPUs,
		&a.Failed, &a.Colors, &a.Bounds, &a.Seconds, &a.Paces, &a.CPUs,
	}, func() error {
		visit(instance, &b, &a)
		return nil
	})
	return postgres.Wrap("read the runs of "+candidate.Algorithm, err)
}

// Unrepeated is an instance on which no newer version has repeated the runs of a setup.
type Unrepeated struct {
	InstanceID int64
	Instance   string
	// TimesOnly says that they were repeated, but only on other processors.
	TimesOnly bool
}

// NotRepeated returns the instances on which none of some newer setups has made as many runs
// as an older one, or at least enough. The setups in putBack also ran before the older one, so only
// their runs since its first count.
func NotRepeated(ctx context.Context, db table.Querier, older Setup, newer, putBack []Setup, enough int, instanceIDs []int64) ([]Unrepeated, error) {
	rows, _ := db.Query(ctx, `SELECT instance_id, instance, EXISTS (`+repeats+`) FROM benchmark_samples old
		WHERE setup_id = $1 AND `+among("$5")+` AND NOT EXISTS (`+repeats+` AND (cpus && old.cpus OR old.cpus = '{}'))`,
		pgx.QueryExecModeCacheDescribe, older.ID, SetupIDs(newer), enough, older.FirstRun, instanceIDs, SetupIDs(putBack))
	found, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Unrepeated])
	return found, postgres.Wrap("read the runs of "+older.Algorithm, err)
}

const repeats = `SELECT FROM benchmark_samples WHERE instance_id = old.instance_id AND setup_id = ANY ($2)
	AND (SELECT count(*) FROM unnest(run_ids) run WHERE setup_id <> ALL ($6) OR (SELECT started_at FROM runs WHERE id = run) > $4)
		>= least(cardinality(old.run_ids), $3)`

// numbers scans array_send of an integer[] or float8[], with NaN for NULL. It
// reuses the slice, where pgx would allocate for each nullable element.
type numbers []float64

// ScanBytes implements pgtype.BytesScanner.
func (n *numbers) ScanBytes(wire []byte) error {
	const header, null = 20, -1 // an empty array has a shorter header
	*n = (*n)[:0]
	for rest := wire[min(header, len(wire)):]; len(rest) >= 4; {
		size := int(int32(binary.BigEndian.Uint32(rest)))
		rest = rest[4:]
		switch {
		case size == null:
			*n = append(*n, math.NaN())
		case size == 4 && len(rest) >= size:
			*n = append(*n, float64(int32(binary.BigEndian.Uint32(rest))))
		case size == 8 && len(rest) >= size:
			*n = append(*n, math.Float64frombits(binary.BigEndian.Uint64(rest)))
		default:
			return fmt.Errorf("an array element of %d bytes is not a number", size)
		}
		rest = rest[max(size, 0):]
	}
	return nil
}
