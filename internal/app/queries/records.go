package queries

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// Record is a row of best_results.
type Record struct {
	Instance            string     `json:"instance"`
	Vertices            int        `json:"vertices"`
	Edges               int        `json:"edges"`
	SHA256              string     `json:"sha256"`
	Colors              *int       `json:"colors"`
	LowerBound          *int       `json:"lower_bound"`
	Gap                 *int       `json:"gap"` // colors minus lower_bound
	Optimal             bool       `json:"optimal"`
	PublishedColors     *int       `json:"published_colors"`
	BestPublishedColors *int       `json:"best_published_colors"`
	PublishedGap        *int       `json:"published_gap"`
	Algorithm           *string    `json:"algorithm"`
	Member              *string    `json:"member"`
	Rounding            *string    `json:"rounding"`
	Author              *string    `json:"author"`
	RunID               *int64     `json:"run_id"`
	FoundAt             *time.Time `json:"found_at"`
	SecondsToBest       *Real      `json:"seconds_to_best"`
	LastRunAt           *time.Time `json:"last_run_at"`
	Tags                []string   `json:"tags"`
	Aliases             []string   `json:"aliases"`
	Archived            bool       `json:"archived"`
	ReportedOptimal     bool       `json:"reported_optimal"` // of the best published value
	CircularColors      *Real      `json:"circular_colors"`
	InstanceID          int64      `json:"-"`

	// Name is the name or alias that was asked for. The labels are its own.
	Name string `json:"name"`
	// Withheld says that its labels may not be shown.
	Withheld bool `json:"-"`
}

const recordColumns = `instance, instance AS name, vertices, edges, sha256, colors, lower_bound, colors - lower_bound AS gap, optimal,
	published_colors, best_published_colors, published_gap, algorithm, member, rounding, author, run_id, found_at, seconds_to_best,
	last_run_at, tags, aliases, archived, circular_colors, instance_id,
	EXISTS (SELECT FROM citations c WHERE (c.sha256, c.colors) = (best_results.sha256, best_published_colors)
		AND reported_optimal AND withdrawn_at IS NULL) AS reported_optimal`

// State is where an instance stands.
type State string

// The states. The zero State stands for Open and Closed together.
const (
	Open     State = "open"   // not proven optimal
	Closed   State = "closed" // proven optimal
	Archived State = "archived"
)

// States returns every state.
func States() []State { return []State{Open, Closed, Archived} }

// SortKey names a field of [Record] to sort by.
type SortKey string

// SortKeys returns every sort key. The first is the default.
func SortKeys() []SortKey {
	return []SortKey{
		"instance", "vertices", "edges", "colors", "lower_bound", "gap", "published_colors", "published_gap", "algorithm", "found_at",
	}
}

// RecordFilter selects records. The zero value selects all but the archived.
type RecordFilter struct {
	Search string // as for [Snapshot.Find]
	Tag    string
	State  State
}

// RecordQuery selects one page of records.
type RecordQuery struct {
	RecordFilter
	Sort       SortKey
	Descending bool
	Page       int // from 1
	Limit      int // 0 is no limit
}

// RecordList is a [Listing] of best_results. The zero value has all but the archived, by name.
type RecordList struct {
	RecordQuery
	InstanceIDs  []int64 // nil for all; they stand for the search
	WithArchived bool
}

func (l RecordList) where() (string, pgx.NamedArgs) {
	var tags []string
	if l.Tag != "" {
		tags = []string{l.Tag}
	}
	return `FROM best_results WHERE passes_filter(archived, tags, @with_archived, @tags, @ids::bigint[] IS NULL OR instance_id = ANY (@ids))
			AND CASE @state::text WHEN 'open' THEN NOT optimal WHEN 'closed' THEN optimal WHEN 'archived' THEN archived ELSE true END `,
		pgx.NamedArgs{"ids": l.InstanceIDs, "tags": tags, "with_archived": l.WithArchived || l.State == Archived, "state": string(l.State)}
}

func (l RecordList) from() (string, pgx.NamedArgs) {
	where, args := l.where()
	args["limit"], args["offset"] = l.Limit, max(l.Page-1, 0)*l.Limit
	return where + l.orderBy() + ` LIMIT nullif(@limit::bigint, 0) OFFSET @offset::bigint`, args
}

// orderBy puts unknown values last in both directions. Only the text of a known
// key reaches the statement.
func (q RecordQuery) orderBy() string {
	direction := "ASC"
	if q.Descending {
		direction = "DESC"
	}
	for _, key := range SortKeys()[1:] {
		if key != q.Sort {
			continue
		}
		if key == "gap" {
			key = "colors - lower_bound"
		}
		return fmt.Sprintf(`ORDER BY %s %s NULLS LAST, lower(instance) COLLATE "C", instance COLLATE "C"`, key, direction)
	}
	return fmt.Sprintf(`ORDER BY lower(instance) COLLATE "C" %[1]s, instance COLLATE "C" %[1]s`, direction)
}

