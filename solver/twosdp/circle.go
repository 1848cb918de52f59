package twosdp

import (
	"math"
	"math/rand/v2"

	"github.com/colorbase/colorbase/graph"
)

// An angle is a fraction of a turn in fixed point. Its arithmetic wraps as the
// circle does, so every comparison is exact and the same on every machine.
type angle = uint32

// fullCircle is one more than the largest angle.
const fullCircle = 1 << 32

func radians(a angle) float64 { return float64(a) * (2 * math.Pi / fullCircle) }

// circle is a solution of the relaxation: an angle for each vertex.
//
// Methods that return a bool give up, returning false, when the pacer says so.
type circle struct {
	graph  *graph.Graph
	pacer  *pacer
	angles []angle
	// beta is at most the smallest angle across an edge, and equal to it after
	// measure. Without edges it is half a turn.
	beta angle
	// ahead holds, after measure, the counterclockwise distance from each vertex
	// to its next neighbor. It means nothing for an isolated vertex.
	ahead []angle
	gaps  gapFinder
}

func newCircle(g *graph.Graph, p *pacer) *circle {
	return &circle{
		graph:  g,
		pacer:  p,
		angles: make([]angle, g.Vertices()),
		ahead:  make([]angle, g.Vertices()),
		gaps:   newGapFinder(g.MaxDegree()),
	}
}

// scatter gives each vertex a random angle.
func (c *circle) scatter(rng *rand.Rand) {
	for v := range c.angles {
		c.angles[v] = rng.Uint32()
	}
	c.beta = 0
}

// lay spaces the classes of a proper coloring evenly around the circle, class i
// at place places[i].
//
// Even spacing leaves many gaps equally wide, so two small offsets decide among
// them: the spacing shrinks by a hair from each place to the next, which draws
// vertices to the early places, and each vertex has a jitter. Together they take
// too little off β to cost a color.
func (c *circle) lay(classes graph.Coloring, places []int32, rng *rand.Rand) {
	k := uint64(max(len(places), 2))
	spacing := fullCircle / k
	slack := spacing / (16 * k)
	jitter := slack / 4
	for v, class := range classes {
		place := uint64(places[class])
		c.angles[v] = angle(place*fullCircle/k + slack*place*(k-place)/k + uint64(rng.Uint32())*jitter>>32)
	}
	c.beta = angle(spacing - slack - jitter)
}

// middle returns the middle of one of some equal sectors.
func middle(sector, sectors uint64) angle { return angle((2*sector + 1) * (fullCircle / 2) / sectors) }

// space puts the classes of a proper coloring at exactly even spaces.
func (c *circle) space(classes graph.Coloring, colors int) {
	for v, class := range classes {
		c.angles[v] = middle(uint64(class), uint64(colors))
	}
	c.beta = 0
}

// shake gives random angles to the vertices of some arc, of random width.
func (c *circle) shake(rng *rand.Rand) {
	from, width := rng.Uint32(), rng.Uint32()
	for v, a := range c.angles {
		if a-from < width {
			c.angles[v] = rng.Uint32()
		}
	}
	c.beta = 0
}

// sweep moves each vertex in turn to the middle of the widest gap between its
// neighbors. That never lowers β, and leaves no two neighbors at one angle.
func (c *circle) sweep() bool {
	for v := range int32(len(c.angles)) {
		neighbors := c.graph.Neighbors(v)
		if len(neighbors) > 0 {
			c.angles[v] = c.gaps.middleOfWidest(c.angles, neighbors, c.beta)
		}
		if !c.pacer.spend(len(neighbors) + 1) {
			return false
		}
	}
	return true
}

// measure brings beta and ahead up to date. Neighbors that share an angle
// cannot be told apart by any rounding, so it first parts them with a sweep.
func (c *circle) measure() bool {
	beta := angle(fullCircle / 2)
	for v := range int32(len(c.angles)) {
		neighbors := c.graph.Neighbors(v)
		c.ahead[v] = nextAhead(c.angles, neighbors, c.angles[v])
		beta = min(beta, c.ahead[v])
		if !c.pacer.spend(len(neighbors) + 1) {
			return false
		}
	}
	c.beta = beta
	return beta > 0 || c.sweep() && c.measure()
}

// nextAhead returns the least counterclockwise distance from an angle to one of
// the vertices, or the largest angle if there are none.
func nextAhead(angles []angle, vertices []int32, from angle) angle {
	least := angle(fullCircle - 1)
	for _, v := range vertices {
		least = min(least, angles[v]-from)
	}
	return least
}
