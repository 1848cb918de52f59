package page

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/internal/app/history"
	"github.com/colorbase/colorbase/internal/app/present/figure"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/circle"
	"github.com/colorbase/colorbase/internal/app/web/download"
)

const (
	latestRuns    = 10
	latestRounded = 6
	listedRecords = 10
	namedInProof  = 250
	// countedEdges can be read, to count degrees, within the time for a page.
	countedEdges = 1 << 20
)

// Instance is the page of one graph, under one of its names.
type Instance struct {
	queries.Record
	InstanceQuery
	Citation          *queries.Citation
	Improvements      []queries.Improvement // best first
	Bounds            []queries.Bound       // best first
	Witnesses         []string              // the first of the vertices that the best bound rests on
	Classes           *Classes
	Degrees           *Degrees // nil for a large graph
	Revisions         []queries.Revision
	Efforts           []queries.Effort
	Runs              []queries.Run // the latest
	Rounded           []queries.Run // the latest with both roundings
	Best              *Picture
	Relaxed           *Picture // of the best record from 2SDP, if that has been beaten
	History           *figure.Layout
	Convergence       *figure.Layout // the algorithms from a cold start, if there are several
	ConvergenceEffort history.Effort
}

// InstanceQuery says what the page of an instance shows.
type InstanceQuery struct {
	WithoutGraph  bool   // nothing that tells of its edges
	WithRevisions bool   // the other graphs that its name has stood for, which a static site does not publish
	Search        string // among the labels
}

// LoadInstance reads the page of an instance.
func LoadInstance(ctx context.Context, s queries.Snapshot, r queries.Record, q InstanceQuery) (*Instance, error) {
	p := &Instance{Record: r, InstanceQuery: q}
	var err error
	if p.Tags, err = s.TagsOf(ctx, r); err != nil {
		return nil, err
	}
	if p.Citation, err = s.Citation(ctx, r); err != nil {
		return nil, err
	}
	if p.Improvements, err = s.Improvements(ctx, queries.History{InstanceID: r.InstanceID}); err != nil {
		return nil, err
	}
	for i := range p.Improvements {
		p.Improvements[i].Instance = r.Name
	}
	if p.Bounds, err = s.Bounds(ctx, r); err != nil {
		return nil, err
	}
	if q.WithRevisions {
		if p.Revisions, err = s.Revisions(ctx, r); err != nil {
			return nil, err
		}
	}
	if !q.WithoutGraph {
		if err := p.loadStructure(ctx, s); err != nil {
			return nil, err
		}
	}
	if p.Efforts, err = s.Efforts(ctx, r); err != nil {
		return nil, err
	}
	filter := queries.RunFilter{InstanceIDs: []int64{r.InstanceID}, Notable: true, Window: queries.Window{Limit: latestRuns}}
	if p.Runs, err = s.Runs(ctx, filter); err != nil {
		return nil, err
	}
	filter.Rounded, filter.Limit = true, latestRounded
	p.Rounded, err = s.Runs(ctx, filter)
	if err != nil || len(p.Improvements) == 0 {
		return p, err
	}
	if err := p.loadPictures(ctx, s); err != nil {
		return nil, err
	}
	return p, p.loadPlots(ctx, s)
}

func (p *Instance) loadStructure(ctx context.Context, s queries.Snapshot) (err error) {
	p.Degrees, err = loadDegrees(ctx, s, p.Record)
	if err != nil || len(p.Bounds) == 0 {
		return err
	}
	vertices := p.Bounds[0].ProofVertices
	if len(vertices) > namedInProof && len(vertices) == p.Vertices {
		return nil // a list of the first would say nothing
	}
	p.Witnesses, err = s.LabelsOf(ctx, p.Record, vertices[:min(len(vertices), namedInProof)])
	return err
}

func (p *Instance) loadPictures(ctx context.Context, s queries.Snapshot) (err error) {
	var edges []graph.Edge
	if !p.WithoutGraph {
		if edges, err = s.SomeEdges(ctx, p.Record, circle.MostEdges); err != nil {
			return err
		}
	}
	if p.Best, err = loadPicture(ctx, s, p.Record, p.Improvements[0], edges); err != nil {
		return err
	}
	if p.Classes, err = loadClasses(ctx, s, p.Record, p.Best.coloring, p.Search); err != nil {
		return err
	}
	if i := slices.IndexFunc(p.Improvements, func(i queries.Improvement) bool { return i.Rounding != nil }); i > 0 {
		p.Relaxed, err = loadPicture(ctx, s, p.Record, p.Improvements[i], edges)
	}
	return err
}

