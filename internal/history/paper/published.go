package paper

import "github.com/colorbase/colorbase/internal/history/paper/printed"

// A citation is the paper's result for the counterpart of one of our algorithms.
type citation struct {
	heading, algorithm string
	colors             printed.Span
}

func citations(g printed.LargeGraph) []citation {
	return []citation{{"2SDP", classic, g.TwoSDP}, {"HWTabu", tabucol, g.HWTabu}, {"DSATUR", dsatur, g.DSATUR}, {"IG", ig, g.IG}}
}

// Experiment 3 has graphs of these many parts, at densities in whole percent.
var (
	partCounts = []int{5, 9}
	densities  = []int{5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95}
)

const partSize = 100
