// Package printed holds the tables of Ono, Yagiura, Iwaki and Hirata, "An
// SDP-Based Heuristic Approach for the Graph Coloring Problem", as they stand there.
package printed

import (
	"fmt"
	"strconv"
)

// Span is the fewest and the most colors of some runs. The zero value means that
// there were none.
type Span struct{ Least, Most int }

func (s Span) String() string {
	switch {
	case s.Most == 0:
		return ""
	case s.Least == s.Most:
		return strconv.Itoa(s.Least)
	}
	return fmt.Sprintf("%d–%d", s.Least, s.Most)
}

// SmallGraph is a row of the paper's Table 1.
type SmallGraph struct {
	Name     string
	Vertices int
	TwoSDP   int
	CSDP     float64 // the vector chromatic number
	Optimum  int     // the known chromatic number, which the table does not give
}

// Table1 is the first experiment.
var Table1 = []SmallGraph{
	{"miles250", 128, 8, 8, 8},
	{"miles500", 128, 21, 20, 20},
	{"miles750", 128, 33, 31, 31},
	{"miles1000", 128, 45, 42, 42},
	{"miles1500", 128, 73, 73, 73},
	{"mulsol.i.1", 197, 49, 49, 49},
	{"mulsol.i.2", 188, 31, 31, 31},
	{"mulsol.i.3", 184, 31, 31, 31},
	{"mulsol.i.4", 185, 31, 31, 31},
	{"mulsol.i.5", 186, 31, 31, 31},
	{"queen6_6", 36, 9, 6.028, 7},
}

// LargeGraph is a row of the paper's Table 2.
type LargeGraph struct {
	Name                       string
	Vertices                   int
	TwoSDP, HWTabu, DSATUR, IG Span
}

// Table2 is the second experiment, with ten runs to a span.
var Table2 = []LargeGraph{
	{"DSJC250.5", 250, Span{39, 46}, Span{41, 43}, Span{37, 39}, Span{32, 34}},
	{"DSJC500.5", 500, Span{70, 80}, Span{71, 74}, Span{65, 68}, Span{57, 60}},
	{"DSJC1000.5", 1000, Span{122, 136}, Span{125, 129}, Span{114, 119}, Span{102, 106}},
	{"flat300_20_0", 300, Span{43, 52}, Span{45, 48}, Span{41, 43}, Span{20, 22}},
	{"flat300_26_0", 300, Span{43, 52}, Span{45, 48}, Span{41, 43}, Span{36, 38}},
	{"flat300_28_0", 300, Span{43, 51}, Span{45, 48}, Span{41, 45}, Span{35, 38}},
	{"flat1000_50_0", 1000, Span{121, 133}, Span{124, 127}, Span{114, 117}, Span{50, 104}},
	{"flat1000_60_0", 1000, Span{120, 133}, Span{122, 126}, Span{114, 117}, Span{100, 105}},
	{"latin_square_10", 900, Span{137, 156}, Span{146, 156}, Span{126, 134}, Span{}},
	{"le450_15a", 450, Span{21, 25}, Span{17, 20}, Span{16, 18}, Span{17, 18}},
	{"le450_15b", 450, Span{21, 25}, Span{17, 20}, Span{16, 17}, Span{17, 18}},
	{"le450_15c", 450, Span{31, 36}, Span{29, 30}, Span{24, 25}, Span{25, 26}},
	{"le450_15d", 450, Span{31, 36}, Span{28, 31}, Span{24, 26}, Span{25, 26}},
	{"mulsol.i.1", 197, Span{49, 49}, Span{49, 49}, Span{49, 49}, Span{49, 49}},
	{"school1", 385, Span{29, 45}, Span{14, 15}, Span{14, 29}, Span{14, 14}},
	{"school1_nsh", 352, Span{34, 45}, Span{14, 15}, Span{14, 25}, Span{14, 15}},
}
