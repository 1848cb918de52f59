package format

import (
	"fmt"
	"slices"
	"strings"
)

// Layout names a way to write down a coloring.
type Layout string

// The layouts. Each can be read and written.
const (
	ListLayout      Layout = "list"      // a color for each vertex, in vertex order
	PairsLayout     Layout = "pairs"     // a vertex and its color on each line
	ClassesLayout   Layout = "classes"   // the vertices of one color on each line
	DIMACSLayout    Layout = "dimacs"    // "s col K", then "l VERTEX COLOR"
	CulbersonLayout Layout = "culberson" // "CLRS K", then the list
	CSVLayout       Layout = "csv"       // pairs under the headings "vertex,color"
	JSONLayout      Layout = "json"      // an object with the color of each vertex
)

// Layouts returns every layout.
func Layouts() []Layout {
	return []Layout{ListLayout, PairsLayout, ClassesLayout, DIMACSLayout, CulbersonLayout, CSVLayout, JSONLayout}
}

// ParseLayout returns the layout with the given name, in any letter case.
func ParseLayout(name string) (Layout, error) {
	layout := Layout(strings.ToLower(strings.TrimPrefix(name, ".")))
	switch layout {
	case "colors", "lines", "plain":
		return ListLayout, nil
	case "res":
		return CulbersonLayout, nil
	}
	if slices.Contains(Layouts(), layout) {
		return layout, nil
	}
	return "", fmt.Errorf("unknown coloring layout %q: choose from %s", name, joinNames(Layouts()))
}
