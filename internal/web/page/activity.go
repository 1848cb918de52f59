package page

import (
	"context"

	"github.com/colorbase/colorbase/internal/web/book"
)

// Activity is the page of what is going on.
type Activity struct {
	book.Activity
	Latest []book.Improvement
}

// LoadActivity reads the activity page.
func LoadActivity(ctx context.Context, s book.Snapshot) (*Activity, error) {
	activity, err := s.Activity(ctx)
	if err != nil {
		return nil, err
	}
	latest, err := s.Improvements(ctx, book.ImprovementFilter{Window: book.Window{Limit: book.Latest}})
	return &Activity{activity, latest}, err
}

func (p *Activity) head() head {
	return head{Template: "activity", Title: "Activity", Section: "activity", API: "api/v1/activity"}
}

// Elapsed returns the seconds, in tenths, for which a run has been under way.
func (p *Activity) Elapsed(run book.Run) *book.Real {
	return new(book.Real(max(0, p.Now.Sub(run.StartedAt).Milliseconds()/100)) / 10)
}

// Spent returns the percentage of its budget that a run has used.
func (p *Activity) Spent(run book.Run) float64 {
	return min(100, float64(100**p.Elapsed(run)/max(or(run.BudgetSeconds, 0), 1e-3)))
}
