package paper

import "github.com/colorbase/colorbase/internal/app/history/paper/printed"

// A citation is the paper's result for the counterpart of one of our algorithms.
type citation struct {
	heading, algorithm string
	colors             printed.Span
}

func citations(g printed.LargeGraph) []citation {
	return []citation{{"2SDP", classic, g.TwoSDP}, {"HWTabu", tabucol, g.HWTabu}, {"DSATUR", dsatur, g.DSATUR}, {"IG", ig, g.IG}}
}
