package paper

import (
	"context"
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/daemon"
	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/history/paper/printed"
	"github.com/colorbase/colorbase/store"
)

// A sample is some runs. Those of one algorithm are in order of their colors.
type sample []history.Run

// samples holds a sample for each graph and then each algorithm.
type samples map[string]map[string]sample

// run makes the trials, and reads their runs from the registry.
func (l Lab) run(ctx context.Context, label string, trials []daemon.Trial) (sample, error) {
	if len(trials[0].Instances) == 0 {
		return nil, nil
	}
	result, err := l.Bench(ctx, label, trials)
	if err != nil {
		return nil, err
	}
	if result.Failed > 0 {
		return nil, fmt.Errorf(`%s: %d of %d runs failed; "colorbase runs --status failed" says why`, label, result.Failed, len(result.RunIDs))
	}
	return history.LoadRuns(ctx, l.Store.Pool(), result.RunIDs)
}

// on returns the runs on some instances, by algorithm.
func (s sample) on(instances ...store.Instance) map[string]sample {
	byAlgorithm := map[string]sample{}
	for _, r := range s {
		if slices.ContainsFunc(instances, func(i store.Instance) bool { return i.ID == r.InstanceID }) {
			byAlgorithm[r.Algorithm] = append(byAlgorithm[r.Algorithm], r)
		}
	}
	return byAlgorithm
}

// byName leaves out the instances that have no run.
func (s sample) byName(instances map[string]store.Instance) samples {
	named := samples{}
	for name, instance := range instances {
		if runs := s.on(instance); len(runs) > 0 {
			named[name] = runs
		}
	}
	return named
}

// The methods below need at least one run.

func (s sample) span() printed.Span {
	return printed.Span{Least: s[0].Colors, Most: s[len(s)-1].Colors}
}

func (s sample) median() float64 { return float64(s[(len(s)-1)/2].Colors+s[len(s)/2].Colors) / 2 }

func (s sample) meanOf(figure func(history.Run) float64) float64 {
	sum := 0.0
	for _, r := range s {
		sum += figure(r)
	}
	return sum / float64(len(s))
}

func (s sample) mean() float64 {
	return s.meanOf(func(r history.Run) float64 { return float64(r.Colors) })
}

func (s sample) meanSeconds() float64 {
	return s.meanOf(func(r history.Run) float64 { return r.CPUSeconds })
}
