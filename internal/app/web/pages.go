package web

import (
	"bytes"
	"context"
	"io"
	"net/http"
	"strings"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/page"
)

const htmlType = "text/html; charset=utf-8"

// page answers with HTML, rendered whole first so that a failure gets a page too.
func (s *server) page(load source[page.Page]) http.Handler {
	return s.answer(func(ctx context.Context, p *params) (reply, error) {
		loaded, err := load(ctx, p)
		if err != nil {
			return reply{}, err
		}
		var html bytes.Buffer
		err = s.site.Render(&html, p.request.URL.EscapedPath(), loaded)
		return reply{contentType: htmlType, content: func(w io.Writer) error {
			_, err := html.WriteTo(w)
			return err
		}}, err
	}, s.problemPage)
}

func (s *server) problemPage(w http.ResponseWriter, r *http.Request, problem page.Problem) {
	w.Header().Set("Content-Type", htmlType)
	w.WriteHeader(problem.Status)
	_ = s.site.Render(w, r.URL.EscapedPath(), problem) // the status has gone out, and says enough
}

func recordsPage(ctx context.Context, s queries.Snapshot, p *params) (page.Page, error) {
	q, err := p.recordQuery()
	if err != nil {
		return nil, err
	}
	return page.LoadRecords(ctx, s, q)
}

func instancePage(ctx context.Context, s queries.Snapshot, p *params) (page.Page, error) {
	q := page.InstanceQuery{Search: strings.TrimSpace(p.text("q")), WithRevisions: true}
	if len(q.Search) > longestSearch {
		p.refuse("q is too long for a part of a label")
	}
	record, err := p.record(ctx, s)
	if err != nil {
		return nil, err
	}
	return page.LoadInstance(ctx, s, record, q)
}

func runsPage(ctx context.Context, s queries.Snapshot, p *params) (page.Page, error) {
	q, err := p.runQuery()
	if err != nil {
		return nil, err
	}
	return page.LoadRuns(ctx, s, q)
}

func (s *server) runPage(ctx context.Context, snapshot queries.Snapshot, p *params) (page.Page, error) {
	id, err := p.runID()
	if err != nil {
		return nil, err
	}
	return page.LoadRun(ctx, snapshot, id, s.algorithms)
}

func comparisonPage(ctx context.Context, s queries.Snapshot, p *params) (page.Page, error) {
	q := page.ComparisonQuery{
		Tag: p.text("tag"), Effort: p.text("effort"), Algorithms: p.values["algorithm"], Page: p.page(), Limit: p.limit(),
	}
	// A form sends all its fields at once, even ticks that were made for another tag or effort.
	if ticked := p.text("ticked"); ticked != "" && ticked != q.Scope() {
		q.Algorithms = nil
	}
	if p.err != nil {
		return nil, p.err
	}
	return page.LoadComparison(ctx, s, q)
}
