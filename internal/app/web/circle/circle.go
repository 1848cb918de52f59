// Package circle lays out the dashboard's picture of a coloring. It yields geometry only:
// a template turns that into SVG, and the style sheet gives it its theme.
package circle

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph"
)

// The radii of a circle's parts, in a view box from -200 to 200.
const (
	chordRadius = 134.0
	bandRadius  = 139.0
	stackBase   = 149.0
	stackTop    = 180.0
	labelGap    = 11.0 // beyond the outermost vertex or cut
)

const (
	fullCircle = 2 * math.Pi
	// MostEdges is how many chords can be drawn before they blur.
	MostEdges = 900
	// Beyond this many sectors, a band and a cut for each would hide the picture.
	mostSectors = 720
)

// Circle is a coloring drawn around a circle. Its size is bounded whatever the
// size of the graph.
type Circle struct {
	Relaxed    bool // vertices lie at their 2SDP angles, not sorted by color
	Sectors    []Sector
	Cuts       string    // a path with a radial line wherever the color changes
	SectorCuts string    // likewise for sector rounding, once Cuts are those of piercing
	Chords     []string  // paths of the edges, in batches so that crossings darken
	Edges      int       // how many the chords show
	Vertices   []Vertex  // none if there are too many to draw
	Radius     float64   // of a vertex
	Bars       []Bar     // in place of the vertices of a large relaxation
	Tallest    int       // the vertices in the tallest bar
	Sizes      SizeRange // of the color classes
	reach      float64   // of the outermost vertex
}

// SizeRange holds the sizes of the smallest and the largest color class.
type SizeRange struct{ Smallest, Largest int }

// Sector is the arc between two cuts.
type Sector struct {
	Color    int // from 1, as in a download
	Vertices int
	Paint    string
	Path     string
	Label    *Point // nil where there is no room
}

// Point is a place in the view box.
type Point struct{ X, Y float64 }

// Vertex is a dot in the paint of its color.
type Vertex struct {
	Point
	Paint string
	Note  string
}

// Bar stands for the vertices at about one angle.
type Bar struct{ Paint, Path string }

type vertex struct {
	number, color int32
	angle         float64
}

// New draws a coloring and some of its graph's edges. With an angle for
// each vertex it shows the relaxation and its cuts; otherwise it sets the color
// classes side by side.
func New(coloring graph.Coloring, angles []float32, edges []graph.Edge) *Circle {
	sizes := make([]int, slices.Max(coloring)+1)
	for _, color := range coloring {
		sizes[color]++
	}
	c := &Circle{Edges: len(edges), Sizes: SizeRange{slices.Min(sizes), slices.Max(sizes)}}
	unusable := func(a float32) bool { return math.IsNaN(float64(a)) || math.IsInf(float64(a), 0) }
	c.Relaxed = len(angles) == len(coloring) && !slices.ContainsFunc(angles, unusable)
	ring := make([]vertex, len(coloring))
	for v, color := range coloring {
		ring[v] = vertex{number: int32(v), color: color}
	}
	if c.Relaxed {
		for v, angle := range angles {
			turns := float64(angle) / fullCircle
			ring[v].angle = fullCircle * (turns - math.Floor(turns))
		}
	} else {
		spreadByColor(ring, sizes)
	}
	c.drawChords(ring, edges)
	ring = sortByAngle(ring)
	paints := paintInOrder(ring, len(sizes))
	c.reach = c.drawVertices(ring, paints)
	c.drawSectors(ring, sizes, paints)
	return c
}

// spreadByColor gives each vertex an equal share of the circle, largest class
// first.
func spreadByColor(ring []vertex, sizes []int) {
	colors := make([]int, len(sizes))
	for color := range colors {
		colors[color] = color
	}
	slices.SortStableFunc(colors, func(a, b int) int { return sizes[b] - sizes[a] })
	next, total := make([]int, len(sizes)), 0
	for _, color := range colors {
		next[color] = total
		total += sizes[color]
	}
	for i, v := range ring {
		ring[i].angle = fullCircle * (float64(next[v.color]) + 0.5) / float64(total)
		next[v.color]++
	}
}

// sortByAngle deals the vertices into arcs and sorts each, which for a million of
// them is several times as fast as one sort.
func sortByAngle(ring []vertex) []vertex {
	arcs := len(ring)/8 + 1
	arc := func(v vertex) int { return min(int(v.angle/fullCircle*float64(arcs)), arcs-1) }
	starts := make([]int, arcs+1)
	for _, v := range ring {
		starts[arc(v)]++
	}
	for i := range arcs {
		starts[i+1] += starts[i]
	}
	sorted := make([]vertex, len(ring))
	for _, v := range slices.Backward(ring) {
		starts[arc(v)]--
		sorted[starts[arc(v)]] = v
	}
	for i := range arcs {
		slices.SortFunc(sorted[starts[i]:starts[i+1]], func(a, b vertex) int {
			return cmp.Or(cmp.Compare(a.angle, b.angle), cmp.Compare(a.color, b.color))
		})
	}
	return sorted
}

// paintInOrder steps the hue by the golden angle around the circle, so that
// neighboring sectors differ however many there are.
func paintInOrder(ring []vertex, colors int) []string {
	paints, met := make([]string, colors), 0
	for _, v := range ring {
		if paints[v.color] == "" {
			paints[v.color] = fmt.Sprintf("hsl(%d,62%%,%d%%)", (215+met*1375/10)%360, 48+met%2*10)
			met++
		}
	}
	return paints
}

// at returns the point at an angle, which runs clockwise from the top.
func at(angle, radius float64) Point {
	sin, cos := math.Sincos(angle)
	return Point{X: math.Round(10*radius*sin) / 10, Y: math.Round(-10*radius*cos) / 10}
}

func segment(from, to Point) string { return fmt.Sprintf("M%g %gL%g %g", from.X, from.Y, to.X, to.Y) }

func (c *Circle) drawChords(byNumber []vertex, edges []graph.Edge) {
	batches := make([]strings.Builder, min(len(edges), 12))
	for i, e := range edges {
		batches[i%len(batches)].WriteString(segment(at(byNumber[e.U].angle, chordRadius), at(byNumber[e.V].angle, chordRadius)))
	}
	for i := range batches {
		c.Chords = append(c.Chords, batches[i].String())
	}
}
