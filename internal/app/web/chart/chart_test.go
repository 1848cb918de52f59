package chart

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/app/present/figure"
)

func TestAxesAreMarkedAtRoundValues(t *testing.T) {
	noon := figure.Moment(time.Date(2030, 3, 4, 12, 0, 0, 0, time.UTC))
	for _, c := range []struct {
		scale     figure.Scale
		low, high float64
		want      string
	}{
		{figure.Count, 1, 1, "0|1|2"},
		{figure.Count, 83, 131, "100|120"},
		{figure.Linear, 1, 1.32, "1|1.1|1.2|1.3"},
		{figure.Share, 0.2, 0.3, "0%|25%|50%|75%|100%"},
		{figure.Log, 0.003, 20, "0.001|0.01|0.1|1|10"},
		{figure.Log, 1, 1, "1|10"},
		{figure.Date, noon, noon, "11:59:59|12:00:00"},
		{figure.Date, noon, noon + 3*3600, "12:00|13:00|14:00|15:00"},
		{figure.Date, noon, noon + 3*86400, "5 Mar|6 Mar|7 Mar"},
		{figure.Date, noon, noon + 365*86400, "Mar 2030|Jul 2030|Nov 2030|Mar 2031"},
	} {
		a := newAxis(c.scale, valueRange{c.low, c.high}, mostMarks)
		var labels []string
		for _, mark := range a.marks {
			labels = append(labels, mark.Brief)
		}
		if got := strings.Join(labels, "|"); got != c.want {
			t.Errorf("%v to %v: marks %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

func TestAPlotStepsThroughItsPoints(t *testing.T) {
	points := []figure.Point{{X: 1, Y: 9}, {X: 2, Y: math.NaN()}, {X: 3, Y: 5}, {X: 5, Y: 5}}
	got := NewPlot(figure.Plot{Y: figure.Axis{Scale: figure.Count}, Series: []figure.Series{{Name: "run", Points: points}}}, Level{"goal", 1})
	want := []Line{
		{"run", "series-0", "M0 10H50V50H100V50", []Dot{{0, 10, "9 at 1"}, {50, 50, "5 at 3"}}, ""},
		{"goal", "level", "M0 90H100", nil, ""},
	}
	if diff := cmp.Diff(want, got.Lines); diff != "" {
		t.Error(diff)
	}
	if empty := NewPlot(figure.Plot{Series: []figure.Series{{}}}); empty != nil {
		t.Errorf("no points give %+v", empty)
	}
}

func TestCutsLieWhereTheColorChanges(t *testing.T) {
	// The first color spans the top of the circle, where the angles wrap.
	angles := []float32{-math.Pi / 4, math.Pi / 4, 3 * math.Pi / 4, 5 * math.Pi / 4}
	c := NewCircle(graph.Coloring{0, 0, 1, 1}, angles, []graph.Edge{{U: 0, V: 2}})
	if want := "M128 0L155.2 0M-128 0L-155.2 0"; strings.ReplaceAll(c.Cuts, "-0", "0") != want || len(c.Sectors) != 2 {
		t.Errorf("%d sectors with the cuts %s, want 2 with %s", len(c.Sectors), c.Cuts, want)
	}
	if diff := cmp.Diff([]string{"M-94.8 -94.8L94.8 94.8"}, c.Chords); diff != "" {
		t.Error(diff)
	}
	for _, unusable := range [][]float32{nil, angles[:3], {0, 1, 2, float32(math.Inf(1))}} {
		if c := NewCircle(graph.Coloring{0, 1, 0, 1}, unusable, nil); c.Relaxed || c.Cuts != "" || len(c.Sectors) != 2 || len(c.Vertices) != 4 {
			t.Errorf("with the angles %v: %+v", unusable, c)
		}
	}
}

func relaxation(vertices, colors int) (graph.Coloring, []float32) {
	random := rand.New(rand.NewPCG(1, 2))
	coloring, angles := make(graph.Coloring, vertices), make([]float32, vertices)
	for v := range coloring {
		place := random.Float64()
		coloring[v], angles[v] = int32(place*float64(colors)), float32(place*turn)
	}
	return coloring, angles
}

func TestACircleStaysSmallWhateverTheGraph(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {50_000, 3}, {50_000, 50_000}} {
		coloring, angles := relaxation(size[0], size[1])
		for _, angles := range [][]float32{angles, nil} {
			c := NewCircle(coloring, angles, nil)
			if drawn := fmt.Sprint(*c); len(drawn) > 150_000 || len(c.Sectors) == 0 || strings.Contains(drawn, "NaN") {
				t.Errorf("%v: %d sectors in %d bytes", size, len(c.Sectors), len(drawn))
			}
			if size[1] == 3 && len(c.Sectors) != 3 {
				t.Errorf("%v: %d sectors", size, len(c.Sectors))
			}
			if c.Relaxed && (size[0] > 1) != (len(c.Bars) > 0) {
				t.Errorf("%v: %d bars and %d dots", size, len(c.Bars), len(c.Vertices))
			}
		}
	}
}

func BenchmarkCircleOfAMillion(b *testing.B) {
	coloring, angles := relaxation(1_000_000, 20)
	for b.Loop() {
		NewCircle(coloring, angles, nil)
	}
}

func TestACloseUpShowsAStepOfOneColor(t *testing.T) {
	p := NewCloseUp(figure.Plot{Y: figure.Axis{Scale: figure.Count}, Series: []figure.Series{
		{Name: "best", Points: []figure.Point{{X: 1, Y: 115}, {X: 2, Y: 89}, {X: 3, Y: 84}, {X: 4, Y: 83}}},
		{Name: "bound", Points: []figure.Point{{X: 1, Y: 15}, {X: 4, Y: 42}}},
	}}, 83, Level{"published", 79})
	if len(p.YTicks) != 13 || p.YTicks[0].Label != "78" || len(p.Lines) != 2 || p.Note != "Off the chart: best from 115, bound 42." {
		t.Errorf("ticks %v, %d lines, and the note %q", p.YTicks, len(p.Lines), p.Note)
	}
}
