package web

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"path"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/page"
)

const jsonType = "application/json"

var noSuchEndpoint = page.Problem{
	Status: http.StatusNotFound,
	Cause:  "no such endpoint; below /api/v1/ are records, instances/NAME, runs, runs/ID, improvements and activity",
}

// endpoint answers with JSON.
func endpoint[T any](s *server, load source[T]) http.Handler {
	return s.answer(func(ctx context.Context, p *params) (reply, error) {
		loaded, err := load(ctx, p)
		if err == nil {
			err = p.unread()
		}
		return reply{contentType: jsonType, content: func(w io.Writer) error { return json.NewEncoder(w).Encode(loaded) }}, err
	}, problemJSON)
}

func problemJSON(w http.ResponseWriter, _ *http.Request, problem page.Problem) {
	w.Header().Set("Content-Type", jsonType)
	w.WriteHeader(problem.Status)
	_ = json.NewEncoder(w).Encode(struct { // the status has gone out, and says enough
		Error string `json:"error"`
	}{problem.Cause})
}

// list is one page of a list.
type list[T any] struct {
	Items []T     `json:"items"`
	Next  *string `json:"next"` // the path of the next page
}

// with returns the path of the request with another value for one parameter.
func (p *params) with(name string, value int64) *string {
	values := p.request.URL.Query()
	values.Set(name, strconv.FormatInt(value, 10))
	prefix := path.Clean("/" + p.request.Header.Get("X-Forwarded-Prefix")) // which a proxy has taken off
	return new(strings.TrimSuffix((&url.URL{Path: prefix}).EscapedPath(), "/") + p.request.URL.EscapedPath() + "?" + values.Encode())
}

type recordList struct {
	list[queries.Record]
	Total int `json:"total"`
}

func recordsJSON(ctx context.Context, s queries.Snapshot, p *params) (records recordList, err error) {
	q, err := p.recordQuery()
	if err != nil {
		return records, err
	}
	totals, err := s.Totals(ctx, q.RecordFilter)
	if err != nil {
		return records, err
	}
	records.Total = totals.Instances
	if q.Page*q.Limit < records.Total {
		records.Next = p.with("page", int64(q.Page+1))
	}
	records.Items, err = s.Records(ctx, q)
	return records, err
}

type instanceDetail struct {
	queries.Record
	Published   *queries.Citation `json:"published"`
	Bounds      []queries.Bound   `json:"bounds"`
	ProofLabels []string          `json:"proof_labels"` // of the best bound's vertices
}

func instanceJSON(ctx context.Context, s queries.Snapshot, p *params) (detail instanceDetail, err error) {
	if detail.Record, err = p.record(ctx, s); err != nil {
		return detail, err
	}
	if detail.Published, err = s.Citation(ctx, detail.Record); err != nil {
		return detail, err
	}
	detail.Bounds, err = s.Bounds(ctx, detail.Record)
	if err != nil || len(detail.Bounds) == 0 {
		return detail, err
	}
	detail.ProofLabels, err = s.LabelsOf(ctx, detail.Record, detail.Bounds[0].ProofVertices)
	return detail, err
}

func runsJSON(ctx context.Context, s queries.Snapshot, p *params) (runs list[queries.Run], err error) {
	q, err := p.runQuery()
	if err != nil {
		return runs, err
	}
	id, err := s.InstanceID(ctx, q.Instance)
	if err != nil {
		return runs, err
	}
	var instanceIDs []int64
	if id != 0 {
		instanceIDs = []int64{id}
	}
	var older *page.RunQuery
	runs.Items, older, err = q.Read(ctx, s, instanceIDs)
	if older != nil {
		runs.Next = p.with("before", older.Before)
	}
	return runs, err
}

type runDetail struct {
	queries.Run
	Trace []queries.Step `json:"trace"`
}

func runJSON(ctx context.Context, s queries.Snapshot, p *params) (detail runDetail, err error) {
	id, err := p.runID()
	if err != nil {
		return detail, err
	}
	if detail.Run, err = s.Run(ctx, id); err != nil {
		return detail, err
	}
	detail.Trace, err = s.Trace(ctx, detail.Run)
	return detail, err
}

func improvementsJSON(ctx context.Context, s queries.Snapshot, p *params) (found list[queries.Improvement], err error) {
	name, window := p.text("instance"), p.window()
	if p.err != nil {
		return found, p.err
	}
	filter := queries.History{Window: queries.Window{Before: window.Before, Limit: window.Limit + 1}}
	if filter.InstanceID, err = s.InstanceID(ctx, name); err != nil {
		return found, err
	}
	found.Items, err = s.Improvements(ctx, filter)
	if len(found.Items) > window.Limit {
		found.Items = found.Items[:window.Limit]
		found.Next = p.with("before", found.Items[window.Limit-1].ColoringID)
	}
	return found, err
}

type activity struct {
	queries.Activity
	queries.Outlook
}

func activityJSON(ctx context.Context, s queries.Snapshot, _ *params) (a activity, err error) {
	if a.Activity, err = s.Activity(ctx); err == nil {
		a.Outlook, err = s.Outlook(ctx)
	}
	return a, err
}
