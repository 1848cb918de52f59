package scan

import (
	"slices"
	"strings"
	"unicode"
)

var (
	sourceHeadings = []string{"source", "src", "from", "start", "origin", "tail", "sender", "parent"}
	targetHeadings = []string{"target", "tgt", "trg", "dst", "dest", "destination", "to", "end", "sink", "head", "receiver", "recipient", "child"}
	vertexHeadings = []string{"", "id", "node", "nodes", "nodeid", "vertex", "vertices", "vertexid", "name", "label", "index"}
)

// The keys of the headings over row numbers, and over weights.
var (
	IndexHeadings  = []string{"", "id", "index", "edge", "edgeid", "no", "nr", "row", "unnamed0"}
	WeightHeadings = []string{"weight", "weights", "w", "value", "cost", "distance", "count"}
)

// HeadingKey reduces a heading to its letters and digits, in lower case.
func HeadingKey(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

// FindHeading returns the column whose heading is the earliest of the keys, or -1.
func FindHeading(cells []string, keys ...string) int {
	for _, key := range keys {
		if at := slices.IndexFunc(cells, func(cell string) bool { return HeadingKey(cell) == key }); at >= 0 {
			return at
		}
	}
	return -1
}

// EndColumns finds the headings that clearly name an edge's ends, such as
// "Source" and "Target", or "FromNodeId" and "ToNodeId".
func EndColumns(cells []string) (from, to int, found bool) {
	keys := make([]string, len(cells))
	for i, cell := range cells[:min(len(cells), 100)] {
		keys[i] = HeadingKey(cell)
	}
	find := func(ends []string) int {
		for _, end := range ends {
			names := func(key string) bool {
				after, starts := strings.CutPrefix(key, end)
				before, ends := strings.CutSuffix(key, end)
				return starts && slices.Contains(vertexHeadings, after) || ends && slices.Contains(vertexHeadings, before)
			}
			if at := slices.Index(keys, end); at >= 0 {
				return at
			}
			if at := slices.IndexFunc(keys, names); at >= 0 {
				return at
			}
		}
		return -1
	}
	from, to = find(sourceHeadings), find(targetHeadings)
	if from >= 0 && to >= 0 {
		return from, to, true
	}
	return 0, 0, false
}

// TwinHeadings reports whether two headings differ only in a last "1" and "2",
// or "a" and "b", and returns what they share.
func TwinHeadings(first, second string) (stem string, twins bool) {
	first, second = HeadingKey(first), HeadingKey(second)
	for _, endings := range [][2]string{{"1", "2"}, {"a", "b"}, {"0", "1"}, {"u", "v"}, {"i", "j"}} {
		stem, ends := strings.CutSuffix(first, endings[0])
		if ends && len(stem) >= 2 && second == stem+endings[1] && !IsWhole(stem) {
			return stem, true
		}
	}
	return "", false
}
