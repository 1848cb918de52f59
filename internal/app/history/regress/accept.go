package regress

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Baseline is a row of accepted_baselines.
type Baseline struct {
	Algorithm, Version, Fingerprint, Revision, Note string
	At                                              time.Time
	By                                              string
}

// Name gives the algorithm and version, such as "mine@2+9f86d081".
func (b Baseline) Name() string {
	return b.Algorithm + "@" + history.Setup{Version: b.Version, Fingerprint: b.Fingerprint}.FullVersion()
}

func (b Baseline) is(s history.Setup) bool {
	return b.Algorithm == s.Algorithm && b.Version == s.Version && b.Fingerprint == s.Fingerprint && (s.Revision == "" || b.Revision == s.Revision)
}

// baselines returns those in force, the latest first.
func baselines(ctx context.Context, db table.Querier) ([]Baseline, error) {
	rows, _ := db.Query(ctx, `SELECT algorithm, solver_version, coalesce(fingerprint, ''), build_revision, note, accepted_at, accepted_by
		FROM accepted_baselines ORDER BY accepted_at DESC`)
	found, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Baseline])
	return found, postgres.Wrap("read the accepted baselines", err)
}

func acceptedAmong(ctx context.Context, db table.Querier, lineups []lineup) (found []Baseline, err error) {
	all, err := baselines(ctx, db)
	for _, l := range lineups {
		i := slices.IndexFunc(all, func(b Baseline) bool { return b.is(l.candidate) })
		if i >= 0 && l.candidate.Accepted && l.newest == "" && len(l.baselines) == 0 && !slices.Contains(found, all[i]) {
			found = append(found, all[i])
		}
	}
	return found, err
}

// Accept makes the newest version or build of an algorithm its baseline, for all work and
// all instances.
func Accept(ctx context.Context, db table.Querier, level history.Level, algorithm, note string) (Baseline, error) {
	setups, err := history.Setups(ctx, db, level, nil)
	if err != nil {
		return Baseline{}, err
	}
	i := slices.IndexFunc(setups, func(s history.Setup) bool { return s.Algorithm == algorithm })
	if i < 0 {
		return Baseline{}, fmt.Errorf(`%q has no cold runs; "colorbase bench" makes some`, algorithm)
	}
	builds, err := history.Setups(ctx, db, history.ByRevision, nil)
	if err != nil {
		return Baseline{}, err
	}
	for _, build := range builds {
		b := Baseline{Algorithm: build.Algorithm, Version: build.Version, Fingerprint: build.Fingerprint, Revision: build.Revision}
		if b.is(setups[i]) {
			return b, record(ctx, db, b, note, false)
		}
	}
	return Baseline{}, fmt.Errorf("the runs of %q have just changed; try again", algorithm)
}

// Withdraw undoes the latest acceptance of an algorithm that is in force.
func Withdraw(ctx context.Context, db table.Querier, algorithm, note string) (Baseline, error) {
	all, err := baselines(ctx, db)
	if err != nil {
		return Baseline{}, err
	}
	i := slices.IndexFunc(all, func(b Baseline) bool { return b.Algorithm == algorithm })
	if i < 0 {
		return Baseline{}, fmt.Errorf("%q has no accepted baseline", algorithm)
	}
	return all[i], record(ctx, db, all[i], note, true)
}

func record(ctx context.Context, db table.Querier, b Baseline, note string, withdraws bool) error {
	rows, _ := db.Query(ctx, `INSERT INTO acceptances (algorithm, solver_version, fingerprint, build_revision, note, withdraws, last_run_id)
		VALUES ($1, $2, nullif($3, ''), $4, $5, $6, (SELECT coalesce(max(id), 0) FROM runs))`,
		b.Algorithm, b.Version, b.Fingerprint, b.Revision, note, withdraws)
	rows.Close()
	return postgres.Wrap("record the acceptance", rows.Err())
}
