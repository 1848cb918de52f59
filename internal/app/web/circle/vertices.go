package circle

import "fmt"

// drawVertices stacks the vertices outward from the circle as dots, at the
// largest size that lets them fit. If none does, bars show where they crowd.
// It returns how far out they reach.
func (c *Circle) drawVertices(ring []vertex, paints []string) (reach float64) {
	for _, radius := range []float64{4.4, 3.4, 2.6, 2, 1.5} {
		pitch := 2.2 * radius
		stacks, tallest := stackUp(ring, pitch)
		if float64(tallest-1)*pitch > stackTop-stackBase {
			continue
		}
		c.Radius = radius
		for _, stack := range stacks {
			for height, v := range stack {
				note := fmt.Sprintf("vertex %d, color %d", v.number+1, v.color+1)
				c.Vertices = append(c.Vertices, Vertex{at(v.angle, stackBase+float64(height)*pitch), paints[v.color], note})
			}
		}
		return stackBase + float64(tallest-1)*pitch + radius/2
	}
	if !c.Relaxed {
		return stackTop - 4 // evenly spread, the bars would say no more than the sectors do
	}
	const pitch = 3.3
	stacks, tallest := stackUp(ring, pitch)
	c.Tallest = tallest
	for _, stack := range stacks {
		middle := stack[len(stack)/2]
		height := max(1, (stackTop-stackBase+4)*float64(len(stack))/float64(tallest))
		c.Bars = append(c.Bars, Bar{
			Paint: paints[middle.color], Path: segment(at(middle.angle, stackBase-4), at(middle.angle, stackBase-4+height)),
		})
	}
	return stackTop
}

// stackUp groups the vertices that are closer along the circle than a pitch.
func stackUp(ring []vertex, pitch float64) (stacks [][]vertex, tallest int) {
	width := pitch / stackBase
	for first := 0; first < len(ring); {
		end := first + 1
		for end < len(ring) && ring[end].angle-ring[first].angle < width {
			end++
		}
		stacks = append(stacks, ring[first:end])
		tallest = max(tallest, end-first)
		first = end
	}
	return stacks, tallest
}
