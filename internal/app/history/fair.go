package history

import "slices"

// size measures a table of setups by instances that has no empty cell.
type size struct{ algorithms, setups, instances int }

func sizeOf(setups []Setup, instances int) size {
	algorithms := map[string]bool{}
	for _, s := range setups {
		algorithms[s.Algorithm] = true
	}
	return size{len(algorithms), len(setups), instances}
}

// compare orders tables by algorithms times instances, so that many settings of one algorithm
// count once. With rivals, any table of several setups beats a table of one.
func (s size) compare(other size, rivals bool) int {
	key := func(s size) []int {
		if rivals && s.setups > 1 && s.instances > 0 {
			return []int{1, s.algorithms * s.instances, s.setups}
		}
		return []int{0, s.algorithms * s.instances, s.setups}
	}
	return slices.Compare(key(s), key(other))
}

// largest returns the size of the largest table, assuming that a setup has been run on
// all the instances of those that have been run on fewer.
func largest(setups []Setup, rivals bool) (best size) {
	// Of an algorithm's versions only one will be shown, so only the most often run counts.
	all := slices.SortedStableFunc(slices.Values(setups), func(a, b Setup) int { return b.results() - a.results() })
	setups = nil
	for _, s := range all {
		if !slices.ContainsFunc(setups, s.SameWork) {
			setups = append(setups, s)
		}
	}
	// Each setup makes a table with those before it, which have been run at least as often.
	for i, s := range slices.Backward(setups) {
		if table := sizeOf(setups[:i+1], s.results()); table.compare(best, rivals) > 0 {
			best = table
		}
	}
	return best
}

// largestTable returns the places of the setups that make the largest table without an empty cell,
// ascending, and the rows of that table. It tries each setup as the first, and adds the
// others, the most often run first, if the table does not get smaller for it or loses at
// most a tenth of its rows.
func (c Choice) largestTable(all [][]score) (kept []int, common [][]score) {
	order := make([]int, len(c.Setups))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return c.Setups[b].results() - c.Setups[a].results() })
	var required []int
	if c.Whole {
		required = order
	}
	compare := func(places []int, rows [][]score, otherPlaces []int, otherRows [][]score) int {
		return c.size(places, len(rows)).compare(c.size(otherPlaces, len(otherRows)), c.Rivals)
	}
	for _, name := range c.wanted {
		required = append(required, order[slices.IndexFunc(order, func(i int) bool { return c.Setups[i].is(name) })])
	}
	tried := make([]bool, len(order))
	for _, first := range order {
		if tried[first] {
			continue
		}
		var places []int
		rows := all
		for step, i := range slices.Concat(required, []int{first}, order) {
			outdone := c.Setups[i].results() == 0 && c.Setups[order[0]].results() > 0 // it has only failed, and another has not
			if slices.Contains(places, i) || outdone && step >= len(required) {
				continue
			}
			shared := slices.DeleteFunc(slices.Clone(rows), func(row []score) bool { return !row[i].present })
			certain := step <= len(required) || len(places) == 0
			cheap := 10*len(shared) >= 9*len(rows)
			if certain || cheap || compare(append(slices.Clip(places), i), shared, places, rows) >= 0 {
				places = append(places, i)
				rows = shared
				tried[i] = true
			}
		}
		if kept == nil || compare(places, rows, kept, common) > 0 {
			kept, common = places, rows
		}
	}
	slices.Sort(kept)
	return kept, common
}

func (c Choice) size(places []int, instances int) size {
	setups := make([]Setup, len(places))
	for i, place := range places {
		setups[i] = c.Setups[place]
	}
	return sizeOf(setups, instances)
}
