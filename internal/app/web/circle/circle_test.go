package circle

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/colorbase/colorbase/graph"
)

func TestCutsLieWhereTheColorChanges(t *testing.T) {
	// The first color spans the top of the circle, where the angles wrap.
	angles := []float32{-math.Pi / 4, math.Pi / 4, 3 * math.Pi / 4, 5 * math.Pi / 4}
	c := New(graph.Coloring{0, 0, 1, 1}, angles, []graph.Edge{{U: 0, V: 2}})
	if want := "M128 0L155.2 0M-128 0L-155.2 0"; strings.ReplaceAll(c.Cuts, "-0", "0") != want || len(c.Sectors) != 2 {
		t.Errorf("%d sectors with the cuts %s, want 2 with %s", len(c.Sectors), c.Cuts, want)
	}
	if diff := cmp.Diff([]string{"M-94.8 -94.8L94.8 94.8"}, c.Chords); diff != "" {
		t.Error(diff)
	}
	for _, unusable := range [][]float32{nil, angles[:3], {0, 1, 2, float32(math.Inf(1))}} {
		if c := New(graph.Coloring{0, 1, 0, 1}, unusable, nil); c.Relaxed || c.Cuts != "" || len(c.Sectors) != 2 || len(c.Vertices) != 4 {
			t.Errorf("with the angles %v: %+v", unusable, c)
		}
	}
}

func relaxation(vertices, colors int) (graph.Coloring, []float32) {
	random := rand.New(rand.NewPCG(1, 2))
	coloring, angles := make(graph.Coloring, vertices), make([]float32, vertices)
	for v := range coloring {
		place := random.Float64()
		coloring[v], angles[v] = int32(place*float64(colors)), float32(place*fullCircle)
	}
	return coloring, angles
}

func TestACircleStaysSmallWhateverTheGraph(t *testing.T) {
	for _, size := range [][2]int{{1, 1}, {50_000, 3}, {50_000, 50_000}} {
		coloring, angles := relaxation(size[0], size[1])
		for _, angles := range [][]float32{angles, nil} {
			c := New(coloring, angles, nil)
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
		New(coloring, angles, nil)
	}
}
