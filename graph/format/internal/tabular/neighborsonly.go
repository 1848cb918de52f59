package tabular

import (
	"math"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// planNeighborsOnly looks for the neighbors of each vertex in turn, under an optional
// count. The proof is that they all name each other.
func planNeighborsOnly(t *sample) listPlan {
	var rows [][]int64
	first := 0
	for i, line := range t.Sample.Lines {
		words := scan.SplitWords(nil, line)
		numbers, ok := scan.Naturals(words)
		if scan.IsCommentLine(words) {
			continue
		} else if !ok && len(words) > 0 {
			return listPlan{}
		}
		rows = append(rows, numbers)
		if len(rows) == 1 {
			first = i + 1
		}
	}
	plain := listPlan{listStyle: listStyle{delimiter: t.delimiter}, neighborsOnly: true, declared: -1}
	plans := []listPlan{plain}
	if len(rows) > 0 && len(rows[0]) > 0 && len(rows[0]) <= 2 {
		counted := plain
		counted.head.Headings = scan.Row{Line: first, Last: first, Cells: []string{}}
		counted.declared = rows[0][0]
		plans = []listPlan{counted, plain}
	}
	for _, plan := range plans {
		for plan.base = range int64(2) {
			plan.evidence = plan.judgeNeighborsOnly(rows[min(plan.head.End(), 1):], t.Sample.Whole)
			if plan.evidence > build.None {
				return plan
			}
		}
	}
	return listPlan{}
}

func (plan listPlan) judgeNeighborsOnly(rows [][]int64, whole bool) build.Evidence {
	numbered := make([][]int32, len(rows))
	longest, pairs, used := 0, 0, 0
	for i, row := range rows {
		for _, v := range row {
			if v < plan.base || v > math.MaxInt32-1 || whole && v-plan.base >= int64(len(rows)) {
				return build.None
			}
			numbered[i] = append(numbered[i], int32(v-plan.base+1))
			used = i + 1
		}
		slices.Sort(numbered[i])
		if len(row) == 2 {
			pairs++
		}
		longest = max(longest, len(row))
	}
	if whole && plan.declared >= 0 && (plan.declared < int64(used) || plan.declared > int64(len(rows))) {
		return build.None
	}
	confirmed, refuted := scan.CheckMutual(numbered)
	switch {
	case !confirmed || refuted || longest < 2 && plan.declared < 0:
		return build.None
	case longest != 2 || slices.ContainsFunc(rows, func(row []int64) bool { return len(row) == 1 }):
		return build.Strong
	case pairs > 3 || used > pairs:
		return build.Possible
	}
	return build.None // a triangle, which is the same as edges
}
