package graph

import (
	"fmt"

	"github.com/dustin/go-humanize"
)

// SearchBytes estimates what a search needs apart from the tables that solvers reserve: the
// graph, its edge list while loading, a reduced copy, and a few arrays over the vertices for each thread.
func SearchBytes(vertices, edges int64, threads int) int64 {
	return 32*edges + (64+64*int64(threads))*vertices
}

// CheckMemory refuses a search that cannot fit in so many bytes.
func CheckMemory(vertices, edges int64, threads int, memory int64) error {
	if need := SearchBytes(vertices, edges, threads); need >= memory {
		return fmt.Errorf("the instance needs about %s, and daemon.memory is %s", humanize.IBytes(uint64(need)), humanize.IBytes(uint64(memory)))
	}
	return nil
}
