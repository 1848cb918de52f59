package main

// The figures of Ono, Yagiura, Iwaki and Hirata, "An SDP-Based Heuristic
// Approach for the Graph Coloring Problem".

// table1 holds the graphs of the paper's Table 1 with their chromatic numbers.
var table1 = []instance{
	{"miles250", 8}, {"miles500", 20}, {"miles750", 31}, {"miles1000", 42}, {"miles1500", 73},
	{"mulsol.i.1", 49}, {"mulsol.i.2", 31}, {"mulsol.i.3", 31}, {"mulsol.i.4", 31}, {"mulsol.i.5", 31}, {"queen6_6", 7},
}

// span is the fewest and the most colors of ten runs. It is zero where the paper
// gives none.
type span struct{ least, most int }

type table2Row struct {
	name                     string
	twosdp, tabu, dsatur, ig span
}

// table2 is the paper's Table 2.
var table2 = []table2Row{
	{"DSJC250.5", span{39, 46}, span{41, 43}, span{37, 39}, span{32, 34}},
	{"DSJC500.5", span{70, 80}, span{71, 74}, span{65, 68}, span{57, 60}},
	{"DSJC1000.5", span{122, 136}, span{125, 129}, span{114, 119}, span{102, 106}},
	{"flat300_20_0", span{43, 52}, span{45, 48}, span{41, 43}, span{20, 22}},
	{"flat300_26_0", span{43, 52}, span{45, 48}, span{41, 43}, span{36, 38}},
	{"flat300_28_0", span{43, 51}, span{45, 48}, span{41, 45}, span{35, 38}},
	{"flat1000_50_0", span{121, 133}, span{124, 127}, span{114, 117}, span{50, 104}},
	{"flat1000_60_0", span{120, 133}, span{122, 126}, span{114, 117}, span{100, 105}},
	{"latin_square_10", span{137, 156}, span{146, 156}, span{126, 134}, span{}},
	{"le450_15a", span{21, 25}, span{17, 20}, span{16, 18}, span{17, 18}},
	{"le450_15b", span{21, 25}, span{17, 20}, span{16, 17}, span{17, 18}},
	{"le450_15c", span{31, 36}, span{29, 30}, span{24, 25}, span{25, 26}},
	{"le450_15d", span{31, 36}, span{28, 31}, span{24, 26}, span{25, 26}},
	{"mulsol.i.1", span{49, 49}, span{49, 49}, span{49, 49}, span{49, 49}},
	{"school1", span{29, 45}, span{14, 15}, span{14, 29}, span{14, 14}},
	{"school1_nsh", span{34, 45}, span{14, 15}, span{14, 25}, span{14, 15}},
}

// column returns the paper's figures for its version of an algorithm.
func (r table2Row) column(algorithm string) span {
	switch algorithm {
	case "2sdp", "2sdp-classic":
		return r.twosdp
	case "tabucol":
		return r.tabu
	case "dsatur":
		return r.dsatur
	case "ig":
		return r.ig
	}
	return span{}
}
