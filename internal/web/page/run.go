package page

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/colorbase/colorbase/internal/history"
	"github.com/colorbase/colorbase/internal/web/book"
	"github.com/colorbase/colorbase/internal/web/chart"
)

// Run is the page of one run.
type Run struct {
	book.Run
	Standing     book.Record // of its instance, today
	Convergence  *chart.Plot
	Trace        []book.Step
	Improvements []book.Improvement // the records that it set, best first
}

// LoadRun reads the page of a run.
func LoadRun(ctx context.Context, s book.Snapshot, id int64) (*Run, error) {
	run, err := s.Run(ctx, id)
	if err != nil {
		return nil, err
	}
	p := &Run{Run: run}
	if p.Standing, err = s.Record(ctx, run.Instance); err != nil {
		return nil, err
	}
	if p.Trace, err = s.Trace(ctx, run); err != nil {
		return nil, err
	}
	traces, err := history.LoadRunTrace(ctx, s, id)
	if err != nil {
		return nil, err
	}
	p.Convergence = chart.NewPlot(traces.Convergence(), level("record today", p.Standing.Colors)...)
	p.Improvements, err = s.Improvements(ctx, book.ImprovementFilter{InstanceID: p.Standing.InstanceID, RunID: id})
	return p, err
}

func (p *Run) head() head {
	return head{Template: "run", Title: fmt.Sprintf("Run %d", p.RunID), Section: "runs", API: fmt.Sprintf("api/v1/runs/%d", p.RunID)}
}

// Settings returns the parameters that differ from the defaults, as name=value.
func (p *Run) Settings() []string {
	var values map[string]json.RawMessage
	if json.Unmarshal(p.Params, &values) != nil {
		return []string{string(p.Params)}
	}
	var list []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		list = append(list, name+"="+string(values[name]))
	}
	return list
}

// Phase is a part of a 2SDP run's time.
type Phase struct {
	Name    string
	Seconds *book.Real
	Share   float64 // of all phases, as a percentage
}

// Phases returns where a 2SDP run spent its time, and nothing for other runs.
func (p *Run) Phases() []Phase {
	phases := []Phase{
		{Name: "Relaxation", Seconds: p.RelaxSeconds},
		{Name: "Sector rounding", Seconds: p.SectorSeconds},
		{Name: "Piercing rounding", Seconds: p.PiercingSeconds},
	}
	var total book.Real
	for _, phase := range phases {
		total += or(phase.Seconds, 0)
	}
	if !(total > 0) {
		return nil
	}
	for i, phase := range phases {
		phases[i].Share = math.Round(float64(1e3*or(phase.Seconds, 0)/total)) / 10
	}
	return phases
}
