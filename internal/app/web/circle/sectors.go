package circle

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// cut lies midway between two neighbors on the circle that differ in color.
type cut struct {
	angle float64
	color int32 // of the sector that it starts
}

func findCuts(ring []vertex) []cut {
	var cuts []cut
	before := ring[len(ring)-1]
	before.angle -= fullCircle
	for _, v := range ring {
		if v.color != before.color {
			cuts = append(cuts, cut{(before.angle + v.angle) / 2, v.color})
		}
		before = v
	}
	return cuts
}

func (c *Circle) drawSectors(ring []vertex, sizes []int, paints []string) {
	const labelRoom = 15.0
	cuts := findCuts(ring)
	if len(cuts) == 0 {
		cuts = []cut{{0, ring[0].color}}
	}
	if len(cuts) > mostSectors {
		cuts = slices.CompactFunc(cuts, func(a, b cut) bool {
			return math.Floor(a.angle/fullCircle*mostSectors) == math.Floor(b.angle/fullCircle*mostSectors)
		})
	}
	var lines strings.Builder
	for i, start := range cuts {
		end := cuts[0].angle + fullCircle
		if i+1 < len(cuts) {
			end = cuts[i+1].angle
		}
		// Two arcs, since one cannot span the whole circle.
		from, middle, to := at(start.angle, bandRadius), at((start.angle+end)/2, bandRadius), at(end, bandRadius)
		sector := Sector{
			Color: int(start.color) + 1, Vertices: sizes[start.color], Paint: paints[start.color],
			Path: fmt.Sprintf("M%g %gA%[3]g %[3]g 0 0 1 %g %gA%[3]g %[3]g 0 0 1 %[6]g %[7]g", from.X, from.Y, bandRadius, middle.X, middle.Y, to.X, to.Y),
		}
		if (end-start.angle)*(c.reach+labelGap) > labelRoom {
			sector.Label = new(at((start.angle+end)/2, c.reach+labelGap))
		}
		c.Sectors = append(c.Sectors, sector)
		if c.Relaxed && len(sizes) > 1 {
			lines.WriteString(segment(at(start.angle, chordRadius-6), at(start.angle, c.reach+4)))
		}
	}
	c.Cuts = lines.String()
	c.dropStrayLabels()
}

// dropStrayLabels removes all labels if few sectors have room for one, since
// those would seem to be singled out.
func (c *Circle) dropStrayLabels() {
	labeled := 0
	for _, sector := range c.Sectors {
		if sector.Label != nil {
			labeled++
		}
	}
	if 3*labeled < len(c.Sectors) {
		for i := range c.Sectors {
			c.Sectors[i].Label = nil
		}
	}
}

// DrawRoundings shows the cuts of both roundings of a relaxation: equal sectors from the
// top, and those of piercing. It does nothing unless it has both, and few enough to see.
func (c *Circle) DrawRoundings(sectors int, piercing []float32) {
	unusable := func(angle float32) bool { return !(angle >= 0 && angle <= fullCircle) }
	if !c.Relaxed || min(sectors, len(piercing)) < 2 || max(sectors, len(piercing)) > mostSectors || slices.ContainsFunc(piercing, unusable) {
		return
	}
	var pierced, equal strings.Builder
	for _, angle := range piercing {
		pierced.WriteString(segment(at(float64(angle), chordRadius-6), at(float64(angle), c.reach+4)))
	}
	for i := range sectors {
		angle := fullCircle * float64(i) / float64(sectors)
		equal.WriteString(segment(at(angle, chordRadius-24), at(angle, bandRadius+3)))
	}
	c.Cuts, c.SectorCuts = pierced.String(), equal.String()
}
