// Package history reads the benchmark history, and holds all the SQL that does.
//
// A caller lists the ways in which algorithms have been run with [Setups], picks
// those that can be compared with a [Selection], and passes them to [Compare],
// [LoadScores] or [LoadTraces]. What these return is plain data, which their
// methods lay out as tables and plots.
package history

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Setup is a row of the view benchmark_setups.
type Setup struct {
	ID        int32
	Algorithm string
	Version   string
	// Fingerprint tells the programs of an external solver apart, and is "" for any other.
	Fingerprint string
	// ShownVersion is the version, with the fingerprint if that version has several.
	ShownVersion string
	Revision     string // "" for all builds of the version together
	Params       string // such as "k=48 tenure=9"; "" for the defaults
	Effort       Effort
	Recency      int       // the lower, the newer the version or build
	FirstRun     time.Time // when that version or build first ran
	// Accepted marks an accepted baseline, and BeforeBaseline the versions that it replaced.
	Accepted, BeforeBaseline bool
	Instances                int // how many of the selected instances it has been run on
	Failed                   int // those on which every run failed
}

// Level says whether the builds of a version are told apart.
type Level string

// The levels.
const (
	ByVersion  Level = "version"
	ByRevision Level = "revision"
)

// Setups returns the setups that have been run on some instances, or with nil on
// any, by algorithm and then newest first.
func Setups(ctx context.Context, db table.Querier, level Level, instanceIDs []int64) ([]Setup, error) {
	rows, _ := db.Query(ctx, `WITH listed AS MATERIALIZED (
			SELECT b.*, min(first_run_id) OVER (PARTITION BY b.algorithm, b.solver_version, b.fingerprint, b.build_revision) AS first_run_id
			FROM benchmark_setups b JOIN setups ON id = setup_id WHERE (b.build_revision IS NOT NULL) = $1),
		baseline AS MATERIALIZED (SELECT DISTINCT algorithm, recency, last_run_id FROM accepted_baselines a JOIN listed b USING (algorithm, solver_version)
			WHERE a.fingerprint IS NOT DISTINCT FROM b.fingerprint AND (NOT $1 OR b.build_revision = a.build_revision))
		SELECT setup_id, algorithm, solver_version, coalesce(build_revision, ''), params, threads,
			round(coalesce(budget_seconds, 0) * 1e9)::bigint, coalesce(iteration_limit, 0), coalesce(target, 0), recency,
			CASE WHEN $2::bigint[] IS NULL THEN instances ELSE selected END,
			CASE WHEN $2::bigint[] IS NULL THEN failed_instances ELSE failing END, coalesce(fingerprint, ''),
			coalesce((SELECT started_at FROM runs WHERE id >= first_run_id ORDER BY id LIMIT 1), now()),
			EXISTS (SELECT FROM baseline b WHERE (b.algorithm, b.recency) = (l.algorithm, l.recency)),
			EXISTS (SELECT FROM baseline b WHERE b.algorithm = l.algorithm AND b.recency < l.recency AND b.last_run_id >= l.first_run_id)
		FROM listed l
		LEFT JOIN (SELECT setup_id, count(*) AS selected, count(*) FILTER (WHERE colors = '{}') AS failing
			FROM benchmark_samples WHERE instance_id = ANY ($2) GROUP BY setup_id) s USING (setup_id)
		WHERE $2 IS NULL OR selected > 0
		ORDER BY algorithm, recency, params, setup_id`, pgx.QueryExecModeCacheDescribe, level == ByRevision, instanceIDs)
	setups, err := pgx.CollectRows(rows, func(row pgx.CollectableRow) (s Setup, err error) {
		var params map[string]float64
		err = row.Scan(&s.ID, &s.Algorithm, &s.Version, &s.Revision, &params, &s.Effort.Threads,
			(*int64)(&s.Effort.Budget), &s.Effort.Iterations, &s.Effort.Target, &s.Recency, &s.Instances, &s.Failed, &s.Fingerprint,
			&s.FirstRun, &s.Accepted, &s.BeforeBaseline)
		s.Accepted = s.Accepted && !s.BeforeBaseline
		for _, name := range slices.Sorted(maps.Keys(params)) {
			s.Params = strings.TrimSpace(fmt.Sprintf("%s %s=%g", s.Params, name, params[name]))
		}
		return s, err
	})
	for i, s := range setups {
		setups[i].ShownVersion = s.Version
		if slices.ContainsFunc(setups, s.mistakableFor) {
			setups[i].ShownVersion = s.FullVersion()
		}
	}
	return setups, postgres.Wrap("list the benchmark setups", err)
}

// mistakableFor reports whether s needs its fingerprint to be told from another setup.
// The name of a build alone means its newest program.
func (s Setup) mistakableFor(o Setup) bool {
	if s.Revision != "" {
		return o.Algorithm == s.Algorithm && o.Revision == s.Revision && o.Recency < s.Recency
	}
	return o.Algorithm == s.Algorithm && o.Version == s.Version && o.Fingerprint != s.Fingerprint
}

// FullVersion returns the version with any fingerprint, such as "2+9f86d081".
func (s Setup) FullVersion() string {
	if s.Fingerprint == "" {
		return s.Version
	}
	return s.Version + "+" + s.Fingerprint
}

// StartUp returns a sentence if the times of some setups include starting a program.
func StartUp(setups []Setup) string {
	var external []string
	for _, s := range setups {
		if s.Fingerprint != "" && !slices.Contains(external, s.Algorithm) {
			external = append(external, s.Algorithm)
		}
	}
	if external == nil {
		return ""
	}
	return "Times of " + strings.Join(external, ", ") + " include start-up and reading the graph."
}

// SetupIDs returns the keys of some setups.
func SetupIDs(setups []Setup) []int32 {
	ids := make([]int32, len(setups))
	for i, s := range setups {
		ids[i] = s.ID
	}
	return ids
}

// Labels names each setup by its algorithm and parameters, with its version and
// its effort where these tell it from the others.
func Labels(setups []Setup) []string {
	labels := make([]string, len(setups))
	for i, s := range setups {
		labels[i] = s.Algorithm
		if slices.ContainsFunc(setups, func(o Setup) bool { return o.Algorithm == s.Algorithm && o.ShownVersion != s.ShownVersion }) {
			labels[i] += "@" + s.ShownVersion
		}
		if s.Params != "" {
			labels[i] += " " + s.Params
		}
		if slices.ContainsFunc(setups, func(o Setup) bool { return o.Effort != s.Effort }) {
			labels[i] += " (" + s.Effort.String() + ")"
		}
	}
	return labels
}

// among returns an SQL condition: instance_id is in the array that a parameter
// such as "$2" holds, or if that is NULL the instance is not archived.
func among(parameter string) string {
	return fmt.Sprintf(`(instance_id = ANY (%s::bigint[])
		OR %[1]s IS NULL AND instance_id NOT IN (SELECT id FROM instances WHERE archived_at IS NOT NULL))`, parameter)
}
