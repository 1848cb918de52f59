package descent

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/colorbase/colorbase/graph"
)

// Memory is what a search has learned of a graph. It is stored, so a search takes from
// one only what fits.
type Memory struct {
	Moves                  int64   // for each child, start, probe or step; or all so far
	Heat                   float64 // the temperature of an annealing
	Weights, VertexWeights sparse  // of the arcs, and of the vertices
	Population             population
	Extraction             Extraction
}

// Extraction is how far a round of extracting independent sets has come.
type Extraction struct {
	Effort, Left int64          // the work of the round's stages, and what is left of its coloring (negative: of its expansion)
	Sets         graph.Coloring // those so far, or once the stages are over a whole coloring
	Fixed        int            // the classes of a whole coloring that are not searched, which come first
}

// Weighs reports whether it has weights, which take much room.
func (m Memory) Weighs() bool { return len(m.Weights.Weights)+len(m.VertexWeights.Weights) > 0 }

// Keeper is a search that can go on from what another of its kind has learned.
type Keeper interface {
	Keep() Memory
	// Recall is called before the first Run.
	Recall(Memory)
}

// Pool is the memories of several searches of one kind.
type Pool []Memory

// With adds the memory of a search, if it has one.
func (p Pool) With(s Search) Pool {
	if keeper, ok := s.(Keeper); ok {
		return append(p, keeper.Keep())
	}
	return p
}

// Best returns up to most of them: the populations that have come furthest, and
// otherwise the first. In an extraction the population tells nothing of that.
func (p Pool) Best(most int) Pool {
	if len(p) > 0 && p[0].Extraction.Effort != 0 {
		return p[:min(most, len(p))]
	}
	slices.SortStableFunc(p, func(a, b Memory) int {
		return cmp.Or(cmp.Compare(cmp.Or(a.Population.Colors, math.MaxInt), cmp.Or(b.Population.Colors, math.MaxInt)),
			cmp.Compare(a.Population.Record, b.Population.Record))
	})
	return p[:min(most, len(p))]
}

// Teach hands the first memory to a new search, and returns the rest.
func (p Pool) Teach(s Search) Pool {
	keeper, ok := s.(Keeper)
	if !ok || len(p) == 0 {
		return nil
	}
	keeper.Recall(p[0])
	return p[1:]
}

// moves returns the remembered number within what a search could have come to.
func (m Memory) moves(least int64) int64 { return min(max(m.Moves, least), 1<<40) }

// sparse holds the largest of many weights.
type sparse struct {
	Skips   []uint32 // the places before each that are left out
	Weights []uint32
}

// mostWeights pack into a few hundred kilobytes.
const mostWeights = 1 << 17

func heaviest(count int, weight func(int) uint32) (s sparse) {
	var atLeast [33]int // by bit length
	for i := range count {
		atLeast[bits.Len32(weight(i))]++
	}
	length := len(atLeast)
	for kept := 0; length > 1 && kept+atLeast[length-1] <= mostWeights; length-- {
		kept += atLeast[length-1]
	}
	for i, next := 0, 0; i < count; i++ {
		if w := weight(i); bits.Len32(w) >= length {
			s.Skips = append(s.Skips, uint32(i-next))
			s.Weights = append(s.Weights, w)
			next = i + 1
		}
	}
	return s
}

func (s sparse) restore(count int, set func(int, uint32)) {
	at := -1
	for i := range min(len(s.Skips), len(s.Weights)) {
		at += 1 + int(s.Skips[i])
		if at < count {
			set(at, s.Weights[i])
		}
	}
}

// Keep implements [Keeper].
func (s *weighting) Keep() Memory {
	if s.starts != nil {
		return Memory{Weights: heaviest(len(s.arcs), func(i int) uint32 { return s.arcs[i] })}
	}
	return Memory{VertexWeights: heaviest(len(s.vertices), func(v int) uint32 { return s.vertices[v].weight - 1 })}
}

// Recall implements [Keeper].
func (s *weighting) Recall(m Memory) {
	if s.starts != nil {
		m.Weights.restore(len(s.arcs), func(i int, weight uint32) { s.arcs[i] = weight })
	} else {
		m.VertexWeights.restore(len(s.vertices), func(v int, weight uint32) { s.vertices[v].weight = heavier(weight) })
	}
}

// Keep implements [Keeper].
func (s *conflict) Keep() Memory {
	return Memory{Moves: s.moves, Weights: heaviest(len(s.extras), func(i int) uint32 { return uint32(s.extras[i]) })}
}

// Recall implements [Keeper].
func (s *conflict) Recall(m Memory) {
	s.moves = m.moves(0)
	shift := 0
	if slices.ContainsFunc(m.Weights.Weights, func(weight uint32) bool { return weight >= heaviestEdge/2 }) {
		shift = 4 // at their limit they would tell no edge from another
	}
	m.Weights.restore(len(s.extras), func(i int, weight uint32) { s.extras[i] = int32(min(weight, heaviestEdge) >> shift) })
}

// Keep implements [Keeper].
func (s *restarting) Keep() Memory { return Memory{Moves: s.tryMoves} }

// Recall implements [Keeper]. It doubles the moves of a try, which the first Run halves.
func (s *restarting) Recall(m Memory) { s.tryMoves = 2 * m.moves(0) }

// Keep implements [Keeper]. It takes back the quarter that the last probe added.
func (s *scout) Keep() Memory { return Memory{Moves: fitting(s.moves-s.moves/5, s.completed)} }

// fitting halves the length of a probe, child or step if the run was too short to complete
// a probe, generation or descent. A short length stays: the search then had too few slices.
func fitting(moves int64, completed bool) int64 {
	if completed || moves < 1<<18 {
		return moves
	}
	return moves / 2
}

// Recall implements [Keeper].
func (s *scout) Recall(m Memory) { s.moves, s.probes = m.moves(s.moves), s.Rand.IntN(1<<10) }

// Keep implements [Keeper]. The generation under way is lost.
func (s *head) Keep() Memory {
	if s.Generation == 0 {
		return Memory{Moves: fitting(s.depth, s.completed)}
	}
	return Memory{Moves: fitting(s.depth, s.completed), Population: s.population}
}

// Recall implements [Keeper].
func (s *head) Recall(m Memory) {
	if s.adaptive {
		s.depth = m.moves(s.depth / 4)
	}
	p := m.Population
	fits := func(i individual) bool {
		return len(i.Coloring) == s.Graph.Vertices() && slices.Min(i.Coloring) >= 0 && int(slices.Max(i.Coloring)) < p.Colors
	}
	if p.Generation > 0 && fits(p.Parents[0]) && fits(p.Parents[1]) &&
		(p.Elite.Coloring == nil || fits(p.Elite)) && (p.OldElite.Coloring == nil || fits(p.OldElite)) {
		s.population = p
	}
}

// Keep implements [Keeper].
func (s *anneal) Keep() Memory { return Memory{Moves: fitting(s.trials, s.completed), Heat: s.heat} }

// Recall implements [Keeper].
func (s *anneal) Recall(m Memory) {
	s.trials = m.moves(s.trials)
	if m.Heat >= coldest && m.Heat <= hottest {
		s.heat = m.Heat
	}
}
