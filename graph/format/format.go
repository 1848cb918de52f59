// Package format reads and writes graphs and colorings in the forms that people
// exchange them in. docs/formats.md describes each one.
//
// A reader takes a file whole or refuses it. Where a file has two readings, the
// error or a warning in the [Report] names the command-line flag that settles
// it; each flag is a field of [Options].
package format

import (
	"fmt"
	"slices"
	"strings"
)

// Format names a graph file format.
type Format string

// The graph formats. Each can be read and written.
const (
	DIMACS       Format = "dimacs"
	DIMACSBinary Format = "dimacs-binary"
	MatrixMarket Format = "mtx"
	METIS        Format = "metis"
	EdgeList     Format = "edgelist"
	CSV          Format = "csv"
	TSV          Format = "tsv"
	Graph6       Format = "graph6"
	Sparse6      Format = "sparse6"
	GraphML      Format = "graphml"
)

// Formats returns every graph format.
func Formats() []Format {
	return []Format{DIMACS, DIMACSBinary, MatrixMarket, METIS, EdgeList, CSV, TSV, Graph6, Sparse6, GraphML}
}

// ParseFormat returns the format with the given name or usual file ending, in
// any letter case.
func ParseFormat(name string) (Format, error) {
	key := strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(strings.TrimPrefix(name, ".")))
	switch key {
	case "col", "clq", "dimacs-text":
		return DIMACS, nil
	case "b", "col.b", "binary", "dimacs-bin":
		return DIMACSBinary, nil
	case "mm", "matrixmarket", "matrix-market":
		return MatrixMarket, nil
	case "graph", "chaco":
		return METIS, nil
	case "el", "edges", "edge-list", "snap", "konect":
		return EdgeList, nil
	case "g6":
		return Graph6, nil
	case "s6":
		return Sparse6, nil
	}
	if slices.Contains(Formats(), Format(key)) {
		return Format(key), nil
	}
	return "", fmt.Errorf("unknown graph format %q: choose from %s", name, joinNames(Formats()))
}

func joinNames[S ~string](names []S) string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = string(name)
	}
	return strings.Join(words, ", ")
}
