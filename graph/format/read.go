package format

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"os"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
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
		var graphs int64
		files := archive{pattern: opts.Member}
		// The latest graph of an archive waits, to tell of the files passed over after it.
		var held *Document
		release := func() bool {
			doc := held
			if held = nil; doc != nil {
				files.tell(&doc.Report)
			}
			return doc == nil || yield(doc, nil)
		}
		err := o.EachFile(r, files.wants, func(member string, content *bufio.Reader) error {
			if member == "" && opts.Member != "" {
				return errors.New("this is no zip or tar archive: leave out --member")
			}
			before := graphs
			s := &source{ctx: ctx, opts: opts, packed: member != "" && opts.Member == "", emit: func(doc *Document) error {
				if graphs++; graphs > opts.Limits.Graphs {
					return intake.OverLimit("the number of graphs in the file is", opts.Limits.Graphs, "graphs")
				}
				if !release() {
					return errDeclined
				}
				if held, doc.Member = doc, intake.LegacyText(member); member == "" && !release() {
					return errDeclined
				}
				return nil
			}}
			s.opts.Name = cmp.Or(member, opts.Name)
			err := s.read(o, content)
			if s.packed && ctx.Err() == nil && !errors.Is(err, errDeclined) && (err == nil || graphs == before) {
				files.took(member, err)
				return nil
			}
			return err
		})
		if err == nil {
			err = files.finish(graphs)
		}
		if !errors.Is(err, errDeclined) && release() && err != nil {
			yield(nil, intake.InFile(opts.Name, err))
		}
	}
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

// source is one file that is being read. A reader emits at least one graph, or
// returns an error.
type source struct {
	ctx         context.Context
	opts        Options
	emit        func(*Document) error
	lines       *intake.LineReader
	packed      bool // it is one of an archive's files, and was not picked
	decoded     bool // the encoding of lines was known
	start       scan.Sample
	sampleWords [][][]byte // once words has split them
}

func (s *source) read(o *intake.Opener, input *bufio.Reader) (err error) {
	var c codec
	if s.opts.Format != "" {
		if c, err = findCodec(string(s.opts.Format)); err != nil {
			return err
		}
		s.opts.Format = c.format
	}
	if c.format == DIMACSBinary || (c.format == "" || c.format == DIMACS) && isDIMACSBinary(input) {
		return single(func(*source) (*Document, error) { return readDIMACSBinary(input, s.opts) })(s)
	}
	if s.lines, s.decoded, err = o.Text(input); err != nil {
		return err
	}
	if s.start, err = scan.TakeSample(s.lines); err != nil {
		return err
	}
	if bytes.HasPrefix(bytes.TrimSpace(s.head()), []byte("```")) {
		return errors.New("the file is in a Markdown code block: remove the lines with ```")
	}
	if s.opts.Group != "" || s.opts.Item != "" {
		if c.format == MatrixMarket || isMatrixMarket(s) {
			return single(readMatrixGroups)(s)
		}
		return single(readMemberships)(s)
	}
	if c.format == "" {
		if c, err = s.detect(); err != nil {
			return err
		}
		if s.packed && c.format == EdgeList && isProse(s) {
			return errProse
		}
	}
	return c.read(s)
}

// single adapts the reader of a format that holds one graph.
func single(read func(*source) (*Document, error)) func(*source) error {
	return func(s *source) error {
		doc, err := read(s)
		if err != nil {
			return err
		}
		return s.emit(doc)
	}
}

func byLines(read func(*intake.LineReader, Options) (*Document, error)) func(*source) error {
	return single(func(s *source) (*Document, error) { return read(s.lines, s.opts) })
}
