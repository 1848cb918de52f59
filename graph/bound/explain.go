package bound

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Vertices returns those that the certificate rests on, ascending. It is nil for
// edge weights.
func (b Bound) Vertices() []int32 {
	vertices := b.Clique
	switch b.Kind() {
	case TowerKind:
		vertices = b.Tower.Vertices
	case RefutationKind:
		vertices = b.Refutation.Vertices
	case FractionalKind:
		vertices = b.Fractional.Vertices
	}
	return slices.Compact(slices.Sorted(slices.Values(vertices)))
}

// Reason says in words why a certificate of some kind, which rests on some number
// of vertices, proves its colors.
func Reason(kind Kind, colors, vertices int) string {
	why := "weights on the edges show it by Hoffman's eigenvalue bound"
	switch {
	case colors == 1:
		return "1 color is needed: the graph has a vertex"
	case kind == CliqueKind:
		why = fmt.Sprintf("these %d all conflict with each other", vertices)
	case kind == TowerKind && colors == 3:
		why = fmt.Sprintf("these %d hold a ring of conflicts of odd length", vertices)
	case kind == TowerKind:
		why = fmt.Sprintf("these %d hold a Mycielski tower, a pattern of conflicts in which each step forces one more color", vertices)
	case kind == RefutationKind:
		why = fmt.Sprintf("every way to color these %d with %d ends in a conflict", vertices, colors-1)
	case kind == FractionalKind:
		why = fmt.Sprintf("these %d have weights such that no color can take 1/%d of their total", vertices, colors-1)
	}
	return fmt.Sprintf("%d colors are needed: %s", colors, why)
}

// Explain returns the [Reason] for a true bound, and then up to most of its vertices.
// Labels is nil or has an entry for each vertex of the graph.
func (b Bound) Explain(labels []string, most int) string {
	vertices := b.Vertices()
	reason := Reason(b.Kind(), b.Colors, len(vertices))
	if len(vertices) < 2 || most < 1 {
		return reason + "."
	}
	names := make([]string, min(most, len(vertices)))
	for i := range names {
		switch v := int(vertices[i]); {
		case v >= len(labels):
			names[i] = strconv.Itoa(v + 1)
		case strings.ContainsAny(labels[v], ",\"\r\n"): // quoted as in CSV
			names[i] = `"` + strings.ReplaceAll(labels[v], `"`, `""`) + `"`
		default:
			names[i] = labels[v]
		}
	}
	if more := len(vertices) - len(names); more > 0 {
		return fmt.Sprintf("%s: %s and %d more.", reason, strings.Join(names, ", "), more)
	}
	return fmt.Sprintf("%s: %s.", reason, strings.Join(names, ", "))
}
