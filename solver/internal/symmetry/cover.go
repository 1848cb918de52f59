package symmetry

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/dense"
	"github.com/colorbase/colorbase/solver/internal/meter"
)

const (
	coverOrbits = 128
	mostCliques = 256
	mostTiles   = 1 << 20
	mostCovers  = 4 // at a time
	// coverBytes allows for the tiles, the growth of their list, and the shorter lists made from it.
	coverBytes = 3 * mostTiles * coverOrbits / 8
)

// tile is the orbits that a class and its images take up.
type tile [coverOrbits / 64]uint64

// cover looks for a coloring in which some cliques, which hold every vertex between them,
// have all the colors. As Vasquez did for queens, it lists the possible classes and then
// covers the graph with them, each class along with its images.
type cover struct {
	*quotient
	group   group
	every   dense.Set
	listers [2]*lister
	listed  int     // of the listers, those that have ended
	levels  []level // up to depth, and spare ones after it
	depth   int
}

// level is the choice of the tile that covers one orbit.
type level struct {
	tiles   []tile // those that fit beside the choices before
	covered tile
	options []option // the last is the present one
}

type option struct {
	tile
	rarity float64
}

// newCover returns nil if it does not suit the graph.
func newCover(q *quotient, h group, cliques [][]int32, pace *meter.Pace) *cover {
	if len(q.firsts) > coverOrbits || len(cliques) > mostCliques {
		return nil
	}
	g := dense.Induce(q.Rows, construct.Ascending(q.Vertices()), pace)
	if g == nil {
		return nil
	}
	sets, held := make([]dense.Set, len(cliques)), g.None()
	for i, clique := range cliques {
		sets[i] = g.None()
		for _, v := range clique {
			sets[i].Add(v)
		}
		held.Join(sets[i])
	}
	if held.Len() < q.Vertices() || !pace.Spend(2*q.Vertices()*len(cliques)*g.Words) {
		return nil
	}
	c := &cover{quotient: q, group: h, every: held, levels: make([]level, len(q.firsts)+1)}
	for i := range c.listers {
		c.listers[i] = newLister(q, g, sets, i == 0)
		c.listers[i].begin(held, false)
	}
	return c
}

func (c *cover) run(pace *meter.Pace, work int64) (found graph.Coloring, over bool) {
	for end := pace.Work + work; pace.Work < end && !pace.Over; {
		switch {
		case c.listed < len(c.listers):
			c.list(pace)
		case c.depth < 0:
			return nil, true
		case c.descend(pace):
			return c.coloring(pace), true
		}
	}
	return nil, false
}

func (c *cover) tileOf(set []branch) (t tile) {
	for _, b := range set {
		dense.Set(t[:]).Add(c.orbits[b.vertex])
	}
	return t
}

// overflowed reports whether it has given up, as there are too many classes.
func (c *cover) overflowed() bool { return len(c.levels[0].tiles) == mostTiles }

// list takes a step of the listing.
func (c *cover) list(pace *meter.Pace) {
	l, top := c.listers[c.listed], &c.levels[0]
	set, work := l.advance()
	pace.Spend(work)
	if set != nil {
		top.tiles = append(top.tiles, c.tileOf(set))
	}
	switch {
	case c.overflowed():
		c.listed, c.depth = len(c.listers), -1
	case l.ended():
		c.listed++
		if c.listed == len(c.listers) {
			c.choose(top, pace)
		}
	}
}

// choose branches on the orbit that fewest tiles cover. Tiles that cover rare orbits go first.
func (c *cover) choose(l *level, pace *meter.Pace) {
	var counts [coverOrbits]int32
	for _, t := range l.tiles {
		for w, word := range t {
			for ; word != 0; word &= word - 1 {
				counts[(w<<6+bits.TrailingZeros64(word))%coverOrbits]++
			}
		}
	}
	rarest := int32(-1)
	for orbit := range int32(len(c.firsts)) {
		if !dense.Set(l.covered[:]).Has(orbit) && (rarest < 0 || counts[orbit] < counts[rarest]) {
			rarest = orbit
		}
	}
	l.options = l.options[:0]
	for _, t := range l.tiles {
		if dense.Set(t[:]).Has(rarest) {
			o := option{tile: t}
			for orbit := range dense.Set(t[:]).All() {
				o.rarity += 1 / float64(counts[orbit])
			}
			l.options = append(l.options, o)
		}
	}
	slices.SortFunc(l.options, func(a, b option) int { return cmp.Compare(a.rarity, b.rarity) })
	pace.Spend(2*len(c.firsts) + 30*len(l.tiles) + 200*len(l.options))
}

// descend tries the present option, and reports whether that completes the cover.
func (c *cover) descend(pace *meter.Pace) bool {
	l := &c.levels[c.depth]
	if len(l.options) == 0 {
		c.depth--
		if c.depth >= 0 {
			c.levels[c.depth].pass()
		}
		return false
	}
	chosen, next := l.options[len(l.options)-1].tile, &c.levels[c.depth+1]
	next.covered = tile{l.covered[0] | chosen[0], l.covered[1] | chosen[1]}
	if dense.Set(next.covered[:]).Len() == len(c.firsts) {
		return true
	}
	fitting, reached := next.tiles[:0], next.covered
	for _, t := range l.tiles {
		if t[0]&chosen[0]|t[1]&chosen[1] == 0 {
			fitting = append(fitting, t)
			reached = tile{reached[0] | t[0], reached[1] | t[1]}
		}
	}
	next.tiles = fitting
	pace.Spend(20 + len(l.tiles) + 10*len(fitting))
	if dense.Set(reached[:]).Len() < len(c.firsts) {
		l.pass()
		return false
	}
	c.depth++
	c.choose(next, pace)
	return false
}

func (l *level) pass() { l.options = l.options[:len(l.options)-1] }

// coloring finds a class for each tile of the cover again, and colors its images.
func (c *cover) coloring(pace *meter.Pace) graph.Coloring {
	found, colors := slices.Repeat(graph.Coloring{-1}, c.Vertices()), int32(0)
	for _, l := range c.levels[:c.depth+1] {
		class := c.classOf(l.options[len(l.options)-1].tile, pace)
		for _, a := range c.group {
			if found[a[class.First()]] >= 0 {
				continue
			}
			for v := range class.All() {
				found[a[v]] = colors
			}
			colors++
		}
	}
	return found
}

func (c *cover) classOf(t tile, pace *meter.Pace) dense.Set {
	class := make(dense.Set, len(c.every))
	for orbit := range dense.Set(t[:]).All() {
		for _, v := range c.members[orbit] {
			class.Add(v)
		}
	}
	for _, l := range c.listers {
		for l.begin(class, true); !l.ended(); {
			set, work := l.advance()
			pace.Spend(work)
			if c.tileOf(set) == t {
				clear(class)
				for _, b := range set {
					class.Join(l.steps[b.vertex].joins)
				}
				return class
			}
		}
	}
	panic("symmetry: a listed class is gone")
}
