package paper

// span is the fewest and the most colors of some runs. The zero value means that
// there were none.
type span struct{ least, most int }

// smallGraph is a row of the paper's Table 1.
type smallGraph struct {
	name     string
	vertices int
	twoSDP   int
	csdp     float64 // the vector chromatic number
	optimum  int     // the known chromatic number, which the table does not give
}

var table1 = []smallGraph{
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

// largeGraph is a row of the paper's Table 2.
type largeGraph struct {
	name                       string
	vertices                   int
	twoSDP, hwTabu, dsatur, ig span
}

var table2 = []largeGraph{
	{"DSJC250.5", 250, span{39, 46}, span{41, 43}, span{37, 39}, span{32, 34}},
	{"DSJC500.5", 500, span{70, 80}, span{71, 74}, span{65, 68}, span{57, 60}},
	{"DSJC1000.5", 1000, span{122, 136}, span{125, 129}, span{114, 119}, span{102, 106}},
	{"flat300_20_0", 300, span{43, 52}, span{45, 48}, span{41, 43}, span{20, 22}},
	{"flat300_26_0", 300, span{43, 52}, span{45, 48}, span{41, 43}, span{36, 38}},
	{"flat300_28_0", 300, span{43, 51}, span{45, 48}, span{41, 45}, span{35, 38}},
	{"flat1000_50_0", 1000, span{121, 133}, span{124, 127}, span{114, 117}, span{50, 104}},
	{"flat1000_60_0", 1000, span{120, 133}, span{122, 126}, span{114, 117}, span{100, 105}},
	{"latin_square_10", 900, span{137, 156}, span{146, 156}, span{126, 134}, span{}},
	{"le450_15a", 450, span{21, 25}, span{17, 20}, span{16, 18}, span{17, 18}},
	{"le450_15b", 450, span{21, 25}, span{17, 20}, span{16, 17}, span{17, 18}},
	{"le450_15c", 450, span{31, 36}, span{29, 30}, span{24, 25}, span{25, 26}},
	{"le450_15d", 450, span{31, 36}, span{28, 31}, span{24, 26}, span{25, 26}},
	{"mulsol.i.1", 197, span{49, 49}, span{49, 49}, span{49, 49}, span{49, 49}},
	{"school1", 385, span{29, 45}, span{14, 15}, span{14, 29}, span{14, 14}},
	{"school1_nsh", 352, span{34, 45}, span{14, 15}, span{14, 25}, span{14, 15}},
}

// A citation is the paper's result for the counterpart of one of our algorithms.
type citation struct {
	heading, algorithm string
	colors             span
}

func (g largeGraph) citations() []citation {
	return []citation{{"2SDP", classic, g.twoSDP}, {"HWTabu", tabucol, g.hwTabu}, {"DSATUR", dsatur, g.dsatur}, {"IG", ig, g.ig}}
}

// Experiment 3 has graphs of these many parts, at densities in whole percent.
var (
	partCounts = []int{5, 9}
	densities  = []int{5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75, 80, 85, 90, 95}
)

const partSize = 100
