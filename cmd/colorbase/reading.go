package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/internal/base/text"
)

// readingFlags adds the flags that override what a file's content suggests.
func readingFlags(cmd *cobra.Command, opts *format.Options) {
	flags := cmd.Flags()
	formatFlag(cmd, &opts.Format, format.ParseFormat, format.ReadFormats(), "by content")
	encodingFlag(cmd, &opts.Encoding)
	flags.Func("delimiter", "`character` between a table's cells, or tab or space", func(value string) error {
		value = strings.NewReplacer("tab", "\t", `\t`, "\t", "space", " ", "comma", ",", "semicolon", ";").Replace(value)
		if len(value) != 1 || strings.ContainsAny(value, "\"\r\n0123456789") {
			return errors.New("give one ASCII character other than a quote or a digit, or tab or space")
		}
		opts.Delimiter = value[0]
		return nil
	})
	flags.Func("columns", "the `A,B` columns that hold an edge's ends: headings, or positions from 1", func(value string) error {
		from, to, _ := strings.Cut(value, ",")
		opts.Columns = [2]string{strings.TrimSpace(from), strings.TrimSpace(to)}
		if slices.Contains(opts.Columns[:], "") || slices.Contains(opts.Columns[:], "0") || strings.Contains(to, ",") {
			return errors.New("give two headings or two positions from 1, such as source,target or 2,3")
		}
		return nil
	})
	for _, flag := range []struct {
		choice               *format.Choice
		name, yes, no, usage string
	}{
		{&opts.Header, "header", "yes", "no", "whether a table's first row is headings or counts, and not an edge"},
		{&opts.Comments, "comments", "yes", "no", "whether rows that start with # or % are comments"},
		{&opts.Bipartite, "bipartite", "yes", "no", "whether the two ends come from separate sets of ids"},
		{&opts.ZeroBased, "base", "0", "1", "the first vertex under a declared count"},
		{&opts.NumericIDs, "ids", "numbers", "text", `whether "007" is the id 7`},
		{&opts.DropZeros, "zeros", "drop", "keep", "what becomes of entries and rows with the value zero"},
		{&opts.FillDown, "blanks", "fill", "skip", "whether an empty group, item or end is that of the row above"},
	} {
		flags.Func(flag.name, fmt.Sprintf("%s (`%s|%s`)", flag.usage, flag.yes, flag.no), func(value string) error {
			switch strings.NewReplacer("true", "yes", "false", "no").Replace(strings.ToLower(value)) {
			case flag.yes:
				*flag.choice = format.Yes
			case flag.no:
				*flag.choice = format.No
			default:
				return fmt.Errorf("give %s or %s", flag.yes, flag.no)
			}
			return nil
		})
	}
	flags.StringVar(&opts.LabelKey, "label-key", "", "node `attribute` to take as the label, in place of the id")
	flags.StringVar(&opts.Sheet, "sheet", "", "`name` of a workbook's sheet")
	flags.StringVar(&opts.Member, "member", "", "`name` of the file to take from an archive, or a pattern")
	flags.StringVar(&opts.Group, "group", "", "`column` of the groups in a table of memberships, such as Student")
	flags.StringVar(&opts.Item, "item", "", "`column` of the items, which conflict if they share a group, such as Exam")
	cmd.MarkFlagsMutuallyExclusive("columns", "group")
	cmd.MarkFlagsMutuallyExclusive("columns", "item")
}

// formatFlag adds --format, for a graph format or a coloring layout.
func formatFlag[F ~string](cmd *cobra.Command, chosen *F, parse func(string) (F, error), all []F, byDefault string) {
	names := make([]string, len(all))
	for i, name := range all {
		names[i] = string(name)
	}
	cmd.Flags().Func("format", fmt.Sprintf("`name` of the format: %s (default: %s)", strings.Join(names, ", "), byDefault), func(value string) (err error) {
		*chosen, err = parse(value)
		return err
	})
}

func encodingFlag(cmd *cobra.Command, encoding *string) {
	cmd.Flags().StringVar(encoding, "encoding", "", "`name` of the file's encoding, such as windows-1251, if it is not Unicode")
}

// readGraph reads a file of one graph, and says how.
func (a *app) readGraph(cmd *cobra.Command, reader importer.Reader, path string) (*format.Document, error) {
	began := time.Now()
	wipe := func() {}
	if path != importer.Stdin { // which may be the terminal
		_, wipe = a.showRun("Reading", time.Minute)
	}
	docs, err := reader.Graphs(cmd.Context(), path)
	wipe()
	if err != nil {
		return nil, err
	}
	if len(docs) > 1 {
		return nil, fmt.Errorf(`%s holds %d graphs, and %s takes one: "colorbase import" takes them all`, importer.Shown(path), len(docs), cmd.Name())
	}
	report := docs[0].Report
	if took := time.Since(began); took > 2*time.Second && path != importer.Stdin {
		report.Notes = append(report.Notes, fmt.Sprintf("reading took %v, which comes on top of any budget", took.Round(time.Second/10)))
	}
	a.remark("note", path, report.Notes...)
	a.remark("warning", path, report.Warnings...)
	if report.Loops > 0 {
		a.remark("note", path, "dropped "+english.Plural(int(report.Loops), "edge", "")+" from a vertex to itself")
	}
	return docs[0], nil
}

// remark tells the user how a file was read.
func (a *app) remark(kind, path string, messages ...string) {
	for _, message := range messages {
		a.notef("%s", text.Terminal(fmt.Sprintf("%s: %s: %s", kind, importer.Shown(path), message)))
	}
}

// limitsWithMemory returns the limits on input, for a command that must also be able to color what it reads.
func (a *app) limitsWithMemory() format.Limits {
	limits := a.config.Limits
	limits.Memory = a.config.Daemon.Memory
	return limits
}
