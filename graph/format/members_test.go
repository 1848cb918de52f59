package format

import (
	"fmt"
	"strings"
	"testing"
)

func TestRostersWithGapsAndLists(t *testing.T) {
	with := func(change func(*Options)) Options {
		opts := Options{Group: "who", Item: "what"}
		change(&opts)
		return opts
	}
	plain, fill := with(func(*Options) {}), with(func(o *Options) { o.FillDown = Yes })
	const roster = "what,who\na,1\n,2\nb,2\n,3\nc,3\n"
	runReadCases(t, []readCase{
		{name: "items only above their first group", content: roster, opts: plain, refusal: "in:3: 2 rows from here on with no item"},
		{name: "filled down", content: roster, opts: fill, want: "a b c: a-b b-c"},
		{name: "skipped", content: roster, opts: with(func(o *Options) { o.FillDown = No }), want: "a b c:", warning: "nothing conflicts"},
		{name: "groups filled down", content: "who,what\n1,a\n,b\n2,b\n,c\n", opts: fill, want: "a b c: a-b b-c"},
		{name: "a group with no item", content: "who,what\n1,a\n1,b\n2,\n3,b\n3,c\n", opts: plain, want: "a b c: a-b b-c"},
		{name: "Python lists", content: "what,who\na,\"['x', 'y, z']\"\nb,\"['y, z']\"\nc,[]\nd,['x']\n", opts: plain, want: "a b c d: a-b a-d"},
		{name: "sets of numbers", content: "who,what\nx,\"{1, 2}\"\ny,{3}\nz,set()\n", opts: plain, want: "1 2 3: 1-2"},
		{name: "NumPy arrays", content: "who,what\nx,[1 2]\ny,[2 3]\n", opts: plain, want: "1 2 3: 1-2 2-3"},
		{name: "names in brackets", content: "who,what\nx,\"[Fine Art, Law]\"\ny,[Fine Art]\n", opts: plain, want: "Fine Art Law: Fine Art-Law"},
		{name: "a label in brackets", content: "who,what\nx,[TBA]\nx,a\n", opts: plain, want: "[TBA] a: [TBA]-a"},
		{name: "codes between spaces", content: "who,what\nx,a1 b2\ny,b2 c3\n", opts: plain, want: "a1 b2 c3: a1-b2 b2-c3"},
		{name: "codes with a space", content: "who,what\nx,CS 1\nx,CS 2\n", opts: plain, want: "CS 1 CS 2: CS 1-CS 2"},
		{name: "words between spaces", content: "who,what\nx,art law\ny,law bio\n", opts: plain, refusal: "one id or several"},
	})
}

func TestMatricesAsGroupsAndItems(t *testing.T) {
	const matrix = "%%MatrixMarket matrix coordinate pattern general\n2 4 4\n1 1\n1 3\n2 2\n2 3\n"
	runReadCases(t, []readCase{
		{name: "no flag", content: matrix, refusal: "--group columns joins the rows"},
		{name: "by position", content: matrix, opts: Options{Group: "1", Item: "2"}, want: "1 2 3 4: 1-3 2-3"},
		{name: "columns", content: matrix, opts: Options{Group: "columns"}, want: "1 2: 1-2"},
		{name: "another name", content: matrix, opts: Options{Group: "who"}, refusal: "only rows and columns"},
		{name: "a triangle", content: "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n", opts: Options{Item: "rows"}, want: "1 2 3: 1-3"},
		{name: "cut short", content: matrix[:len(matrix)-4], opts: Options{Group: "rows"}, refusal: "cut short"},
	})
}

func TestITC(t *testing.T) {
	const exams = "[Exams:4]\n180, 0, 1\n90, 1, 2\n90\n60, 2\n"
	runReadCases(t, []readCase{
		{name: "whole", content: exams + "[Periods:1]\n03:05:2021, 09:00:00, 180, 0\n", want: "0 1 2 3: 0-1 1-3"},
		{name: "cut short", content: exams, refusal: "cut short"},
		{name: "a word", content: "[Exams:1]\n90, x\n[Rooms:0]\n", refusal: "in:2: expected an exam's duration"},
		{name: "another format", content: "1 2\n", opts: Options{Format: ITC}, refusal: `expected "[Exams:N]"`},
	})
}

