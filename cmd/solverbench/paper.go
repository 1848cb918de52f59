package main

import "github.com/colorbase/colorbase/internal/app/history/paper/printed"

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
