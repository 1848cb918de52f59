package tabu

import (
	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/adjacency"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// partialCol has a tenure that reacts to the search: a period in which the cost
// has hardly moved means that it is caught, and raises the tenure; any other
// lowers it.
type partialCol struct {
	board
	extra           int // added to the dynamic tenure
	remaining       int // moves left in the period
	lowest, highest int // the range of the cost in the period
}

// NewPartialCol returns a search among the proper partial colorings of g, whose
// cost is the number of uncolored vertices. Its Load takes one such.
func NewPartialCol(g *adjacency.Graph, seed uint64) Search {
	p := new(partialCol)
	p.init(g, seed, fastestKernel())
	return p
}

// Load implements [Search].
func (p *partialCol) Load(start graph.Coloring, k int, stop meter.Stop) bool {
	if !p.load(start, k, stop) {
		return false
	}
	p.extra = 0
	p.beginPeriod()
	return true
}

// Run implements [Search].
func (p *partialCol) Run(m *meter.Meter, moves int64) int64 {
	work := p.moveWork()
	p.low = p.cost
	var made int64
	for ; made < moves && p.cost > 0 && m.Open(); made++ {
		m.Count(work + p.listWork())
		p.now++
		draw := p.draw()
		// A move colors one vertex and uncolors as many as its score.
		if next, ok := p.table.pick(p.bestCost-p.cost+1, uint32(draw)); ok {
			p.table.place(next.vertex, next.color, min(p.tenure(uint32(draw>>32))+p.extra, p.longestTenure()))
			p.settle(next.score - 1)
		}
		p.lowest, p.highest = min(p.lowest, p.cost), max(p.highest, p.cost)
		p.remaining--
		if p.remaining == 0 {
			p.react()
		}
	}
	return made
}

func (p *partialCol) react() {
	if p.highest-p.lowest <= p.between(1, 2) {
		p.extra = min(p.extra+p.between(5, 30), p.longestTenure())
	} else {
		p.extra = max(p.extra-1, 0)
	}
	p.beginPeriod()
}

func (p *partialCol) beginPeriod() {
	p.remaining = p.between(500, 5000)
	p.lowest, p.highest = p.cost, p.cost
}

func (p *partialCol) between(low, high int) int { return low + int(p.draw()%uint64(high-low+1)) }
