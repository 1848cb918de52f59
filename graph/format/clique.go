package format

import (
	"bytes"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph"
)

// longestClique is the most bytes of a list of a clique's vertices.
const longestClique = 60_000

// listedClique returns the vertices of a text that has their numbers, from 1 and ascending,
// a line each. A coloring that was cut short can look the same. So unless the file's name
// says that it is a clique, it must be a true one, and not simply 1, 2, 3 and so on.
func listedClique(text []byte, g *graph.Graph, opts ColoringOptions) (clique []int32) {
	if len(text) == longestClique || opts.Partial || opts.Layout != "" {
		return nil
	}
	named := strings.Contains(strings.ToLower(filepath.Base(opts.Name)), "clique")
	for line := range bytes.Lines(bytes.TrimSpace(text)) {
		number, err := strconv.Atoi(string(bytes.TrimSpace(line)))
		if err != nil || number < 1 || number > g.Vertices() {
			return nil
		}
		v := int32(number - 1)
		for _, earlier := range clique {
			if earlier >= v || !named && !g.Adjacent(earlier, v) {
				return nil
			}
		}
		clique = append(clique, v)
	}
	if !named && (len(clique) < 2 || int(clique[len(clique)-1]) == len(clique)-1) {
		return nil
	}
	return clique
}
