package page

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/present/figure"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/catalog"
)

// Run is the page of one run.
type Run struct {
	queries.Run
	Record       queries.Record // of its instance, today
	Convergence  *figure.Layout
	Trace        []queries.Step
	Improvements []queries.Improvement // the records that it set, best first
	Obstacle     string                // to replaying it, if there is one
	Settings     []Setting
	// DefaultsKnown says that the settings include the defaults. They do if this build has the run's version.
	DefaultsKnown bool
}

// Setting is the value of a parameter.
type Setting struct {
	Name    string
	Value   float64
	Default bool
}

// LoadRun reads the page of a run.
func LoadRun(ctx context.Context, s queries.Snapshot, id int64, algorithms catalog.Catalog) (*Run, error) {
	run, err := s.Run(ctx, id)
	if err != nil {
		return nil, err
	}
	p := &Run{Run: run}
	if p.Record, err = s.Record(ctx, run.Instance); err != nil {
		return nil, err
	}
	if p.Trace, err = s.Trace(ctx, run); err != nil {
		return nil, err
	}
	traces, err := history.LoadRunTrace(ctx, s, id)
	if err != nil {
		return nil, err
	}
	stored, err := history.LoadRun(ctx, s, id)
	if err != nil {
		return nil, err
	}
	p.Obstacle = stored.Obstacle(algorithms)
	traces.Instance = run.Instance
	p.describeSettings(stored.Params, algorithms)
	p.Convergence = layOut(withReference(traces.Convergence(), "record today", p.Record.Colors))
	p.Improvements, err = s.Improvements(ctx, queries.History{InstanceID: p.Record.InstanceID, RunID: id})
	return p, err
}

func (p *Run) head() head {
	return head{Template: "run", Title: fmt.Sprintf("Run %d", p.RunID), Section: "runs", API: fmt.Sprintf("api/v1/runs/%d", p.RunID)}
}

func (p *Run) describeSettings(params solver.Params, algorithms catalog.Catalog) {
	for name, value := range params {
		p.Settings = append(p.Settings, Setting{Name: name, Value: value})
	}
	algorithm, err := algorithms.Lookup(p.Algorithm)
	p.DefaultsKnown = err == nil && algorithm.Version == p.SolverVersion && algorithm.Digest() == or(p.Fingerprint, "")
	for _, param := range algorithm.Params {
		if _, set := params[param.Name]; !set && p.DefaultsKnown {
			p.Settings = append(p.Settings, Setting{param.Name, param.Default, true})
		}
	}
	slices.SortFunc(p.Settings, func(a, b Setting) int { return strings.Compare(a.Name, b.Name) })
}

// Phase is a part of a 2SDP run's time.
type Phase struct {
	Name    string
	Seconds *queries.Real
	Share   float64 // of all phases, as a percentage
}

// Phases returns where a 2SDP run spent its time, and nothing for other runs.
func (p *Run) Phases() []Phase {
	phases := []Phase{
		{Name: "Relaxation", Seconds: p.RelaxSeconds},
		{Name: "Sector rounding", Seconds: p.SectorSeconds},
		{Name: "Piercing rounding", Seconds: p.PiercingSeconds},
	}
	var total queries.Real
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
