package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// isBanner accepts Network Repository's single % as well as the standard's two.
func isBanner(line []byte) bool {
	const word = "MatrixMarket"
	rest := bytes.TrimLeft(line, "% \t\"")
	return scan.IsComment(bytes.TrimLeft(line, `"`)) && len(rest) >= len(word) && scan.Is(rest[:len(word)], word)
}

func isMatrixMarket(s *source) bool {
	return slices.ContainsFunc(s.start.Lines[:min(len(s.start.Lines), 50)], isBanner)
}

// matrixReader reads a Matrix Market matrix as the graph of its entries.
type matrixReader struct {
	*draft
	dense, pattern   bool
	triangle, skew   bool // only the lower triangle is stored; if skew, without the diagonal
	rows, columns    int64
	declared, found  int64 // entries
	sizeLine         int
	row, column      int64 // of a dense matrix's next value
	valued, zeros    int64
	secondSideOffset int64 // what a column's number is raised by, in a bipartite graph
	labels           labelComments
	// members, if set, takes the rows as groups, or with byColumn the columns.
	members  *memberships
	byColumn bool
}

func readMatrixMarket(lines *intake.LineReader, opts Options) (*Document, error) {
	r := &matrixReader{draft: &draft{opts: opts}}
	if err := r.readEntries(lines); err != nil {
		return nil, err
	}
	return r.finish()
}

// readMatrixGroups joins the columns that share a row, or the rows that share a column.
func readMatrixGroups(s *source) (*Document, error) {
	side := func(name string, ways ...string) bool {
		return name == "" || slices.Contains(ways, strings.TrimSuffix(strings.ToLower(name), "s"))
	}
	rows, columns := []string{"1", "row"}, []string{"2", "column", "col"}
	m := newMemberships(s.opts)
	r := &matrixReader{draft: m.items.draft, members: m, byColumn: side(s.opts.Group, columns...) && side(s.opts.Item, rows...)}
	if !r.byColumn && (!side(s.opts.Group, rows...) || !side(s.opts.Item, columns...)) {
		return nil, errors.New("a matrix has only rows and columns: give --group rows or --group columns")
	}
	err := r.readEntries(s.lines)
	items := r.columns
	if r.byColumn {
		items = r.rows
	}
	for item := int64(1); item <= items && err == nil; item++ {
		err = m.add("", r.id(item))
	}
	if err != nil {
		return nil, err
	}
	return m.build(s.ctx, MatrixMarket)
}

// id returns a row or column as the file numbers it.
func (r *matrixReader) id(number int64) string {
	if r.opts.ZeroBased == Yes {
		number--
	}
	return strconv.FormatInt(number, 10)
}

func (r *matrixReader) addMembership(row, column int64) error {
	if r.byColumn {
		row, column = column, row
	}
	if err := r.members.add(r.id(row), r.id(column)); err != nil || !r.triangle {
		return err
	}
	return r.members.add(r.id(column), r.id(row))
}

func (r *matrixReader) readEntries(lines *intake.LineReader) error {
	if err := r.readHeader(lines); err != nil {
		return err
	}
	var words [][]byte
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		var err error
		if i, j, rest, plain := scan.PlainPair(line, ' '); plain && len(rest) == 0 && !r.dense && r.valued == 0 {
			err = r.addEntry(int64(i), int64(j), true)
		} else if words = scan.SplitWords(words, line); len(words) > 0 && !scan.IsComment(words[0]) {
			err = r.readEntry(line, words)
		}
		if err != nil {
			return intake.AtLine(lines.Number, err)
		}
	}
	return cmp.Or(lines.Err(), r.checkCounts())
}

