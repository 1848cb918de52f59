package figure

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestAxesAreMarkedAtRoundValues(t *testing.T) {
	noon := Moment(time.Date(2030, 3, 4, 12, 0, 0, 0, time.UTC))
	narrow := Room{XLabels: 5, YLabels: 5, Narrow: true}
	for _, c := range []struct {
		room      Room
		scale     Scale
		low, high float64
		want      string
	}{
		{narrow, Count, 1, 1, "0|1|2"},
		{narrow, Count, 83, 131, "100|120"},
		{narrow, Linear, 1, 1.32, "1|1.1|1.2|1.3"},
		{narrow, Share, 0.2, 0.3, "0%|25%|50%|75%|100%"},
		{narrow, Log, 0.003, 20, "0.001|0.01|0.1|1|10"},
		{narrow, Log, 1, 1, "1|10"},
		{narrow, Date, noon, noon, "11:59:59|12:00:00"},
		{narrow, Date, noon, noon + 3*3600, "12:00|13:00|14:00|15:00"},
		{narrow, Date, noon, noon + 3*86400, "5 Mar|6 Mar|7 Mar"},
		{narrow, Date, noon, noon + 365*86400, "Mar 2030|Jul 2030|Nov 2030|Mar 2031"},
		{onPaper, Count, 9, 10, "8|9|10|11"},
		{onPaper, Share, 0, 1, "0|0.2|0.4|0.6|0.8|1"},
		{onPaper, Log, 0.001, 3, "0.001|0.01|0.1|1"},
		{onPaper, Log, 1, 30, "1|2|5|10|20"},
		{onPaper, Date, noon, noon + 3*86400, "2030-03-05|2030-03-06|2030-03-07"},
		{onPaper, Date, noon + 0.5, noon + 0.5, "12:00:00\n2030-03-04"},
	} {
		p := Plot{X: Axis{Scale: c.scale}, Series: []Series{{Points: []Point{{X: c.low}, {X: c.high}}}}}
		var labels []string
		for _, tick := range p.LayOut(c.room).XTicks {
			if tick.Label != "" || c.room.Narrow {
				labels = append(labels, tick.Label)
			}
		}
		if got := strings.Join(labels, "|"); got != c.want {
			t.Errorf("%v to %v: labels %q, want %q", c.low, c.high, got, c.want)
		}
	}
}

func TestLinesGoThroughTheirPoints(t *testing.T) {
	points := []Point{{1, 9}, {1.001, 9}, {2, math.NaN()}, {3, 5}, {5, 5}}
	p := Plot{Y: Axis{Scale: Count}, References: []Reference{{"goal", 1}}, Series: []Series{
		{Name: "steps", Points: points, Steps: true, Band: []Spread{3: {4, 6}, 4: {4, 6}}},
		{Name: "straight", Points: points},
	}}
	marks := []Mark{{Point{0, 10}, "9 at 1"}, {Point{50, 50}, "5 at 3"}, {Point{100, 50}, "5 at 5"}}
	want := []Line{
		{Name: "steps", Corners: []Point{{0, 10}, {50, 10}, {50, 50}, {100, 50}}, Marks: marks[:2], Band: []Point{{50, 40}, {100, 40}, {100, 60}, {50, 60}}},
		{Name: "straight", Corners: []Point{{0, 10}, {50, 50}, {100, 50}}, Marks: marks, Marked: true},
		{Name: "goal", Corners: []Point{{0, 90}, {100, 90}}, Reference: true},
	}
	if diff := cmp.Diff(want, p.LayOut(Room{XLabels: 5, YLabels: 5, Grain: 0.2}).Lines); diff != "" {
		t.Error(diff)
	}
	if empty := (Plot{Series: []Series{{}}}).LayOut(onPaper); empty != nil {
		t.Errorf("no points give %+v", empty)
	}
}