func (p *Instance) loadPlots(ctx context.Context, s queries.Snapshot) error {
	overTime, err := history.RecordOverTime(ctx, s, p.InstanceID)
	if err != nil {
		return err
	}
	overTime.Title = "Record of " + p.Name
	p.History = layOut(closeUp(withReference(overTime, "published", p.BestPublishedColors), p.Improvements[0].Colors))
	setups, err := history.Setups(ctx, s, history.ByVersion, []int64{p.InstanceID})
	if err != nil || len(setups) < 2 {
		return err
	}
	choice, err := history.Selection{}.Choose(setups)
	if err != nil || len(choice.Setups) < 2 {
		return err
	}
	traces, err := history.LoadTraces(ctx, s, choice.Setups, p.InstanceID)
	traces.Instance = p.Name
	p.Convergence = layOut(traces.Convergence())
	p.ConvergenceEffort = choice.Setups[0].Effort
	return err
}

func (p *Instance) head() head {
	return head{Template: "instance", Title: p.Name, Section: "records", API: "api/v1/instances/" + Segment(p.Name)}
}

// Density returns the fraction of all pairs that are edges.
func (p *Instance) Density() float64 { return history.Density(p.Vertices, p.Edges) }

// MeanDegree returns the mean number of neighbors.
func (p *Instance) MeanDegree() string { return digits(2*float64(p.Edges)/float64(p.Vertices), 3) }

// Clique returns the largest clique on record, or nil.
func (p *Instance) Clique() []int { return queries.LargestClique(p.Bounds) }

// Offers reports whether the page links to a file.
func (p *Instance) Offers(file download.File) bool {
	switch file {
	case download.Coloring, download.ColoringCSV:
		return p.Classes != nil
	case download.ColoringWorkbook:
		return p.Classes != nil && p.Classes.Labelled && p.Vertices <= download.MostRows
	case download.Clique:
		return !p.WithoutGraph && p.Clique() != nil
	case download.Proof:
		return !p.WithoutGraph && len(p.Bounds) > 0
	case download.Graph:
		return !p.WithoutGraph
	}
	return false
}

// Checks returns the commands that verify the downloads.
func (p *Instance) Checks() (commands []string) {
	for _, file := range []download.File{download.Coloring, download.Proof, download.Clique} {
		if p.Offers(download.Graph) && p.Offers(file) {
			commands = append(commands, "colorbase check "+download.Graph.Name(p.Name, 0)+" "+file.Name(p.Name, or(p.Colors, 0)))
		}
	}
	return commands
}

// Reason says why the best bound holds.
func (p *Instance) Reason() string {
	best := p.Bounds[0]
	reason := bound.Reason(bound.Kind(best.Certificate), best.LowerBound, len(best.ProofVertices))
	if p.WithoutGraph {
		return strings.Replace(reason, fmt.Sprint("these ", len(best.ProofVertices)), fmt.Sprint(len(best.ProofVertices), " vertices"), 1)
	}
	return reason
}

// Unnamed returns how many more vertices than the witnesses the best bound rests on.
func (p *Instance) Unnamed() int { return len(p.Bounds[0].ProofVertices) - len(p.Witnesses) }

// TotalRuns returns the number of runs on the instance.
func (p *Instance) TotalRuns() int {
	total := 0
	for _, effort := range p.Efforts {
		total += effort.Runs
	}
	return total
}

// Recent returns the improvements to list at once.
func (p *Instance) Recent() []queries.Improvement {
	return p.Improvements[:min(len(p.Improvements), listedRecords)]
}

// Earlier returns the improvements to list on request.
func (p *Instance) Earlier() []queries.Improvement { return p.Improvements[len(p.Recent()):] }

// MostRounded returns the most colors that a rounding in Rounded used.
func (p *Instance) MostRounded() int {
	most := 0
	for _, run := range p.Rounded {
		most = max(most, *run.SectorColors, *run.PiercingColors)
	}
	return most
}

// Degrees sums up how many neighbors the vertices have.
type Degrees struct{ Least, Median, Most, Isolated int }

func loadDegrees(ctx context.Context, s queries.Snapshot, r queries.Record) (*Degrees, error) {
	if max(r.Edges, r.Vertices) > countedEdges {
		return nil, nil
	}
	sorted, err := s.Degrees(ctx, r)
	if err != nil {
		return nil, err
	}
	isolated, _ := slices.BinarySearch(sorted, 1)
	return &Degrees{int(sorted[0]), int(sorted[(len(sorted)-1)/2]), int(sorted[len(sorted)-1]), isolated}, nil
}
