package format

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
)

// Options steers [Read]. The zero value works everything out from the content.
type Options struct {
	Name   string // of the file, for messages; its ending also breaks ties between formats
	Format Format
	Limits Limits

	Encoding  string    // --encoding: a name such as "windows-1251"; a byte-order mark overrides it
	Delimiter byte      // --delimiter: between a table's cells; a space stands for any run of blanks
	Columns   [2]string // --columns: the headings, or positions from 1, of an edge's ends
	LabelKey  string    // --label-key: the node attribute to take as the label
	Sheet     string    // --sheet: the name of a workbook's sheet
	Member    string    // --member: the path or name of an archive's file, or a pattern such as "*.gml"
	// Group and Item (--group, --item) read a table as memberships, where items
	// conflict if they share a group. Each is a heading, the start of numbered
	// headings, or a position from 1. If one is empty, it is all other columns.
	Group, Item string

	Header     Choice // --header: a table's first row is headings or counts, not an edge
	Comments   Choice // --comments: a row that starts with '#' or '%' is a comment
	Bipartite  Choice // --bipartite: the two ends of an edge come from separate sets of ids
	ZeroBased  Choice // --base: the vertices under a declared count are numbered from 0
	NumericIDs Choice // --ids: ids are numbers, so that "007" is 7 and "x" is a fault
	DropZeros  Choice // --zeros: a zero in a table, a matrix or a dictionary of neighbors is no edge
	FillDown   Choice // --blanks: an empty group, item or end is that of the row above
}

// Choice answers a question that a file may leave open.
type Choice int8

// The answers.
const (
	Auto Choice = iota // go by the content
	Yes
	No
)

func (o Options) forReader(chosen Format) build.Options {
	stem, ending := splitName(o.Name)
	other := strings.ToLower(filepath.Ext(stem)) // one that no format has, such as ".tgf"
	if ending == "" || ending == ".txt" && other != "" {
		ending = other
	}
	var endingFormat Format
	for _, c := range codecs {
		if slices.Contains(c.endings, ending) {
			endingFormat = c.format
		}
	}
	return build.Options{
		Ending: ending, EndingFormat: string(endingFormat), Format: string(chosen),
		Limits: build.Limits(o.Limits), Delimiter: o.Delimiter, Columns: o.Columns,
		LabelKey: o.LabelKey, Group: o.Group, Item: o.Item, Header: build.Choice(o.Header), Comments: build.Choice(o.Comments),
		Bipartite: build.Choice(o.Bipartite), ZeroBased: build.Choice(o.ZeroBased), NumericIDs: build.Choice(o.NumericIDs),
		DropZeros: build.Choice(o.DropZeros), FillDown: build.Choice(o.FillDown),
	}
}
