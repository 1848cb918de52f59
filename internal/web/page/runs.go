package page

import (
	"cmp"
	"context"
	"slices"

	"github.com/colorbase/colorbase/internal/book"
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

// Read returns the runs that q selects on some instances, or with nil on any, and the query
// for those after them if there are any.
func (q RunQuery) Read(ctx context.Context, s book.Snapshot, instanceIDs []int64) (runs []book.Run, older *RunQuery, err error) {
	filter := book.RunFilter{
		InstanceIDs: instanceIDs, Algorithm: q.Algorithm, Status: q.Status, Notable: q.Turns == "",
		Window: book.Window{Before: q.Before, Limit: q.Limit + 1},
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
	Unknown    bool // no instance has such a name
	Older      *RunQuery
	Algorithms []string
	Statuses   []book.Status

	named string // the instance, if the filter finds just one
}

// LoadRuns reads one page of the log.
func LoadRuns(ctx context.Context, s book.Snapshot, q RunQuery) (*Runs, error) {
	p := &Runs{Query: q, Statuses: book.Statuses()}
	var found book.Found
	var instanceIDs []int64
	var err error
	if q.Instance != "" {
		if found, err = s.FindNamed(ctx, q.Instance); err != nil {
			return nil, err
		}
		instanceIDs, p.Unknown = found.IDs(), len(found) == 0
	}
	if p.Rows, p.Older, err = q.Read(ctx, s, instanceIDs); err != nil {
		return nil, err
	}
	for i, run := range p.Rows {
		p.Rows[i].Instance = cmp.Or(found[run.InstanceID], run.Instance)
	}
	if len(found) == 1 {
		p.named = found[instanceIDs[0]]
	}
	p.Algorithms, err = s.Algorithms(ctx)
	if q.Algorithm != "" && !slices.Contains(p.Algorithms, q.Algorithm) {
		p.Algorithms = append(p.Algorithms, q.Algorithm)
	}
	return p, err
}

func (p *Runs) head() head {
	h, exact := head{Template: "runs", Title: "Runs", Section: "runs"}, p.Query
	if exact.Instance == "" || p.named != "" { // the API takes only a whole name
		exact.Instance = p.named
		h.API = "api/v1/runs" + exact.String()
	}
	return h
}

// Newest returns the query for the start of the same list.
func (p *Runs) Newest() RunQuery {
	q := p.Query
	q.Before = 0
	return q
}

// Filtered reports whether the visitor has narrowed the list.
func (p *Runs) Filtered() bool { return p.Query != RunQuery{Window: book.Window{Limit: p.Query.Limit}} }
