package descent

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

// Weights and temperatures are in units of which an average vertex weighs meanWeight.
const (
	meanWeight       = 256
	coldest, hottest = 0.04 * meanWeight, 0.5 * meanWeight
	// A descent has some rounds, which begin ever colder, from above the heat at which the
	// descents before it did best to below that. Each cools by a share, in equal steps.
	rounds, above, below  = 20, 1.1, 0.94
	coolingSteps, cooling = 16, 0.1
	// A step has this many trials for each vertex, at first and at most.
	fewestTrials, mostTrials = 16, 1 << 14
	// trialsPerIteration bounds an iteration in which no move is accepted.
	trialsPerIteration = 64
	// Every so many trials, a short Kempe chain swaps its colors. Without that a
	// colored vertex moves only when it is evicted.
	trialsPerChain, longestChain = 256, 6
)

// anneal keeps a proper partial coloring, whose cost is the weight of the uncolored.
// A trial offers a random one of them a random color, at the price of uncoloring its
// neighbors of that color.
type anneal struct {
	aim
	random    *rand.PCG
	weights   []int32
	colors    graph.Coloring
	uncolored []int32
	loads     []int32 // at color·n + v, the weight of v's neighbors of that color

	cost      int
	chain     []int32
	unchained int // trials since the last chain

	heat         float64  // at which descents have done best
	odds         []uint32 // of accepting each rise in cost, out of 2³²
	round, step  int
	trials, left int64 // of a step
	// least is the best of the round's second half, and elite the one that it began from.
	least, elite individual
	eliteHeat    float64 // of the round that found it
	completed    bool    // a descent
}

// Anneal returns simulated annealing in Morgenstern's impasse neighborhood. A vertex
// weighs about its degree, so those that stay uncolored are the easiest to place.
// Each round reheats the best coloring of the rounds before.
// An iteration is a move, a start, or some trials that were all refused.
func Anneal(env Env) Search {
	n := env.Graph.Vertices()
	s := &anneal{
		aim: aim{Env: env}, random: rand.NewPCG(env.Rand.Uint64(), env.Rand.Uint64()),
		weights: make([]int32, n), heat: 0.2 * meanWeight, trials: fewestTrials * int64(n),
	}
	// Roots are exact on every machine, where math.Pow is not.
	raised := func(v int) float64 {
		degree := float64(len(env.Graph.Rows[v]))
		return float64(degree * math.Sqrt(math.Sqrt(math.Sqrt(degree))))
	}
	total := 1.0
	for v := range n {
		total += raised(v)
	}
	for v := range n {
		s.weights[v] = int32(min(max(1, meanWeight*float64(n)*raised(v)/total), 64*meanWeight))
	}
	return s
}

func (s *anneal) Run(best Incumbent, m *meter.Meter) graph.Coloring {
	if s.beginSlice(best) {
		if !s.beginRound(s.squeeze(best.Coloring, s.k)) {
			return nil
		}
		s.round, s.elite, s.eliteHeat = rounds/2, individual{Cost: math.MaxInt}, s.heat
		m.Count(s.Graph.Pass())
	}
	for len(s.uncolored) > 0 {
		s.note(len(s.uncolored))
		switch {
		case !m.Open():
			return nil
		case s.left > 0:
			m.Count(s.try())
		case s.step < coolingSteps:
			s.cool()
		case s.endRound():
			m.Count(s.Graph.Pass())
		default:
			return nil
		}
		if s.step > coolingSteps/2 && s.cost < s.least.Cost {
			s.least = individual{append(s.least.Coloring[:0], s.colors...), s.cost}
		}
	}
	return s.colors.Canonical()
}

func (s *anneal) row(color int32) []int32 {
	return s.loads[int(color)*len(s.colors):][:len(s.colors)]
}

// beginRound reports false if it was stopped.
func (s *anneal) beginRound(start graph.Coloring) bool {
	s.colors, s.cost, s.uncolored = start, 0, s.uncolored[:0]
	s.loads = slices.Grow(s.loads[:0], s.k*len(start))[:s.k*len(start)]
	clear(s.loads)
	for v, color := range start {
		switch {
		case s.Stop.At(v):
			return false
		case color < 0:
			s.uncolored = append(s.uncolored, int32(v))
			s.cost += int(s.weights[v])
		default:
			s.press(int32(v), s.row(color), s.weights[v])
		}
	}
	s.step, s.left, s.least = 0, 0, individual{Cost: math.MaxInt}
	return true
}