func TestTablesThatAreNoEdges(t *testing.T) {
	const multiline = "p 2\nq {}\nr {'weight': 2}\nq 0\nr 0\ns 0\n"
	runReadCases(t, []readCase{
		{name: "sizes on the diagonal", content: "4\n9,0,2,0\n0,7,3,0\n2,3,5,1\n0,0,1,8\n", want: "1 2 3 4: 1-3 2-3 3-4"},
		{name: "a lopsided square", content: "9 0 2 0 4\n0 7 3 0 5\n2 4 5 1 0\n0 0 1 8 3\n4 5 0 3 6\n", refusal: "--format matrix"},
		{name: "coordinates", content: "0.5 1.5 1 2\n-1.5 0.25 0 2\n2.5 3.5 0 1\n", refusal: "coordinates"},
		{name: "ids with a point", content: "18.06 18.01\n18.01 6.042\n", want: "18.06 18.01 6.042: 18.06-18.01 18.01-6.042"},
		{name: "settings", content: "n = 6;\nm = 4;\n", refusal: "list of settings"},
		{name: "lists on several lines", content: multiline, want: "p q r s: p-q p-r"},
		{name: "said to be lists", content: multiline, opts: Options{Format: AdjacencyList}, want: "p q r s: p-q p-r"},
		{name: "lists cut short", content: multiline[:9], refusal: "cut short"},
	})
}

func TestArchivesWithOtherFiles(t *testing.T) {
	const graph, other, prose = "p edge 2 1\ne 1 2\n", "p edge 3 1\ne 1 3\n", "The file g.col is a graph that was drawn by hand.\nEach node is a desk.\n"
	runReadCases(t, []readCase{
		{name: "a description", content: zipOf("about.txt", prose, "g.col", graph), want: "1 2: 1-2"},
		{name: "a side file", content: tarOf("g.col", graph, "g.names", "ann\nbob\n"), want: "1 2: 1-2"},
		{name: "coordinates", content: tarOf("g.col", graph, "g_coord.txt", "1 2\n3 4\n"), want: "1 2: 1-2"},
		{name: "a damaged graph", content: zipOf("g.col", graph, "g_big.col", "p edge 3 9\ne 1 3\n"), refusal: `"g_big.col":1: the header declares`},
		{name: "one member", content: zipOf("in/g.col", graph, "in/h.col", other), opts: Options{Member: "h.col"}, want: "1 2 3: 1-3"},
		{name: "a pattern", content: zipOf("g.col", graph, "x.csv", "?"), opts: Options{Member: "*.col"}, want: "1 2: 1-2"},
		{name: "no such member", content: zipOf("g.col", graph), opts: Options{Member: "h"}, refusal: `only "g.col"`},
		{name: "no archive", content: graph, opts: Options{Member: "h"}, refusal: "leave out --member"},
	})
}

func TestAGraphMustFitInMemory(t *testing.T) {
	const refusal = "and daemon.memory is 1.0 MiB"
	var group strings.Builder
	for item := range 300 {
		fmt.Fprintln(&group, "g,", item)
	}
	limits := Limits{Memory: 1 << 20}
	runReadCases(t, []readCase{
		{name: "small", content: "1 2\n", opts: Options{Limits: limits}, want: "1 2: 1-2"},
		{name: "declared", content: "p edge 9000 1\ne 1 2\n", opts: Options{Limits: limits}, refusal: refusal},
		{name: "many threads", content: "p edge 900 1\ne 1 2\n", opts: Options{Limits: Limits{Memory: 1 << 20, Threads: 32}}, refusal: refusal},
		{name: "a group", content: group.String(), opts: Options{Limits: limits, Group: "1", Item: "2"}, refusal: refusal},
	})
}
