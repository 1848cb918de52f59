package tabu

import (
	"math"

	"github.com/colorbase/colorbase/solver/internal/meter"
)

// plain is the table that says what is meant. It serves any graph and any k.
type plain struct {
	*board
	counts []int32 // at v*k+c, the neighbors of v that have color c
	until  []int64 // at v*k+c, the last tick at which v is barred from color c
	ties   []move
}

// count fills the table from the colors, and reports false if it was stopped.
func (p *plain) count(stop meter.Stop) bool {
	p.counts = resize(p.counts, len(p.color)*p.k)
	p.until = resize(p.until, len(p.counts))
	for v, neighbors := range p.g.Rows {
		if stop.At(v) {
			return false
		}
		row := p.counts[v*p.k:][:p.k]
		clear(row)
		clear(p.until[v*p.k:][:p.k])
		for _, u := range neighbors {
			if c := p.color[u]; c != Uncolored {
				row[c]++
			}
		}
	}
	return true
}

// own returns the number of neighbors that share the color of v.
func (p *plain) own(v int32) int {
	if p.color[v] == Uncolored {
		return 0
	}
	return int(p.counts[int(v)*p.k+int(p.color[v])])
}

func (p *plain) pick(aspiration int, draw uint32) (move, bool) {
	lowest, ties := math.MaxInt, p.ties[:0]
	for _, v := range p.list {
		own, first := p.own(v), int(v)*p.k
		for c, count := range p.counts[first:][:p.k] {
			score := int(count) - own
			if score > lowest || int32(c) == p.color[v] || p.until[first+c] >= p.now && score >= aspiration {
				continue
			}
			if score < lowest {
				lowest, ties = score, ties[:0]
			}
			ties = append(ties, move{v, int32(c), score})
		}
	}
	p.ties = ties
	if len(ties) == 0 {
		return move{}, false
	}
	return ties[uint64(draw)*uint64(len(ties))>>32], true
}

func (p *plain) recolor(v, c int32, tenure int) {
	from := p.color[v]
	p.setColor(v, c)
	p.ban(v, from, p.now+int64(tenure))
	p.spread(v, from, -1)
	p.spread(v, c, +1)
	if p.own(v) == 0 {
		p.delist(v)
	}
	for _, u := range p.g.Rows[v] {
		if p.color[u] == from && p.own(u) == 0 {
			p.delist(u)
		}
	}
	for _, u := range p.g.Rows[v] {
		if p.color[u] == c && p.own(u) == 1 {
			p.enlist(u)
		}
	}
}

func (p *plain) place(v, c int32, tenure int) {
	p.setColor(v, c)
	p.delist(v)
	p.spread(v, c, +1)
	for _, u := range p.g.Rows[v] {
		if p.color[u] == c {
			p.setColor(u, Uncolored)
			p.ban(u, c, p.now+int64(tenure))
			p.spread(u, c, -1)
			p.enlist(u)
		}
	}
}

func (p *plain) ban(v, c int32, until int64) { p.until[int(v)*p.k+int(c)] = until }

// spread adds step to the count for color c of each neighbor of v.
func (p *plain) spread(v, c, step int32) {
	column := p.counts[c:]
	for _, u := range p.g.Rows[v] {
		column[int(u)*p.k] += step
	}
}
