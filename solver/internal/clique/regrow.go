package clique

import (
	"cmp"
	"slices"

	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/dense"
)

// regrowth improves the cliques of a dense graph, where a whole neighborhood is too
// large to search. It keeps just enough of a clique that their common neighbors are few,
// and searches those by branch and bound, without one of the members that it let go.
type regrowth struct {
	clique        []int32
	record, tries int // its largest size since the start, and the steps since that
}

const (
	regrowthTries  = 40 // steps without a gain, before it starts again from the walk's clique
	mostCandidates = 280
)

// regrow takes a step, and returns its work.
func (s *Search) regrow(bits []uint64) int64 {
	r, g, rng := &s.regrowth, s.walk.g, s.walk.rng
	r.tries++
	if len(r.clique) < 2 || r.tries > regrowthTries {
		*r = regrowth{clique: slices.Clone(s.walk.clique)}
		return 1
	}
	row := func(v int32) dense.Set { return bits[int(v)*g.Words():][:g.Words()] }
	construct.Shuffle(r.clique, rng)
	common, kept := slices.Clone(row(r.clique[0])), 1
	for ; kept < len(r.clique)-1 && common.Len() > mostCandidates+len(r.clique); kept++ {
		common.Keep(row(r.clique[kept]))
	}
	common.Remove(r.clique[kept])
	if common.Len() > 2*mostCandidates+len(r.clique) {
		r.clique = nil
		return int64(2 * kept * g.Words())
	}
	members := s.members[:0]
	for v := range common.All() {
		members = append(members, member{degree: int32(common.Shared(row(v))), first: v})
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Or(cmp.Compare(b.degree, a.degree), cmp.Compare(a.first, b.first)) })
	s.subgraph.reset(len(members))
	for i, m := range members {
		neighbors, own := row(m.first), s.subgraph.row(i)
		for j, other := range members {
			own[j>>6] |= neighbors[other.first>>6] >> (other.first & 63) & 1 << (j & 63)
		}
	}
	spent := int64(2*kept*g.Words() + len(members)*(len(members)+g.Words()+50))
	found, _ := s.subgraph.search(len(r.clique)-kept-1, spent, 4*spent, s.stop)
	s.members = members
	if found != nil {
		r.clique = r.clique[:kept]
		for _, i := range found {
			r.clique = append(r.clique, members[i].first)
		}
	}
	if len(r.clique) > r.record {
		r.record, r.tries = len(r.clique), 0
	}
	return s.subgraph.work
}
