package extract

import (
	"cmp"
	"math/bits"
	"slices"
)

// unit is the weight of a usual vertex.
const unit = 256

// reach is by how much a set may add less than any slot holds, to be tried.
const reach = 7 * unit / 2

// cover chooses some sets of a pool so that together they hold as much weight as possible.
// They may overlap, since what is left of an independent set is one too.
type cover struct {
	weights []int32
	sets    [][]int32
	gains   []int32   // by set: the weight in it that is not covered
	holders [][]int32 // by vertex: the sets that have it

	chosen  []int32 // the set in each slot
	losses  []int32 // by slot: the weight that only it covers
	times   []int32 // by vertex: how many slots cover it
	slots   []int32 // by vertex: the sum of those, which is the slot if there is one
	open    int     // the vertices that none covers
	weakest int32   // a slot of the least loss

	weight, bestWeight int64
	best               []int32 // what was chosen then
	next               int     // the set to try
	shared             []int32 // by slot, while a set is tried
	random             random
}

// newCover starts from the first so many of the sets, which are distinct.
func newCover(sets [][]int32, chosen int, weights []int32, seed uint64) *cover {
	n := len(weights)
	c := &cover{
		weights: weights, sets: sets, gains: make([]int32, len(sets)), holders: make([][]int32, n),
		times: make([]int32, n), slots: make([]int32, n), open: n, random: random(seed),
	}
	counts, total := make([]int, n), 0
	for _, set := range sets {
		for _, v := range set {
			counts[v]++
		}
		total += len(set)
	}
	room := make([]int32, total)
	for v, count := range counts {
		c.holders[v], room = room[:0:count], room[count:]
	}
	for i, set := range sets {
		for _, v := range set {
			c.holders[v] = append(c.holders[v], int32(i))
			c.gains[i] += weights[v]
		}
	}
	for i := range int32(chosen) {
		c.extend(i)
	}
	return c
}

// extend puts a set into a new slot.
func (c *cover) extend(set int32) {
	c.chosen = append(c.chosen, set)
	c.losses = append(c.losses, 0)
	c.shared = append(c.shared, 0)
	c.count(set, int32(len(c.chosen)-1), +1)
	c.settle()
}

// richest returns a set of the greatest gain.
func (c *cover) richest() int32 { return int32(slices.Index(c.gains, slices.Max(c.gains))) }

// count books that a slot begins or ceases to cover a set, and returns the work.
func (c *cover) count(set, slot, step int32) (work int) {
	for _, v := range c.sets[set] {
		weight := step * c.weights[v]
		others, otherSlot := c.times[v]+min(step, 0), c.slots[v]+min(step, 0)*slot
		c.times[v] += step
		c.slots[v] += step * slot
		switch others {
		case 0:
			c.losses[slot] += weight
			c.weight += int64(weight)
			c.open -= int(step)
			for _, holder := range c.holders[v] {
				c.gains[holder] -= weight
			}
			work += 10 + len(c.holders[v])
		case 1:
			c.losses[otherSlot] -= weight
		}
	}
	return work
}

func (c *cover) settle() {
	c.weakest = int32(slices.Index(c.losses, slices.Min(c.losses)))
	if c.weight > c.bestWeight {
		c.bestWeight = c.weight
		c.best = append(c.best[:0], c.chosen...)
	}
}

// anneal tries the next sets of the pool, each in the slot where it does best, by the Metropolis
// rule. The heat is in units of weight. It returns the work.
func (c *cover) anneal(trials int, heat int32) (work int) {
	end := min(c.next+trials, len(c.sets))
	work = end - c.next
	for i := c.next; i < end; i++ {
		gain := c.gains[i]
		if gain == 0 || gain < c.losses[c.weakest]-reach {
			continue
		}
		slot, change := c.bestSlot(c.sets[i])
		work += 10 + 3*len(c.sets[i])
		// The leading zeros of a random word fall off by halves, and the rest fills the steps.
		draw := c.random.next()
		if gain+change < -(int32(bits.LeadingZeros64(draw))*256+int32(draw&255))*heat/369 {
			continue
		}
		work += c.swap(slot, int32(i)) + len(c.chosen)
	}
	c.next = end % len(c.sets)
	return work
}

// bestSlot returns the slot whose loss would be least beside a set, and that loss negated.
func (c *cover) bestSlot(set []int32) (best, change int32) {
	best, change = c.weakest, -c.losses[c.weakest]
	for _, v := range set {
		if c.times[v] == 1 {
			slot := c.slots[v]
			c.shared[slot] += c.weights[v]
			if c.shared[slot]-c.losses[slot] > change {
				best, change = slot, c.shared[slot]-c.losses[slot]
			}
		}
	}
	for _, v := range set {
		if c.times[v] == 1 {
			c.shared[c.slots[v]] = 0
		}
	}
	return best, change
}

func (c *cover) swap(slot, set int32) (work int) {
	old := c.chosen[slot]
	c.chosen[slot] = set
	work = c.count(old, slot, -1) + c.count(set, slot, +1)
	c.settle()
	return work
}

// finish goes back to the best choice. It returns that, and the most promising of the other sets.
func (c *cover) finish(most int) (chosen, spare [][]int32) {
	for slot, set := range slices.Clone(c.best) {
		if c.chosen[slot] != set {
			c.count(c.chosen[slot], int32(slot), -1)
			c.count(set, int32(slot), +1)
			c.chosen[slot] = set
		}
		chosen = append(chosen, c.sets[set])
	}
	order := make([]int64, len(c.sets))
	for i, set := range c.sets {
		order[i] = int64(int32(len(set))*4*unit+c.gains[i])<<32 | int64(i)
	}
	slices.SortFunc(order, func(a, b int64) int { return cmp.Compare(b, a) })
	for _, key := range order[:min(most, len(order))] {
		spare = append(spare, c.sets[int32(key)])
	}
	return chosen, spare
}
