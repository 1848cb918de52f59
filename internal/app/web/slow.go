package web

import (
	"context"
	"time"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/memo"
	"github.com/colorbase/colorbase/internal/app/web/page"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

// longestWait is how long a visitor waits for the tests for regressions, or for the plan. In a
// large registry those take longer, and the page shows their last outcome.
const longestWait = 120 * time.Millisecond

// inBackground keeps the latest outcome of a slow query for each key. The queries end with ctx.
func inBackground[K comparable, V any](ctx context.Context, db *queries.Reader, load func(context.Context, queries.Snapshot, K) (V, error)) *memo.Memo[K, V] {
	return memo.New(longestWait, func(key K) (V, error) { return readSnapshot(ctx, db, load, key) })
}

func (s *server) activityPage(ctx context.Context, p *params) (page.Page, error) {
	s.outlook.Start(struct{}{})
	activity, err := from(s, func(ctx context.Context, s queries.Snapshot, _ *params) (*page.Activity, error) {
		return page.LoadActivity(ctx, s)
	})(ctx, p)
	if err != nil {
		return nil, err
	}
	latest, err := s.outlook.Get(ctx, struct{}{})
	if postgres.Transient(err) { // the database has answered since
		err = nil
	}
	activity.Outlook, activity.OutlookAt = latest.Value, latest.At
	return activity, err
}

func (s *server) regressionsPage(ctx context.Context, p *params) (page.Page, error) {
	q := page.RegressionQuery{Tag: p.text("tag"), Level: oneOf(p, "by", p.text("by"), []history.Level{history.ByVersion, history.ByRevision})}
	number, limit := p.page(), p.limit()
	if p.err != nil {
		return nil, p.err
	}
	latest, err := s.findings.Get(ctx, q)
	regressions := page.NewRegressions(q, latest.Value, number, limit)
	regressions.TestedAt, regressions.Pending = latest.At, latest.Pending
	return regressions, err
}
