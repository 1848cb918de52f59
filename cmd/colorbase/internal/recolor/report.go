package recolor

import (
	"fmt"

	"github.com/dustin/go-humanize/english"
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
