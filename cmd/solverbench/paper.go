package main

import "github.com/colorbase/colorbase/internal/history/paper/printed"

// table1 returns the graphs of the 2SDP paper's Table 1 with their chromatic numbers.
func table1() []instance {
	graphs := make([]instance, len(printed.Table1))
	for i, g := range printed.Table1 {
		graphs[i] = instance{g.Name, g.Optimum}
	}
	return graphs
}

// column returns the paper's figures for its version of an algorithm.
func column(row printed.LargeGraph, algorithm string) printed.Span {
	switch algorithm {
	case "2sdp", "2sdp-classic":
		return row.TwoSDP
	case "tabucol":
		return row.HWTabu
	case "dsatur":
		return row.DSATUR
	case "ig":
		return row.IG
	}
	return printed.Span{}
}
