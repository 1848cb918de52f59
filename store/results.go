package store

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// PublishedResult is what a source reports of an algorithm on a graph. It is shown in
// comparisons as a citation, and is neither a run, a record nor a value to beat.
type PublishedResult struct {
	SHA256, Name      string // of the graph, which need not be registered
	Algorithm, Source string
	Colors            int
	Seconds           *float64
}

// CiteResults stores all of the results or none, and returns how many were new. One
// takes the place of an earlier one with the same graph, algorithm and source.
func (s *Store) CiteResults(ctx context.Context, results []PublishedResult) (added int, err error) {
	var batch pgx.Batch
	for _, r := range results {
		if strings.TrimSpace(r.Algorithm) == "" || strings.TrimSpace(r.Source) == "" || !text.Storable(r.Name+" "+r.Algorithm+" "+r.Source) {
			return 0, errors.New("a published result needs an algorithm and a source, as UTF-8 text")
		}
		batch.Queue(`INSERT INTO cited_results (sha256, algorithm, citation, colors, seconds, published_name)
			SELECT $1, $2, $3, $4, $5, $6 WHERE NOT EXISTS (SELECT FROM published_results
				WHERE (sha256, algorithm, citation, colors) = ($1::text, $2::text, $3::text, $4::int) AND seconds IS NOT DISTINCT FROM $5::float8)`,
			r.SHA256, r.Algorithm, r.Source, r.Colors, r.Seconds, r.Name).Exec(func(tag pgconn.CommandTag) error {
			added += int(tag.RowsAffected())
			return nil
		})
	}
	if err := s.pool.SendBatch(ctx, &batch).Close(); err != nil {
		return 0, postgres.Wrap("store the published results", err)
	}
	return added, nil
}

// WithdrawResults takes back the published results of an algorithm, from one source or
// with "" from any, and returns how many there were.
func (s *Store) WithdrawResults(ctx context.Context, algorithm, source string) (int, error) {
	tag, err := s.pool.Exec(ctx, `INSERT INTO cited_results (sha256, published_name, algorithm, citation)
		SELECT sha256, instance, algorithm, citation FROM published_results WHERE algorithm = $1 AND $2 IN ('', citation)`,
		text.MakeStorable(algorithm), text.MakeStorable(source))
	if err == nil && tag.RowsAffected() == 0 {
		return 0, fmt.Errorf(`there are no such results of %q; "colorbase published list --results" shows what there is`, algorithm)
	}
	return int(tag.RowsAffected()), postgres.Wrap("withdraw the published results", err)
}
