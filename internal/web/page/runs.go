package page

import (
	"context"
	"errors"
	"slices"

	"github.com/colorbase/colorbase/internal/web/book"
)

// RunQuery selects a stretch of the runs. A zero field selects all.
type RunQuery struct {
	Instance, Algorithm string
	Status              book.Status
	Turns               string // "all" adds the routine turns of hunts
	book.Window
}

// String returns the query string that asks for q.
func (q RunQuery) String() string {
	return query("instance", q.Instance, "algorithm", q.Algorithm, "status", string(q.Status), "turns", q.Turns,
		"before", unless(q.Before, 0), "limit", unless(q.Limit, PageSize))
}

// Read returns the runs that q selects, and the query for those after them if
// there are any.
func (q RunQuery) Read(ctx context.Context, s book.Snapshot) (runs []book.Run, older *RunQuery, err error) {
	filter := book.RunFilter{Algorithm: q.Algorithm, Status: q.Status, Notable: q.Turns == "", Window: book.Window{Before: q.Before, Limit: q.Limit + 1}}
	if filter.InstanceID, err = s.InstanceID(ctx, q.Instance); err != nil {
		return nil, nil, err
	}
	if runs, err = s.Runs(ctx, filter); len(runs) <= q.Limit {
		return runs, nil, err
	}
	q.Before = runs[q.Limit-1].RunID
	return runs[:q.Limit], &q, nil
}

// Runs is the log of runs.
type Runs struct {
	Query      RunQuery
	Rows       []book.Run
	Unknown    book.NotFoundError // if no instance has the name
	Older      *RunQuery
	Algorithms []string
	Statuses   []book.Status
}

// LoadRuns reads one page of the log.
func LoadRuns(ctx context.Context, s book.Snapshot, q RunQuery) (*Runs, error) {
	p := &Runs{Query: q, Statuses: book.Statuses()}
	var err error
	// After a slip in the name, the form must stay to be put right.
	if p.Rows, p.Older, err = q.Read(ctx, s); err != nil && !errors.As(err, &p.Unknown) {
		return nil, err
	}
	p.Algorithms, err = s.Algorithms(ctx)
	if q.Algorithm != "" && !slices.Contains(p.Algorithms, q.Algorithm) {
		p.Algorithms = append(p.Algorithms, q.Algorithm)
	}
	return p, err
}

func (p *Runs) head() head {
	return head{Template: "runs", Title: "Runs", Section: "runs", API: "api/v1/runs" + p.Query.String()}
}

// Newest returns the query for the start of the same list.
func (p *Runs) Newest() RunQuery {
	q := p.Query
	q.Before = 0
	return q
}

// Filtered reports whether the visitor has narrowed the list.
func (p *Runs) Filtered() bool { return p.Query != RunQuery{Window: book.Window{Limit: p.Query.Limit}} }
