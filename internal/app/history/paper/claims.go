package paper

import (
	"fmt"
	"math"
	"strings"

	"github.com/colorbase/colorbase/internal/app/history/paper/printed"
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
	for _, g := range printed.Table1 {
		runs, ok := r.small[g.Name]
		if !ok {
			continue
		}
		best := runs[classic].span().Least
		values.try(g.Name, math.Abs(runs[vectorSDP][0].VectorChromatic/g.CSDP-1) <= 1e-3)
		if g.TwoSDP == g.Optimum {
			optimal.try(g.Name, best == g.Optimum)
		}
		if float64(g.Optimum) == g.CSDP {
			near.try(g.Name, float64(best)/g.CSDP < 1.075)
		}
	}
	return []*claim{values, optimal, near}
}

func (r *Results) claims2() []*claim {
	ranges := &claim{statement: "The 2SDP ranges of Table 2", test: "The median is within the range or below it"}
	likeTheirTabu := &claim{statement: "2SDP is roughly as good as HWTabu", test: "The median is at most 10% above the middle of the paper's HWTabu range"}
	likeTabu := &claim{statement: "The same, against `tabucol`", test: "The median is at most 10% above its median"}
	likeDSATUR := &claim{statement: "2SDP is roughly as good as DSATUR", test: "The median is at most 10% above that of `dsatur`"}
	for _, g := range printed.Table2 {
		if runs, ok := r.large[g.Name]; ok {
			median := runs[classic].median()
			ranges.try(g.Name, median <= float64(g.TwoSDP.Most))
			likeTheirTabu.try(g.Name, median <= about*float64(g.HWTabu.Least+g.HWTabu.Most)/2)
			likeTabu.try(g.Name, median <= about*runs[tabucol].median())
			likeDSATUR.try(g.Name, median <= about*runs[dsatur].median())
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
			if density >= dense {
				runs := r.planted[point{parts, density}]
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
