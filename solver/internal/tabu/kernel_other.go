//go:build !amd64 || purego

package tabu

func fastestKernel() kernel { return portableKernel }

func (p *packed) spread(v, c int32, step int8) []int32 { return p.spreadPortable(v, c, step) }

func (p *packed) shift(v, from, to int32) (left, joined int) { return p.shiftPortable(v, from, to) }

func (p *packed) gather(slot int) { p.gatherPortable(slot) }

func (p *packed) refresh(a, b int32) { p.refreshPortable(a, b) }

func (p *packed) least(blocks int, limit byte, draw uint32) int {
	return p.leastPortable(blocks, limit, draw)
}
