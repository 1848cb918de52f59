package history

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/internal/app/history/ranktest"
	"github.com/colorbase/colorbase/internal/app/present/table"
)

// significance is the corrected p-value up to which one of a pair is called better.
const significance = 0.05

// pairedTest is the paired test of two setups, by the first's median colors less the second's.
type pairedTest struct {
	first, second string
	places        [2]int // of the two among the setups
	ranktest.Paired
	corrected float64
	better    string // "" if chance explains the difference
}

func (s Scores) pairedTests() (tests []pairedTest) {
	labels := Labels(s.Setups)
	var p, safe []float64
	for a := range labels {
		for b := a + 1; b < len(labels); b++ {
			differences := make([]float64, len(s.instances))
			for i, scores := range s.instances {
				if scores[a].median != scores[b].median { // two infinities tie
					differences[i] = scores[a].median - scores[b].median
				}
			}
			d := pairedTest{first: labels[a], second: labels[b], places: [2]int{a, b}, Paired: ranktest.SignedRank(differences)}
			tests = append(tests, d)
			p = append(p, d.P)
			safe = append(safe, max(d.P, d.ExactP))
		}
	}
	safe = ranktest.Holm(safe, len(safe))
	for i, corrected := range ranktest.Holm(p, len(p)) {
		d := &tests[i]
		d.corrected = corrected
		switch {
		case safe[i] > significance:
		case d.Lower:
			d.better = d.first
		default:
			d.better = d.second
		}
	}
	return tests
}

// Verdict is what the paired test makes of one setup beside another.
type Verdict string

// The verdicts.
const (
	Better          Verdict = "better"
	Worse           Verdict = "worse"
	NotApart        Verdict = "cannot be told apart"
	TooFewInstances Verdict = "too few instances to tell"
)

func (s Scores) verdict(tests []pairedTest, one, other int) Verdict {
	d := tests[slices.IndexFunc(tests, func(d pairedTest) bool { return d.places == [2]int{min(one, other), max(one, other)} })]
	switch {
	case d.better != "" && d.Lower == (one < other):
		return Better
	case d.better != "":
		return Worse
	case math.Ldexp(float64(2*len(tests)), -s.Instances()) > significance: // the least that a corrected p could be
		return TooFewInstances
	}
	return NotApart
}

// PairedTable lays out a test of each pair of setups.
func (s Scores) PairedTable() *table.Table {
	t := table.New("A", "B", "better").Group("instances", "A fewer", "equal", "B fewer").Group("", "W", "p", "exact p", "Holm p")
	t.Caption = sentences(fmt.Sprintf("Wilcoxon's two-sided signed-rank test of the median colors on %s, with Holm's correction over the pairs.",
		english.Plural(s.Instances(), "instance", "")), conditions(s.Setups),
		fmt.Sprintf("One is called better if the larger of p and the exact p, so corrected, is at most %g.", significance), s.Omissions())
	chance := func(p float64) string { return strconv.FormatFloat(p, 'g', 3, 64) }
	for _, d := range s.pairedTests() {
		exact := ""
		if d.ExactP > 0 {
			exact = chance(d.ExactP)
		}
		t.Add(figures(3, d.first, d.second, d.better, strconv.Itoa(d.Below), strconv.Itoa(d.Equal), strconv.Itoa(d.Above),
			strconv.FormatFloat(d.W, 'f', -1, 64), chance(d.P), exact, chance(d.corrected))...)
	}
	return t
}

// PairedRows is [Scores.PairedTable] as rows.
func (s Scores) PairedRows() *table.Table {
	t := table.New("first", "second", "instances", "first_fewer", "equal", "second_fewer", "statistic", "p", "exact_p", "holm_p", "better")
	for _, d := range s.pairedTests() {
		var better table.Cell
		if d.better != "" {
			better = table.Text(d.better)
		}
		t.Add(table.Text(d.first), table.Text(d.second), table.Int(s.Instances()), table.Int(d.Below), table.Int(d.Equal), table.Int(d.Above),
			table.Float(d.W), table.Float(d.P), table.Known(d.ExactP), table.Float(d.corrected), better)
	}
	return t
}
