//go:build !amd64 || purego

package tabu

func fastestKernel() kernel { return portableKernel }

func (p *packed) spread(v, c int32, step int8, buffer []int32) []int32 {
	return p.spreadPortable(v, c, step, buffer)
}

func (p *packed) gather(slot int) { p.gatherPortable(slot) }

func (p *packed) refresh(a, b int32, slots int) { p.refreshPortable(a, b, slots) }

func (p *packed) least(blocks int, limit byte, draw uint32) int {
	return p.leastPortable(blocks, limit, draw)
}
