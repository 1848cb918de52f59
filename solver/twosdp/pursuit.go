package twosdp

import "slices"

// shortestStep is the work below which a lattice's step would be mostly overhead.
const shortestStep = 1 << 12

// A pursuit sets a lattice one aim after another.
type pursuit struct {
	*worker
	shared      *sharedArcs
	manner      manner
	lattice     *lattice
	claimed     bool
	outOfMemory bool

	// These are for fractions.
	from      angle // the β that the aim was set above
	stepsLeft int
	tries     int // aims since the last success
}

// done claims the memory of a lattice when it is first asked, and reports whether that was refused.
func (p *pursuit) done() bool {
	if !p.claimed {
		g := p.circle.graph
		_, colors := p.run.Best()
		arcs := 2 * int64(g.Edges())
		table := min(int64(g.Vertices())*int64(colors+7), max(smallTable, arcs))
		release, err := p.run.Reserve(9*arcs + 12*int64(g.Vertices()) + 8*int64(p.manner.memory) + 4*table)
		p.claimed, p.outOfMemory = true, err != nil
		if err == nil {
			p.releases = append(p.releases, release)
		}
	}
	return p.outOfMemory
}

func (p *pursuit) prepare() bool {
	if p.lattice == nil {
		g := p.circle.graph
		p.shared.once.Do(func() { p.shared.arcs = newArcs(g, p.pacer) })
		p.lattice = &lattice{manner: p.manner, graph: g, arcs: p.shared.arcs, rng: p.rng, pacer: p.pacer, place: make([]int32, g.Vertices())}
	}
	return p.lattice.arcs != nil
}

// advance searches for as long as a sweep would take, and rounds the angles if they meet the aim.
func (p *pursuit) advance() (met, going bool) {
	l := p.lattice
	met, going = l.search(max(shortestStep, len(l.weight)+len(l.place)))
	if !met {
		return false, going
	}
	for v, place := range l.place {
		p.circle.angles[v] = middle(uint64(place), uint64(l.points))
	}
	return true, p.round()
}

// dropColor aims at one color fewer than the run's best, on a point for each. It starts from
// that coloring, with its smallest class scattered over the others.
func (p *pursuit) dropColor() bool {
	return p.iterate(func() bool {
		if !p.prepare() {
			return false
		}
		best, colors := p.run.Best()
		if colors < 3 {
			return true // the run is ending
		}
		if l, last := p.lattice, int32(colors-1); l.points != last {
			sizes := make([]int, colors)
			for _, class := range best {
				sizes[class]++
			}
			smallest := int32(slices.Index(sizes, slices.Min(sizes)))
			for v, class := range best {
				l.place[v] = class
				switch class {
				case smallest:
					l.place[v] = p.rng.Int32N(last)
				case last:
					l.place[v] = smallest
				}
			}
			if !l.start(aim{last, 1}) {
				return false
			}
		}
		_, going := p.advance()
		return going
	})
}

// reaches are those that aims at fractions take in turn. The larger make the smaller steps.
var reaches = []int32{2, 3, 5, 4, 7, 11, 6, 17}

// dropFraction aims at the next fraction of a color below the best 2π/β, from those angles.
// After each round of reaches in vain it tries twice as long.
func (p *pursuit) dropFraction() bool {
	// A coloring is a circle too, and another thread or piercing may have a better one.
	if best, colors := p.run.Best(); uint64(p.widest) < fullCircle/uint64(colors) {
		p.circle.space(best, colors)
		return p.iterate(p.round)
	}
	met := false
	going := p.iterate(func() (going bool) {
		if !p.prepare() || (p.stepsLeft == 0 || p.from != p.widest) && !p.setFraction() {
			return false
		}
		p.stepsLeft--
		met, going = p.advance()
		return going
	})
	if !going || !met {
		return going
	}
	p.tries = 0
	return p.descend(1)
}

func (p *pursuit) setFraction() bool {
	l, reach := p.lattice, reaches[p.tries%len(reaches)]
	// The most points on which that reach is more than the β that there is, and not just by rounding.
	points := max(uint64(reach)*fullCircle/(uint64(p.widest)+4), uint64(2*reach))
	p.from, p.stepsLeft = p.widest, 8<<min(p.tries/len(reaches), 20)
	p.tries++
	twist := p.rng.Uint32()
	for v, a := range p.widestAngles {
		l.place[v] = int32(uint64(a+twist) * points >> 32)
	}
	return l.start(aim{int32(points), reach})
}
