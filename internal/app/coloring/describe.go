package coloring

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/app/present/table"
	"github.com/colorbase/colorbase/solver/recolor"
)

// Label returns the label at an index, or where there are no labels its number from 1.
func Label(labels []string, index int32) string {
	if labels == nil {
		return strconv.Itoa(int(index) + 1)
	}
	return labels[index]
}

// Table has a row for each vertex. The colors are numbers if all their names are.
func (a Answer) Table(labels []string) *table.Table {
	isText := func(name string) bool {
		number, err := strconv.Atoi(name)
		return err != nil || strconv.Itoa(number) != name
	}
	kind := table.KindNumber
	if slices.ContainsFunc(a.ColorNames, isText) {
		kind = table.KindText
	}
	rows := table.New("vertex", "label", "color")
	for v, color := range a.Coloring {
		rows.Add(table.Int(v+1), table.Text(Label(labels, int32(v))), table.Cell{Kind: kind, Text: a.ColorNames[color]})
	}
	return rows
}

// withNewColors adds names, which count on from the highest number among the old ones.
func withNewColors(names []string, added int) []string {
	highest := -1
	for _, name := range names {
		if number, err := strconv.ParseFloat(name, 64); err == nil && number >= 0 && number < 1<<53 {
			highest = max(highest, int(number))
		}
	}
	if highest < 0 {
		highest = len(names)
	}
	for i := range added {
		names = append(names, strconv.Itoa(highest+1+i))
	}
	return names
}

// Summary says in a sentence or two what a repair did.
func Summary(r recolor.Result) string {
	summary := "Moved " + english.Plural(len(r.Moved), "vertex", "vertices")
	switch {
	case len(r.Moved) == 0:
		summary = "Moved no vertex."
	case r.FewestMoves:
		summary += ", the fewest possible."
	default:
		summary += ", the fewest found in the time."
	}
	if r.AddedColors == 0 {
		return summary
	}
	why := "no coloring with fewer was found"
	if r.LowerBound >= r.Coloring.Colors() {
		why = "fewer cannot do"
	}
	return fmt.Sprintf("%s Added %s, as %s.", summary, english.Plural(r.AddedColors, "color", ""), why)
}

// Changes has a line for each vertex that is new or has another color now, and counts
// the second kind. Vertices and colors are named as by [Label].
func Changes(old, now graph.Coloring, labels, colorNames []string) (lines []string, moved int) {
	for v, was := range old {
		if was == now[v] {
			continue
		}
		vertex, color := Label(labels, int32(v)), Label(colorNames, now[v])
		if was == recolor.NoColor {
			lines = append(lines, fmt.Sprintf("%s: new, %s", vertex, color))
		} else {
			lines = append(lines, fmt.Sprintf("%s: %s -> %s", vertex, Label(colorNames, was), color))
			moved++
		}
	}
	return lines, moved
}
