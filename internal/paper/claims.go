package paper

import (
	"fmt"
	"math"
	"strings"
)

// about is how many times as many colors still count as "about the same".
const about = 1.1

// A claim is a statement of the paper, put as a test of each of some cases.
type claim struct {
	statement, test string
	cases           int
	exceptions      []string
}

func (c *claim) try(name string, holds bool) {
	c.cases++
	if !holds {
		c.exceptions = append(c.exceptions, name)
	}
}

func (c *claim) verdict() string {
	held := c.cases - len(c.exceptions)
	switch {
	case held == c.cases:
		return fmt.Sprintf("**Held** in %d of %d", held, c.cases)
	case 2*held <= c.cases:
		return fmt.Sprintf("**Did not hold**: true in %d of %d", held, c.cases)
	}
	return fmt.Sprintf("**Held in part**: %d of %d, not %s", held, c.cases, strings.Join(c.exceptions, "; "))
}

func (r *Results) claims() string {
	rows := [][]string{{"The paper says", "Test", "Result"}}
	for _, group := range [][]*claim{r.claims1(), r.claims2(), r.claims3()} {
		for _, c := range group {
			if c.cases > 0 {
				rows = append(rows, []string{c.statement, c.test, c.verdict()})
			}
		}
	}
	return markdown(rows)
}

func (r *Results) claims1() []*claim {
	values := &claim{statement: "The vector chromatic numbers of Table 1", test: "`vector-sdp` is within 0.1%"}
	optimal := &claim{statement: "2SDP is optimal on 7 graphs of Table 1", test: "The best run is optimal on each of those"}
	near := &claim{
		statement: "2SDP is within 7% of the SDP bound, except on queen6_6",
		test:      "The best run is, to the nearest percent",
	}
	for _, g := range table1 {
		runs, ok := r.small[g.name]
		if !ok {
			continue
		}
		best := runs[classic].span().least
		values.try(g.name, math.Abs(runs[vectorSDP][0].VectorChromatic/g.csdp-1) <= 1e-3)
		if g.twoSDP == g.optimum {
			optimal.try(g.name, best == g.optimum)
		}
		if float64(g.optimum) == g.csdp {
			near.try(g.name, float64(best)/g.csdp < 1.075)
		}
	}
	return []*claim{values, optimal, near}
}

func (r *Results) claims2() []*claim {
	ranges := &claim{statement: "The 2SDP ranges of Table 2", test: "The median is within the range or below it"}
	likeTheirTabu := &claim{statement: "2SDP is roughly as good as HWTabu", test: "The median is at most 10% above the middle of the paper's HWTabu range"}
	likeTabu := &claim{statement: "The same, against `tabucol`", test: "The median is at most 10% above its median"}
	likeDSATUR := &claim{statement: "2SDP is roughly as good as DSATUR", test: "The median is at most 10% above that of `dsatur`"}
	for _, g := range table2 {
		if runs, ok := r.large[g.name]; ok {
			median := runs[classic].median()
			ranges.try(g.name, median <= float64(g.twoSDP.most))
			likeTheirTabu.try(g.name, median <= about*float64(g.hwTabu.least+g.hwTabu.most)/2)
			likeTabu.try(g.name, median <= about*runs[tabucol].median())
			likeDSATUR.try(g.name, median <= about*runs[dsatur].median())
		}
	}
	return []*claim{ranges, likeTheirTabu, likeTabu, likeDSATUR}
}

func (r *Results) claims3() []*claim {
	if r.planted == nil {
		return nil
	}
	const dense = 30 // percent
	var claims []*claim
	easier := &claim{
		statement: "The denser the k-partite graph, the better every algorithm does",
		test:      fmt.Sprintf("No mean is higher at 95%% than at %d%%, for each algorithm and k", dense),
	}
	for _, parts := range partCounts {
		best := &claim{
			statement: fmt.Sprintf("2SDP is about the best from %d%% density, with %d parts", dense, parts),
			test:      "At each density the mean is at most 10% above the better of `tabucol` and `dsatur`",
		}
		for _, density := range densities {
			if runs := r.planted[point{parts, density}]; density >= dense {
				best.try(fmt.Sprint(density, "%"), runs[classic].mean() <= about*min(runs[tabucol].mean(), runs[dsatur].mean()))
			}
		}
		claims = append(claims, best)
		for _, algorithm := range []string{classic, tabucol, dsatur} {
			mean := func(density int) float64 { return r.planted[point{parts, density}][algorithm].mean() }
			easier.try(fmt.Sprintf("`%s` with %d parts", algorithm, parts), mean(95) <= mean(dense))
		}
	}
	return append(claims, easier)
}
