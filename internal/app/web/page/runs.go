package page

import (
	"cmp"
	"context"

	"github.com/colorbase/colorbase/internal/app/queries"
)

// RunQuery selects a stretch of the runs. A zero field selects all.
type RunQuery struct {
	Instance, Algorithm string
	Status              queries.Status
	Turns               string // "all" adds the routine turns of hunts
	queries.Window
}

// String returns the query string that asks for q.
func (q RunQuery) String() string {
	return query("instance", q.Instance, "algorithm", q.Algorithm, "status", string(q.Status), "turns", q.Turns,
		"before", unless(q.Before, 0), "limit", unless(q.Limit, PageSize))
}

// Read returns the runs that q selects on some instances, or with nil on any, and the query
// for those after them if there are any.
func (q RunQuery) Read(ctx context.Context, s queries.Snapshot, instanceIDs []int64) (runs []queries.Run, older *RunQuery, err error) {
	filter := queries.RunFilter{
		InstanceIDs: instanceIDs, Algorithm: q.Algorithm, Status: q.Status, Notable: q.Turns == "",
		Window: queries.Window{Before: q.Before, Limit: q.Limit + 1},
	}
	runs, err = s.Runs(ctx, filter)
	if len(runs) <= q.Limit {
		return runs, nil, err
	}
	q.Before = runs[q.Limit-1].RunID
	return runs[:q.Limit], &q, nil
}

// Runs is the log of runs.
type Runs struct {
	Query      RunQuery
	Rows       []queries.Run
	Unknown    bool // no instance has such a name
	Older      *RunQuery
	Algorithms []string
	Statuses   []queries.Status

	named string // the instance, if the filter finds just one
}

// LoadRuns reads one page of the log.
func LoadRuns(ctx context.Context, s queries.Snapshot, q RunQuery) (*Runs, error) {
	p := &Runs{Query: q, Statuses: queries.Statuses()}
	var found queries.Found
	var instanceIDs []int64
	var err error
	if q.Instance != "" {
		if found, err = s.FindNamed(ctx, q.Instance); err != nil {
			return nil, err
		}
		instanceIDs = found.IDs()
		p.Unknown = len(found) == 0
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
	algorithms, err := s.Algorithms(ctx)
	p.Algorithms = including(algorithms, q.Algorithm)
	return p, err
}

func (p *Runs) head() head {
	h := head{Template: "runs", Title: "Runs", Section: "runs"}
	exact := p.Query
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
func (p *Runs) Filtered() bool {
	return p.Query != RunQuery{Window: queries.Window{Limit: p.Query.Limit}}
}
