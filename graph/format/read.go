package format

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"os"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/exact"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
	"github.com/colorbase/colorbase/graph/format/internal/tabular"
)

// Read yields the graphs in r, which may be compressed, a workbook, or a zip or
// tar archive. An error is the last thing it yields. In a file of many graphs it
// may come after good ones, so a caller that wants the file whole or not at all
// must wait for the end.
func Read(r io.Reader, opts Options) iter.Seq2[*Document, error] {
	return ReadContext(context.Background(), r, opts)
}

// ReadContext is [Read] that fails once ctx has ended, as soon as it reads on.
func ReadContext(ctx context.Context, r io.Reader, opts Options) iter.Seq2[*Document, error] {
	opts.Limits = opts.Limits.withDefaults()
	return func(yield func(*Document, error) bool) {
		o := opts.Limits.opener(ctx, opts.Encoding, opts.Sheet)
		defer o.Close()
		f := &fileReader{opts: opts, opener: o, yield: yield, files: archive{pattern: opts.Member}}
		err := o.EachFile(r, f.files.wants, f.readMember)
		if err == nil {
			err = f.files.finish(f.graphs)
		}
		if !errors.Is(err, errDeclined) && f.release() && err != nil {
			yield(nil, intake.InFile(opts.Name, err))
		}
	}
}

// fileReader yields the graphs of one file, which may be an archive.
type fileReader struct {
	opts   Options
	opener *intake.Opener
	yield  func(*Document, error) bool
	files  archive
	graphs int64
	held   *Document // the latest of an archive waits, to tell of the files passed over after it
}

// release yields the graph that waits, if there is one, and reports whether the caller wants more.
func (f *fileReader) release() bool {
	doc := f.held
	f.held = nil
	if doc != nil {
		f.files.moveNotesTo(&doc.Report)
	}
	return doc == nil || f.yield(doc, nil)
}

// readMember reads a file of an archive, or with "" the file itself.
func (f *fileReader) readMember(member string, content *bufio.Reader) error {
	before := f.graphs
	unpicked := member != "" && f.opts.Member == "" // a file of an archive that the user has not asked for by name
	opts := f.opts
	opts.Name = cmp.Or(member, opts.Name)
	if member == "" && opts.Member != "" {
		return errors.New("this is no zip or tar archive: leave out --member")
	}
	err := readText(f.opener, content, opts, unpicked, func(doc *Document) error {
		f.graphs++
		if f.graphs > opts.Limits.Graphs {
			return intake.OverLimit("the number of graphs in the file is", opts.Limits.Graphs, "graphs")
		}
		if !f.release() {
			return errDeclined
		}
		doc.Member = intake.LegacyText(member)
		f.held = doc
		if member == "" && !f.release() {
			return errDeclined
		}
		return nil
	})
	if unpicked && f.opener.Ctx.Err() == nil && !errors.Is(err, errDeclined) && (err == nil || f.graphs == before) {
		f.files.record(member, err)
		return nil
	}
	return err
}

var errDeclined = errors.New("the caller wants no more graphs")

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
			return nil, intake.InFile(path, errors.New("the file holds several graphs, where one is expected"))
		}
		only = doc
	}
	return only, nil
}

// readText reads one file that has been unpacked. If it is one of an archive's, and was not picked, it may be prose.
func readText(o *intake.Opener, input *bufio.Reader, opts Options, unpicked bool, emit func(*Document) error) (err error) {
	var c codec
	if opts.Format != "" {
		if c, err = findCodec(string(opts.Format)); err != nil {
			return err
		}
	}
	reading := build.Reading{Format: string(DIMACSBinary)}
	s := &build.Source{Options: opts.forReader(c.format), Ctx: o.Ctx, Deliver: func(doc *build.Document) error {
		return emit(newDocument(doc, reading.Format))
	}}
	if c.format == DIMACSBinary || (c.format == "" || c.format == DIMACS) && exact.IsDIMACSBinary(input) {
		return exact.DIMACSBinary(s, input)
	}
	if s.Lines, s.Decoded, err = o.Text(input); err != nil {
		return err
	}
	if s.Sample, err = scan.TakeSample(s.Lines); err != nil {
		return err
	}
	reading = choose(s, c)
	switch {
	case unpicked && c.format == "" && reading.Format == string(EdgeList) && tabular.IsProse(s):
		return errProse
	case reading.Doubt != nil:
		return reading.Doubt
	}
	return reading.Read()
}
