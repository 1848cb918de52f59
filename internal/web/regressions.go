package web

import (
	"context"
	"time"

	"github.com/colorbase/colorbase/internal/history"
	"github.com/colorbase/colorbase/internal/web/book"
	"github.com/colorbase/colorbase/internal/web/memo"
	"github.com/colorbase/colorbase/internal/web/page"
)

// patience is how long a visitor waits for the tests for regressions. They read
// each run that they compare, which in a large registry takes longer; then the
// page shows their last outcome, and reloads until there is a new one.
const patience = 150 * time.Millisecond

func newTrials(ctx context.Context, b *book.Book) *memo.Memo[page.TrialQuery, page.Trial] {
	trials := memo.New(patience, func(q page.TrialQuery) (trial page.Trial, err error) {
		ctx, cancel := context.WithTimeout(ctx, readTimeout)
		defer cancel()
		err = b.Read(ctx, func(s book.Snapshot) error {
			trial, err = page.LoadTrial(ctx, s, q)
			return err
		})
		return trial, err
	})
	trials.Start(page.TrialQuery{})
	return trials
}

func (s *server) regressionsPage(ctx context.Context, p *params) (page.Page, error) {
	q := page.TrialQuery{Tag: p.text("tag"), Level: oneOf(p, "by", p.text("by"), []history.Level{history.ByVersion, history.ByRevision})}
	number, limit := p.page(), p.limit()
	if p.err != nil {
		return nil, p.err
	}
	latest, err := s.trials.Get(ctx, q)
	regressions := page.NewRegressions(q, latest.Value, number, limit)
	regressions.TestedAt, regressions.Pending = latest.At, latest.Pending
	return regressions, err
}
