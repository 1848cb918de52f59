// Package format reads and writes graphs and colorings in the forms that people
// exchange them in. docs/formats.md describes each one.
//
// A reader takes a file whole or refuses it. Where a file has two readings, the
// error names the command-line flag for each; each flag is a field of [Options].
package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/exact"
	"github.com/colorbase/colorbase/graph/format/internal/markup"
	"github.com/colorbase/colorbase/graph/format/internal/tabular"
	"github.com/colorbase/colorbase/graph/format/internal/write"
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

// codec is all that the package knows of a format. One without a reader is a layout of package tabular.
type codec struct {
	format    Format
	aliases   []string // for --format, beside its name and its endings
	endings   []string // that [Stem] cuts off
	signature func(*build.Source) bool
	read      func(*build.Source) error
	write     *write.Form
}

// codecs has the formats in the order in which a text is tested for their signatures.
var codecs = withLayouts([]codec{
	{format: GEXF, endings: []string{".gexf"}, signature: isGEXF, read: exact.ByNodes("GEXF", "label", markup.ParseGEXF)},
	{
		format: GraphML, endings: []string{".graphml", ".graphmlz", ".xml"},
		signature: isXML, read: exact.ByNodes("GraphML", "", markup.ParseGraphML), write: write.GraphML,
	},
	{format: Pajek, endings: []string{".net", ".paj"}, signature: isPajek, read: exact.ByNodes("Pajek", "label", markup.ParsePajek)},
	{
		format: DOT, aliases: []string{"graphviz"}, endings: []string{".dot", ".gv"},
		signature: isDOT, read: exact.ByNodes("DOT", "", markup.ParseDOT),
	},
	{format: GML, endings: []string{".gml"}, signature: isGML, read: exact.ByNodes("GML", "label", markup.ParseGML)},
	{format: ITC, endings: []string{".exam"}, signature: exact.IsITC, read: exact.ITC},
	{format: CGSHOP, endings: []string{".instance.json"}, signature: exact.IsSegments, read: exact.Segments},
	{
		format: JSON, aliases: []string{"node-link", "python"}, endings: []string{".json"},
		signature: exact.IsLiteral, read: exact.ByNodes("JSON", "", markup.ParseLiteral), write: write.JSON,
	},
	{
		format: MatrixMarket, aliases: []string{"matrixmarket", "matrix-market"}, endings: []string{".mtx", ".mm"},
		signature: exact.IsMatrixMarket, read: exact.MatrixMarket, write: write.MatrixMarket,
	},
	{
		format: DIMACS, aliases: []string{"dimacs-text"}, endings: []string{".col", ".clq", ".dimacs", ".gr"},
		signature: exact.IsDIMACS, read: exact.DIMACS, write: write.DIMACS,
	},
	// It is no text, so readText looks for it itself.
	{format: DIMACSBinary, aliases: []string{"b", "binary", "dimacs-bin"}, endings: []string{".col.b", ".clq.b"}, write: write.DIMACSBinary},
	{format: Graph6, endings: []string{".g6", ".d6", ".graph6"}, signature: exact.IsGraph6, read: exact.Graph6, write: write.Graph6},
	{format: Sparse6, endings: []string{".s6", ".sparse6"}, read: exact.Graph6, write: write.Sparse6},
	{format: METIS, endings: []string{".graph", ".metis", ".chaco"}, read: exact.METIS, write: write.METIS},
	{
		format: EdgeList, aliases: []string{"edge-list", "snap", "konect"}, endings: []string{".edges", ".edgelist", ".el", ".txt", ".dat"},
		write: write.EdgeList,
	},
	{format: CSV, endings: []string{".csv", ".xlsx", ".xlsm"}, write: write.CSV},
	{format: TSV, endings: []string{".tsv", ".tab"}, write: write.TSV},
})

// withLayouts adds the formats that the layouts of package tabular bring.
func withLayouts(table []codec) []codec {
	for _, layout := range tabular.Layouts {
		if layout.Format != "" {
			table = append(table, codec{format: Format(layout.Format), aliases: layout.Aliases, endings: layout.Endings})
		}
	}
	return table
}

// Formats returns the formats that can be written as well as read, the default first.
func Formats() []Format { return formatsWith(func(c codec) bool { return c.write != nil }) }

// ReadFormats returns every format.
func ReadFormats() []Format { return formatsWith(func(codec) bool { return true }) }

func formatsWith(keep func(codec) bool) []Format {
	formats := []Format{DIMACS}
	for _, c := range codecs {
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
	for _, c := range codecs {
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
