package recolor

import (
	"slices"

	"github.com/colorbase/colorbase/graph"
)

// proof is a complete search for a coloring within some number of moves. A vertex
// is undecided at its old color, waiting without one, or fixed.
type proof struct {
	*problem
	color   graph.Coloring
	fixed   []bool
	waiting []int32
	used    int32 // the colors from here on are unused, and so all alike
	matched []int // the value of steps at which a vertex was last matched
	steps   int
	stop    func() bool
	limited bool // the limit on moves has cut the search somewhere
}

// prove raises minMoves as far as the given number of steps allows.
func (p *problem) prove(steps int, stop func() bool) {
	s := &proof{problem: p, color: slices.Clone(p.old), fixed: make([]bool, len(p.old)), matched: make([]int, len(p.old)), steps: steps, stop: stop}
	for v, color := range p.old {
		s.used = max(s.used, color+1)
		if color == NoColor {
			s.waiting = append(s.waiting, int32(v))
		}
	}
	for ; p.minMoves < p.moves; p.minMoves++ {
		s.limited = false
		if s.extend(p.minMoves) {
			p.settled = p.moves <= p.minMoves
			return
		} else if !s.limited {
			break
		}
	}
	p.settled = true
}

// extend tries each way to complete the coloring with at most spare more moves. It reports
// whether the search is to end, because it has found a coloring or has run out of time.
func (s *proof) extend(spare int) bool {
	s.steps--
	if s.steps <= 0 || s.stop() {
		return true
	}
	clash, disjoint := s.openClashes()
	switch {
	case disjoint > spare:
		s.limited = true
		return false
	case len(s.waiting) > 0:
		return s.colorWaiting(spare)
	case disjoint == 0:
		s.offer(s.color)
		return true
	}
	// One end of the clash either stays, or does not.
	v := clash.U
	if s.fix(v, s.old[v], spare) {
		return true
	}
	s.color[v] = NoColor
	s.waiting = append(s.waiting, v)
	end := s.extend(spare - 1)
	s.color[v] = s.old[v]
	s.waiting = s.waiting[:0]
	return end
}

// openClashes returns one clash, and a number of them that share no vertex, each
// of which costs a move.
func (s *proof) openClashes() (clash graph.Edge, disjoint int) {
	for _, e := range s.clashes {
		if s.color[e.U] == s.old[e.U] && s.color[e.V] == s.old[e.V] && s.matched[e.U] != s.steps && s.matched[e.V] != s.steps {
			s.matched[e.U], s.matched[e.V] = s.steps, s.steps
			clash = e
			disjoint++
		}
	}
	return clash, disjoint
}

// colorWaiting branches on the waiting vertex with the fewest choices.
func (s *proof) colorWaiting(spare int) bool {
	last := len(s.waiting) - 1
	at, choices := last, s.choices(s.waiting[last], spare)
	for i := max(0, last-mostCompared); i < last && len(choices) > 1; i++ {
		if others := s.choices(s.waiting[i], spare); len(others) < len(choices) {
			at, choices = i, others
		}
	}
	v := s.waiting[at]
	s.waiting = slices.Delete(s.waiting, at, at+1)
	end := slices.ContainsFunc(choices, func(color int32) bool { return s.fix(v, color, spare) })
	s.waiting = slices.Insert(s.waiting, at, v)
	return end
}

// choices returns the colors that v can afford, those that evict least first.
func (s *proof) choices(v int32, spare int) (colors []int32) {
	const barred = -1
	evicted := make([]int, min(s.used+1, s.k))
	for _, u := range s.g.Neighbors(v) {
		if color := s.color[u]; s.fixed[u] {
			evicted[color] = barred
		} else if color != NoColor && evicted[color] != barred {
			evicted[color]++
		}
	}
	for color, n := range evicted {
		switch {
		case n == barred || int32(color) == s.old[v]:
		case n > spare:
			s.limited = true
		default:
			colors = append(colors, int32(color))
		}
	}
	slices.SortStableFunc(colors, func(a, b int32) int { return evicted[a] - evicted[b] })
	return colors
}

// fix extends the search with v in a color that no fixed neighbor has.
func (s *proof) fix(v, color int32, spare int) bool {
	was, used, before := s.color[v], s.used, len(s.waiting)
	s.color[v] = color
	s.fixed[v] = true
	s.used = max(used, color+1)
	for _, u := range s.g.Neighbors(v) {
		if s.color[u] == color {
			s.color[u] = NoColor
			s.waiting = append(s.waiting, u)
		}
	}
	end := s.extend(spare - (len(s.waiting) - before))
	for _, u := range s.waiting[before:] {
		s.color[u] = color
	}
	s.color[v], s.fixed[v] = was, false
	s.used = used
	s.waiting = s.waiting[:before]
	return end
}
