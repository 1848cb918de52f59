// Package format reads and writes graphs and colorings in the forms that people
// exchange them in. docs/formats.md describes each one.
//
// A reader takes a file whole or refuses it. Where a file has two readings, the
// error or a warning in the [Report] names the command-line flag that settles
// it; each flag is a field of [Options].
package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/markup"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// Format names a graph file format.
type Format string

// The graph formats. All can be read, and those in [Formats] written.
const (
	DIMACS          Format = "dimacs"
	DIMACSBinary    Format = "dimacs-binary"
	MatrixMarket    Format = "mtx"
	METIS           Format = "metis"
	EdgeList        Format = "edgelist"
	CSV             Format = "csv"
	TSV             Format = "tsv"
	Graph6          Format = "graph6"
	Sparse6         Format = "sparse6"
	GraphML         Format = "graphml"
	JSON            Format = "json" // node-link; also read: other JSON and Python values
	AdjacencyList   Format = "adjlist"
	AdjacencyMatrix Format = "matrix"
	Toronto         Format = "stu" // the exams of a student on each line
	GML             Format = "gml"
	DOT             Format = "dot"
	Pajek           Format = "pajek"
	GEXF            Format = "gexf"
	CGSHOP          Format = "cgshop" // line segments, which conflict where they cross
	ITC             Format = "itc"    // the exams of ITC 2007, each with its students
)

// codec is all that the package knows of a format.
type codec struct {
	format  Format
	aliases []string // for --format, beside its name and its endings
	endings []string // that [Stem] cuts off
	detect  func(*source) bool
	read    func(*source) error
	write   func(*output)
	spell   func(label string) string // how write puts a label in place of a vertex
}

// codecs returns the formats in the order in which a text is tested for them:
// those with a signature, then those with a shape, and last the table.
func codecs() []codec {
	return []codec{
		{format: GEXF, endings: []string{".gexf"}, detect: startsLike(gexfStart), read: byNodes(GEXF, "label", markup.ParseGEXF)},
		{
			format: GraphML, endings: []string{".graphml", ".graphmlz", ".xml"},
			detect: startsLike(xmlStart), read: byNodes(GraphML, "", markup.ParseGraphML), write: writeGraphML, spell: xmlText,
		},
		{format: Pajek, endings: []string{".net", ".paj"}, detect: startsLike(pajekStart), read: byNodes(Pajek, "label", markup.ParsePajek)},
		{format: DOT, aliases: []string{"graphviz"}, endings: []string{".dot", ".gv"}, detect: startsLike(dotStart), read: byNodes(DOT, "", markup.ParseDOT)},
		{format: GML, endings: []string{".gml"}, detect: startsLike(gmlStart), read: byNodes(GML, "label", markup.ParseGML)},
		{format: ITC, endings: []string{".exam"}, detect: startsLike(itcStart), read: single(readITC)},
		{format: CGSHOP, endings: []string{".instance.json"}, detect: isSegments, read: single(readSegments)},
		{
			format: JSON, aliases: []string{"node-link", "python"}, endings: []string{".json"},
			detect: isLiteral, read: byNodes(JSON, "", markup.ParseLiteral), write: writeJSON, spell: jsonText,
		},
		{
			format: MatrixMarket, aliases: []string{"matrixmarket", "matrix-market"}, endings: []string{".mtx", ".mm"},
			detect: isMatrixMarket, read: byLines(readMatrixMarket), write: writeMatrixMarket,
		},
		{
			format: DIMACS, aliases: []string{"dimacs-text"}, endings: []string{".col", ".clq", ".dimacs", ".gr"},
			detect: func(s *source) bool { return isDIMACS(s.start) }, read: byLines(readDIMACS), write: writeDIMACS,
		},
		// It is no text, so read looks for it itself.
		{format: DIMACSBinary, aliases: []string{"b", "binary", "dimacs-bin"}, endings: []string{".col.b", ".clq.b"}, write: writeDIMACSBinary},
		{
			format: Graph6, endings: []string{".g6", ".d6", ".graph6"},
			detect: func(s *source) bool { return isGraph6(s.start, s.opts.Name) }, read: readGraph6, write: writeGraph6,
		},
		{format: Sparse6, endings: []string{".s6", ".sparse6"}, read: readGraph6, write: writeSparse6},
		{format: Toronto, aliases: []string{"toronto"}, endings: []string{".stu"}, detect: isToronto, read: single(readToronto)},
		{format: AdjacencyList, aliases: []string{"adjacency-list"}, endings: []string{".adjlist", ".adj", ".lst"}, detect: isLists, read: readLists},
		{format: AdjacencyMatrix, aliases: []string{"adjacency-matrix"}, endings: []string{".mat"}, detect: isMatrix, read: readMatrices},
		{
			format: METIS, endings: []string{".graph", ".metis", ".chaco"},
			detect: func(s *source) bool { return s.mayBeMETIS() }, read: byLines(readMETIS), write: writeMETIS,
		},
		{
			format: EdgeList, aliases: []string{"edge-list", "snap", "konect"}, endings: []string{".edges", ".edgelist", ".el", ".txt", ".dat"},
			read: single(readTable), write: writeEdgeList, spell: scan.QuoteWord,
		},
		{
			format: CSV, endings: []string{".csv", ".xlsx", ".xlsm"},
			read: single(readTable), write: func(out *output) { writeDelimited(out, ',') }, spell: spreadsheetCell,
		},
		{
			format: TSV, endings: []string{".tsv", ".tab"},
			read: single(readTable), write: func(out *output) { writeDelimited(out, '\t') }, spell: spreadsheetCell,
		},
	}
}

// Formats returns the formats that can be written as well as read, the default first.
func Formats() []Format { return formatsWith(func(c codec) bool { return c.write != nil }) }

// ReadFormats returns every format.
func ReadFormats() []Format { return formatsWith(func(codec) bool { return true }) }

func formatsWith(keep func(codec) bool) []Format {
	formats := []Format{DIMACS}
	for _, c := range codecs() {
		if keep(c) && c.format != DIMACS {
			formats = append(formats, c.format)
		}
	}
	slices.Sort(formats[1:])
	return formats
}

// ParseFormat returns the format with the given name or usual file ending, in
// any letter case.
func ParseFormat(name string) (Format, error) {
	c, err := findCodec(name)
	return c.format, err
}

func findCodec(name string) (codec, error) {
	key := strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(strings.TrimPrefix(name, ".")))
	for _, c := range codecs() {
		if key == string(c.format) || slices.Contains(c.aliases, key) || slices.Contains(c.endings, "."+key) {
			return c, nil
		}
	}
	return codec{}, fmt.Errorf("unknown graph format %q: choose from %s", name, joinNames(ReadFormats()))
}

func joinNames[S ~string](names []S) string {
	words := make([]string, len(names))
	for i, name := range names {
		words[i] = string(name)
	}
	return strings.Join(words, ", ")
}
