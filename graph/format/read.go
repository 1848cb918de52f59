package format

import (
	"errors"
	"io"
	"iter"
	"os"
)

// Read yields the graphs in r, which may be compressed. An error is the last
// thing it yields. In a file of many graphs it may come after good ones, so a
// caller that wants the file whole or not at all must wait for the end.
func Read(r io.Reader, opts Options) iter.Seq2[*Document, error] {
	opts.Limits = opts.Limits.withDefaults()
	return func(yield func(*Document, error) bool) {
		err := read(r, opts, func(doc *Document) bool { return yield(doc, nil) })
		if err != nil {
			yield(nil, inFile(opts.Name, err))
		}
	}
}

// ReadFile reads a file of one graph with the default options.
func ReadFile(path string) (*Document, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var only *Document
	for doc, err := range Read(file, Options{Name: path}) {
		if err != nil {
			return nil, err
		}
		if only != nil {
			return nil, inFile(path, errors.New("the file holds several graphs, where one is expected"))
		}
		only = doc
	}
	return only, nil
}

// read emits at least one graph or returns an error. It returns nil once emit
// has declined more.
func read(r io.Reader, opts Options, emit func(*Document) bool) (err error) {
	one := func(doc *Document, err error) error {
		if err == nil {
			emit(doc)
		}
		return err
	}
	if opts.Format != "" {
		if opts.Format, err = ParseFormat(string(opts.Format)); err != nil {
			return err
		}
	}
	input, err := decompress(r, opts.Limits.DecompressedBytes)
	if err != nil {
		return err
	}
	if opts.Format == DIMACSBinary || (opts.Format == "" || opts.Format == DIMACS) && isDIMACSBinary(input) {
		return one(readDIMACSBinary(input, opts))
	}
	lines, decoded, err := openText(input, opts.Encoding, opts.Limits)
	if err != nil {
		return err
	}
	start, err := takeSample(lines)
	if err != nil {
		return err
	}
	f := opts.Format
	if f == "" {
		if f, err = detect(start, opts); err != nil {
			return err
		}
	}
	switch f {
	case DIMACS:
		return one(readDIMACS(lines, opts))
	case MatrixMarket:
		return one(readMatrixMarket(lines, opts))
	case METIS:
		return one(readMETIS(lines, opts))
	case Graph6, Sparse6:
		return readGraph6(lines, opts, emit)
	case GraphML:
		return readGraphML(lines, decoded, opts, emit)
	default:
		return one(readTable(lines, start, opts))
	}
}