// narrow carries out the search of a query. A public snapshot has none, and keeps to its own.
func (s Snapshot) narrow(ctx context.Context, q RecordQuery) (l RecordList, found Found, err error) {
	l.RecordQuery = q
	switch {
	case s.public != nil:
		l.InstanceIDs = s.public.ids
	case q.Search != "":
		found, err = s.Find(ctx, q.Search)
		l.InstanceIDs = found.IDs()
	}
	return l, found, err
}

// Records returns a page of records, each under a name that passes the filter if one does.
func (s Snapshot) Records(ctx context.Context, q RecordQuery) ([]Record, error) {
	l, found, err := s.narrow(ctx, q)
	if err != nil {
		return nil, err
	}
	records, err := list[Record](ctx, s, "the records", recordColumns, l)
	if err != nil {
		return nil, err
	} else if s.public != nil {
		return s.public.records(records), nil
	}
	if q.Search == "" && q.Tag != "" {
		found, err = s.namesTagged(ctx, q.Tag, records)
	}
	for i, r := range records {
		records[i].Name = cmp.Or(found[r.InstanceID], r.Name)
	}
	return records, err
}

// Totals counts some records.
type Totals struct {
	Instances, Colored, Optimal int
	Published                   int // those with a published value
	Matched, Beaten             int // of those, where the verified one is as good, and better
}

// Totals counts the records that pass a filter.
func (s Snapshot) Totals(ctx context.Context, f RecordFilter) (Totals, error) {
	var t Totals
	l, _, err := s.narrow(ctx, RecordQuery{RecordFilter: f})
	if err != nil {
		return t, err
	}
	where, args := l.where()
	err = s.tx.QueryRow(ctx, `SELECT count(*), count(colors), count(*) FILTER (WHERE optimal), count(published_colors),
			count(*) FILTER (WHERE published_gap <= 0), count(*) FILTER (WHERE published_gap < 0) `+where, args).
		Scan(&t.Instances, &t.Colored, &t.Optimal, &t.Published, &t.Matched, &t.Beaten)
	return t, postgres.Wrap("read the totals", err)
}

// Record returns the record of the instance with a name or alias.
func (s Snapshot) Record(ctx context.Context, name string) (Record, error) {
	found, err := collect[Record](ctx, s, "the record", `SELECT `+recordColumns+` FROM best_results
		WHERE instance_id = (SELECT instance_id FROM all_names WHERE name = $1)`, name)
	r, err := only(found, err, fmt.Sprintf("no instance is named %q", name))
	r.Name = name
	if err == nil && s.public != nil {
		r = s.public.record(r)
	}
	return r, err
}

// Revision is one of the graphs that a name has stood for.
type Revision struct {
	Name               string
	Vertices, Edges    int
	Colors, LowerBound *int
	ImportedAt         time.Time
	Shown              bool // it is the name that was asked for
}

// Revisions returns those of a record's name, the present one
// first. A name that has never been replaced has none.
func (s Snapshot) Revisions(ctx context.Context, r Record) ([]Revision, error) {
	found, err := collect[Revision](ctx, s, "the revisions", `SELECT n.name, i.vertices, i.edges, s.colors, s.lower_bound, i.imported_at, n.name = $1 AS shown
		FROM regexp_replace($1, $2, '') base
		JOIN instance_names n ON n.name = base OR starts_with(n.name, base) AND regexp_replace(n.name, $2, '') = base
		JOIN instances i ON i.id = n.instance_id LEFT JOIN standings s ON s.instance_id = i.id
		ORDER BY n.name = base DESC, length(n.name) DESC, n.name DESC`, r.Name, postgres.RevisionEnding)
	if len(found) < 2 {
		return nil, err
	}
	return found, nil
}

// InstanceID returns the key of the instance with a name or alias, and 0 for "".
func (s Snapshot) InstanceID(ctx context.Context, name string) (int64, error) {
	if name == "" {
		return 0, nil
	}
	r, err := s.Record(ctx, name)
	return r.InstanceID, err
}

// Citation is a row of published_values.
type Citation struct {
	Colors          int    `json:"colors"`
	ReportedOptimal bool   `json:"reported_optimal"`
	Citation        string `json:"citation"`
}

// Citation returns the published value of an instance, or nil.
func (s Snapshot) Citation(ctx context.Context, r Record) (*Citation, error) {
	found, err := collect[Citation](ctx, s, "the published value",
		`SELECT colors, reported_optimal, citation FROM published_values WHERE sha256 = $1`, r.SHA256)
	if len(found) == 0 {
		return nil, err
	}
	return &found[0], nil
}
