package page

import (
	"context"
	"slices"
	"time"

	"github.com/colorbase/colorbase/internal/app/queries"
)

// Activity is the page of what is going on.
type Activity struct {
	queries.Activity
	Latest []queries.Improvement
	queries.Outlook
	OutlookAt time.Time // when that was read; zero before the first time
}

// LoadActivity reads the activity page, except for the outlook, which is slow to read.
func LoadActivity(ctx context.Context, s queries.Snapshot) (*Activity, error) {
	activity, err := s.Activity(ctx)
	if err != nil {
		return nil, err
	}
	latest, err := s.Improvements(ctx, queries.History{Window: queries.Window{Limit: queries.Latest}})
	return &Activity{Activity: activity, Latest: latest}, err
}

func (p *Activity) head() head {
	return head{Template: "activity", Title: "Activity", Section: "activity", API: "api/v1/activity"}
}

// Elapsed returns the seconds, in tenths, for which a run has been under way.
func (p *Activity) Elapsed(run queries.Run) *queries.Real {
	return new(queries.Real(max(0, p.Now.Sub(run.StartedAt).Milliseconds()/100)) / 10)
}

// Spent returns the percentage of its budget that a run has used.
func (p *Activity) Spent(run queries.Run) float64 {
	return min(100, float64(100**p.Elapsed(run)/max(or(run.BudgetSeconds, 0), 1e-3)))
}

// HasDaemon reports whether one is live.
func (p *Activity) HasDaemon() bool {
	return slices.ContainsFunc(p.Workers, func(w queries.Worker) bool { return w.Role == "daemon" })
}

// Silent returns the processes that may have stopped.
func (p *Activity) Silent() []queries.Worker {
	return slices.DeleteFunc(slices.Clone(p.Workers), func(w queries.Worker) bool { return !w.Silent })
}

// OutlookIsOld reports whether it is from before the last few refreshes.
func (p *Activity) OutlookIsOld() bool { return time.Since(p.OutlookAt) > 10*time.Second }
