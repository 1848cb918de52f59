package recolor

import (
	"fmt"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/graph"
)

// Summary says in a sentence or two what a repair did.
func (r Result) Summary() string {
	summary := "Moved " + english.Plural(len(r.Moved), "vertex", "vertices")
	switch {
	case len(r.Moved) == 0:
		summary = "Moved no vertex."
	case r.Fewest:
		summary += ", the fewest possible."
	default:
		summary += ", the fewest found in the time."
	}
	switch added := english.Plural(r.Added, "color", ""); {
	case r.Added == 0:
	case r.Bound >= r.Coloring.Colors():
		summary += fmt.Sprintf(" Added %s, as fewer cannot do.", added)
	default:
		summary += fmt.Sprintf(" Added %s, as no coloring with fewer was found.", added)
	}
	return summary
}

// Changes has a line for each vertex that is new or has another color now.
func Changes(old, now graph.Coloring, vertex, color func(int32) string) (lines []string) {
	for v, was := range old {
		if was == none {
			lines = append(lines, fmt.Sprintf("%s: new, %s", vertex(int32(v)), color(now[v])))
		} else if was != now[v] {
			lines = append(lines, fmt.Sprintf("%s: %s -> %s", vertex(int32(v)), color(was), color(now[v])))
		}
	}
	return lines
}