func (r *matrixReader) readHeader(lines *intake.LineReader) error {
	var above scan.Titles
	bannered := false
	var commented [][]byte // a size line that was made a comment
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		words := scan.SplitWords(nil, line)
		switch {
		case len(words) == 0:
		case !bannered && isBanner(line):
			bannered = true
			says := func(want string) bool {
				return slices.ContainsFunc(words, func(word []byte) bool { return scan.Is(word, want) })
			}
			if says("vector") {
				return intake.AtLine(lines.Number, errors.New("this is a vector, not an adjacency matrix"))
			}
			r.dense, r.pattern, r.skew = says("array"), says("pattern"), says("skew-symmetric")
			r.triangle = r.skew || says("symmetric") || says("hermitian")
		case scan.IsComment(words[0]):
			r.labels.take(line)
			if sizes := scan.SplitWords(nil, bytes.Clone(bytes.TrimLeft(line, "%# "))); len(sizes) == 3 && !scan.HasText(sizes) && bytes.Equal(sizes[0], sizes[1]) {
				commented, r.sizeLine = sizes, lines.Number
			}
		case commented != nil && !r.dense && (len(words) != 3 || !bytes.Equal(words[0], words[1]) && r.opts.Bipartite != Yes):
			r.note("took the comment on line %d as the size line", r.sizeLine)
			if err := r.readSize(line, commented); err != nil {
				return intake.AtLine(r.sizeLine, err)
			}
			return intake.AtLine(lines.Number, r.readEntry(line, words))
		case bannered || !scan.HasText(words) || !above.Skip(lines.Number, line):
			r.noteTitles(above)
			r.sizeLine = lines.Number
			return intake.AtLine(lines.Number, r.readSize(line, words))
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	return errors.New(`the file ends before its size line, "ROWS COLUMNS ENTRIES": fetch it again`)
}

func (r *matrixReader) readSize(line []byte, words [][]byte) error {
	sizes, ok := scan.Naturals(words)
	switch {
	case r.dense && (!ok || len(sizes) != 2):
		return fmt.Errorf(`expected the size line "ROWS COLUMNS", found %s`, intake.Excerpt(line))
	case !r.dense && (!ok || len(sizes) != 3):
		return fmt.Errorf(`expected the size line "ROWS COLUMNS ENTRIES", found %s: restore it, or read the entries alone with --format edgelist`, intake.Excerpt(line))
	}
	r.rows, r.columns = sizes[0], sizes[1]
	switch {
	case r.members != nil && (r.rows == r.columns || !r.triangle):
		if err := r.opts.Limits.checkSize(r.rows, 0); err != nil {
			return err
		}
	case r.rows != r.columns && (r.opts.Bipartite != Yes || r.triangle):
		return fmt.Errorf("the matrix is rectangular, %d by %d, and an adjacency matrix is square: "+
			"--group columns joins the rows that share a column, --group rows the columns that share a row, and --bipartite yes joins rows to columns", r.rows, r.columns)
	case r.opts.Bipartite == Yes && r.triangle:
		return errors.New("a symmetric matrix has one set of vertices: leave out --bipartite")
	case r.opts.Bipartite == Yes:
		r.secondSideOffset = r.rows
	}
	if err := r.opts.Limits.checkSize(r.secondSideOffset+r.columns, 0); err != nil {
		return err
	}
	r.row, r.column = 1, 1
	switch {
	case !r.dense:
		r.declared = sizes[2]
		return r.opts.Limits.checkSize(0, r.declared)
	case r.skew:
		r.declared, r.row = r.rows*(r.rows-1)/2, 2
	case r.triangle:
		r.declared = r.rows * (r.rows + 1) / 2
	default:
		r.declared = r.rows * r.columns
	}
	return nil
}

func (r *matrixReader) readEntry(line []byte, words [][]byte) error {
	if r.dense {
		return r.readDenseValue(line, words)
	}
	if len(words) >= 2 {
		i, okI := scan.Natural(words[0])
		j, okJ := scan.Natural(words[1])
		zero, okValue := readValue(words[2:])
		if okI && okJ && okValue && (len(words) > 2 || r.valued == 0 || r.pattern) {
			if len(words) > 2 {
				r.valued++
			}
			if zero && (i != j || r.members != nil) {
				r.zeros++
			}
			return r.addEntry(i, j, !zero || r.opts.DropZeros != Yes)
		}
	}
	return fmt.Errorf(`expected an entry "ROW COLUMN [VALUE]" like those above it, found %s: correct the line, or fetch the file again if it ends here`, intake.Excerpt(line))
}

// readDenseValue takes the next value of a matrix that is stored column by column.
func (r *matrixReader) readDenseValue(line []byte, words [][]byte) error {
	zero, ok := readValue(words)
	if !ok {
		return fmt.Errorf("expected one value of the array, found %s", intake.Excerpt(line))
	}
	if !zero {
		r.valued++
	}
	err := r.addEntry(r.row, r.column, !zero)
	if r.row++; r.row > r.rows {
		r.column++
		r.row = 1
		if r.triangle {
			r.row = r.column
		}
		if r.skew {
			r.row++
		}
	}
	return err
}

// readValue checks the words of a real or complex value, and tells if it is zero.
func readValue(words [][]byte) (zero, ok bool) {
	const mostWords = 4 // a complex number, split again at decimal commas
	zero = len(words) > 0
	for _, word := range words {
		if !scan.IsNumber(word) {
			if word = bytes.TrimLeft(word, "+-"); !scan.Is(word, "nan") && !scan.Is(word, "inf") && !scan.Is(word, "infinity") {
				return false, false
			}
		}
		zero = zero && scan.IsNumber(word) && scan.IsZero(word)
	}
	return zero, len(words) <= mostWords
}

func (r *matrixReader) addEntry(i, j int64, isEdge bool) error {
	if r.found++; r.dense && r.found > r.declared {
		return fmt.Errorf("more than the %s that line %d implies: correct the size line", intake.Count(r.declared, "value"), r.sizeLine)
	}
	if r.opts.ZeroBased == Yes && !r.dense {
		i, j = i+1, j+1
	}
	switch {
	case i == 0 || j == 0:
		return errors.New("index 0: Matrix Market counts from 1; if this file counts from 0, give --base 0")
	case i > r.rows || j > r.columns:
		return fmt.Errorf("the entry is outside the %d by %d matrix that line %d declares: correct one or the other", r.rows, r.columns, r.sizeLine)
	case !isEdge:
		return nil
	case r.members != nil:
		return r.addMembership(i, j)
	}
	return r.add(int32(i-1), int32(r.secondSideOffset+j-1))
}

func (r *matrixReader) checkCounts() error {
	switch {
	case r.found < r.declared:
		return intake.AtLine(r.sizeLine, cutShort(intake.Count(r.declared, "entry"), r.found))
	case r.found > r.declared:
		r.warn("line %d declares %s, but %d are listed: all were read", r.sizeLine, intake.Count(r.declared, "entry"), r.found)
	}
	switch {
	case r.zeros > 0 && r.opts.DropZeros == Auto:
		r.warn("kept %s stored with the value zero as edges: --zeros drop leaves them out, --zeros keep confirms this", intake.Count(r.zeros, "entry"))
	case r.zeros > 0 && r.opts.DropZeros == Yes:
		r.note("left out %s stored with the value zero", intake.Count(r.zeros, "entry"))
	}
	r.Weights = r.valued
	return nil
}

func (r *matrixReader) finish() (*Document, error) {
	var labels []string
	first := int64(1)
	if r.opts.ZeroBased == Yes {
		first = 0
	}
	switch {
	case r.opts.Bipartite == Yes:
		labels = append(numberLabels("L", first, r.rows), numberLabels("R", first, r.columns)...)
	case first == 0:
		labels = numberLabels("", 0, r.rows)
	}
	if !r.triangle && r.opts.Bipartite != Yes {
		r.Directed = r.listed()
	}
	doc, err := r.build(MatrixMarket, int(r.secondSideOffset+r.columns), labels)
	if err == nil {
		r.labels.applyTo(doc)
	}
	return doc, err
}

func writeMatrixMarket(out *output) {
	out.put("%%MatrixMarket matrix coordinate pattern symmetric\n")
	out.labelComments("%")
	fmt.Fprintf(out, "%[1]d %[1]d %d\n", out.g.Vertices(), out.g.Edges())
	for u, v := range out.g.AllEdges() {
		out.pair(v, ' ', u)
	}
}
