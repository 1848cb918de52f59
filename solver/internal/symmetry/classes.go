package symmetry

import (
	"github.com/colorbase/colorbase/solver/internal/dense"
)

// lister lists the independent sets that meet each of some cliques, which hold every
// vertex between them. If those cliques need all the colors, each class is such a set.
// It lists either the sets that a group keeps, or those that it moves to disjoint images.
type lister struct {
	cliques  []dense.Set
	steps    []step // by vertex
	allowed  dense.Set
	images   bool     // are listed too
	branches []branch // up to depth, and spare ones after it
	depth    int
}

// step is what follows once a vertex is in a set.
type step struct {
	orbit dense.Set
	joins dense.Set // the vertices that come in with it
	bars  dense.Set // those that no longer can
	meets dense.Set // of the cliques
}

// branch is the choice of the vertex with which a set meets one clique.
type branch struct {
	free, options dense.Set
	unmet         dense.Set // of the cliques
	vertex        int32
}

func newLister(q *quotient, g *dense.Graph, cliques []dense.Set, kept bool) *lister {
	l := &lister{cliques: cliques, allowed: g.None()}
	noCliques := func() dense.Set { return make(dense.Set, (len(cliques)+63)/64) }
	for v := range int32(q.Vertices()) {
		s, members := step{g.None(), g.None(), g.None(), noCliques()}, q.members[q.orbits[v]]
		for _, member := range members {
			s.orbit.Add(member)
			if kept || member == v {
				s.joins.Add(member)
				s.bars.Join(g.Row(member))
			}
		}
		if s.joins.Shared(s.bars) == 0 && (kept || len(members) == len(q.images)) {
			l.allowed.Add(v)
		}
		s.bars.Join(s.orbit)
		for i, clique := range cliques {
			if clique.Shared(s.joins) > 0 {
				s.meets.Add(int32(i))
			}
		}
		l.steps = append(l.steps, s)
	}
	for range len(q.firsts) + 1 {
		l.branches = append(l.branches, branch{free: g.None(), options: g.None(), unmet: noCliques()})
	}
	return l
}

// begin starts the list of the sets within some orbits, with or without their images.
func (l *lister) begin(within dense.Set, images bool) {
	l.depth, l.images = 0, images
	first := &l.branches[0]
	for i := range l.cliques {
		first.unmet.Add(int32(i))
	}
	copy(first.free, l.allowed)
	first.free.Keep(within)
	l.choose(first)
}

// choose branches on the clique that has fewest vertices to offer, and returns how many it has looked at.
func (l *lister) choose(b *branch) (looked int) {
	var tightest dense.Set
	fewest := 0
	for i := range b.unmet.All() {
		if offered := b.free.Shared(l.cliques[i]); tightest == nil || offered < fewest {
			tightest, fewest = l.cliques[i], offered
		}
		looked++
		if fewest <= 1 {
			break
		}
	}
	copy(b.options, b.free)
	b.options.Keep(tightest)
	return looked
}

func (l *lister) ended() bool { return l.depth < 0 }

// advance tries one vertex, and returns its work. If that completes a set, it also returns
// the branches whose vertices make it.
func (l *lister) advance() (set []branch, work int) {
	b := &l.branches[l.depth]
	b.vertex = b.options.First()
	if b.vertex < 0 {
		l.depth--
		return nil, 5
	}
	s, next := l.steps[b.vertex], &l.branches[l.depth+1]
	b.options.Remove(b.vertex)
	next.free.Difference(b.free, s.bars)
	if l.depth == 0 && !l.images { // any later class that touches this orbit would be the image of one with this vertex
		b.free.Difference(b.free, s.orbit)
		b.options.Keep(b.free)
	}
	if !next.unmet.Difference(b.unmet, s.meets) {
		return l.branches[:l.depth+1], 30
	}
	l.depth++
	return nil, 30 + l.choose(next)*(2+2*len(b.free))
}