// endRound begins the next, and reports false if it was stopped. Each descent starts from
// nothing, and is twice as long as the last.
func (s *anneal) endRound() bool {
	if s.least.Cost < s.elite.Cost {
		s.elite, s.eliteHeat = s.least, s.roundHeat()
	}
	s.round++
	if s.round < rounds {
		return s.beginRound(slices.Clone(s.elite.Coloring))
	}
	s.heat = min(max((s.heat+s.eliteHeat)/2, coldest), hottest)
	s.round, s.elite, s.completed = 0, individual{Cost: math.MaxInt}, true
	s.trials = min(2*s.trials, mostTrials*int64(len(s.colors)))
	return s.beginRound(construct.Blank(len(s.colors)))
}

func (s *anneal) roundHeat() float64 {
	return float64(s.heat * (above - float64((above-below)*float64(s.round))/rounds))
}

func (s *anneal) cool() {
	decay := 1 - 1/float64(s.roundHeat()*(1-float64(cooling*float64(s.step))/coolingSteps))
	s.odds = s.odds[:0]
	s.left = s.trials
	s.step++
	for odds := float64(math.MaxUint32); odds >= 1; odds *= decay {
		s.odds = append(s.odds, uint32(odds))
	}
}

// try makes trials until one is accepted, and returns its work.
func (s *anneal) try() (work int64) {
	n := len(s.colors)
	if s.unchained >= trialsPerChain {
		s.unchained, work = 0, s.swapChain()
	}
	for range trialsPerIteration {
		s.left--
		s.unchained++
		work += 4
		draw := s.random.Uint64()
		at, color := int(draw>>32*uint64(len(s.uncolored))>>32), int(uint64(uint32(draw))*uint64(s.k)>>32)
		v := s.uncolored[at]
		if rise := int(s.loads[color*n+int(v)] - s.weights[v]); rise <= 0 || rise < len(s.odds) && uint32(s.random.Uint64()) < s.odds[rise] {
			s.cost += rise
			return work + s.move(at, int32(color))
		}
	}
	return work
}

func (s *anneal) move(at int, color int32) (work int64) {
	v, last, row := s.uncolored[at], len(s.uncolored)-1, s.row(color)
	s.uncolored[at], s.uncolored = s.uncolored[last], s.uncolored[:last]
	arcs := 2 * len(s.Graph.Rows[v])
	for _, u := range s.Graph.Rows[v] {
		if s.colors[u] != color {
			continue
		}
		s.colors[u] = -1
		s.uncolored = append(s.uncolored, u)
		s.press(u, row, -s.weights[u])
		arcs += len(s.Graph.Rows[u])
		if row[v] == 0 {
			break
		}
	}
	s.colors[v] = color
	s.press(v, row, s.weights[v])
	return int64(arcs) * s.Graph.ArcCost() * 2 / 3
}

// swapChain swaps the colors of a random Kempe chain, if it is short.
func (s *anneal) swapChain() (work int64) {
	first, color := s.Rand.Int32N(int32(len(s.colors))), s.Rand.Int32N(int32(s.k))
	if s.colors[first] < 0 || s.colors[first] == color {
		return 0
	}
	both := s.colors[first] + color
	s.chain = append(s.chain[:0], first)
	for i := 0; i < len(s.chain); i++ {
		v := s.chain[i]
		other := both - s.colors[v]
		work += int64(len(s.Graph.Rows[v]))
		for _, u := range s.Graph.Rows[v] {
			if s.colors[u] == other && !slices.Contains(s.chain, u) {
				s.chain = append(s.chain, u)
				if len(s.chain) > longestChain {
					return work
				}
			}
		}
	}
	for _, v := range s.chain {
		s.press(v, s.row(s.colors[v]), -s.weights[v])
		s.colors[v] = both - s.colors[v]
		s.press(v, s.row(s.colors[v]), s.weights[v])
	}
	return 3 * work
}

// press adds a weight to the loads of a vertex's neighbors.
func (s *anneal) press(v int32, row []int32, weight int32) {
	for _, u := range s.Graph.Rows[v] {
		row[u] += weight
	}
}
