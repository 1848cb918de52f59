package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/importer"
	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/graph/format"
)

func newImport(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import PATH...",
		Short: "Register the graphs in files, folders or standard input",
		Long: `Reads DIMACS (text and binary), Matrix Market, METIS, edge lists, CSV, TSV,
graph6, sparse6 and GraphML, plain or compressed, going by the content. "-" is
standard input. A bad file stores nothing and does not stop the others.

The report counts what was dropped to make each graph simple and undirected.
Where a file can be read in two ways, a message names the flag that settles it.`,
		Example: `  colorbase import graphs/ --tag dimacs
  colorbase import clashes.csv --name exams --columns first,second
  geng -c 6 | colorbase import - --name connected6`,
		Args: cobra.MinimumNArgs(1),
	}
	var im importer.Importer
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&im.Name, "name", "", "`name` of the instance (default: the file's, less its endings)")
	flags.StringArrayVar(&im.Tags, "tag", nil, "`tag` to give each instance; may be repeated")
	flags.BoolVar(&im.Relabel, "relabel", false, "replace the labels of a name that is known with the same graph")
	output := outputFlag(cmd)
	readingFlags(cmd, &im.Options)
	cmd.RunE = func(cmd *cobra.Command, paths []string) (err error) {
		files := importer.Find(paths)
		switch named := cmd.Flags().Changed("name"); {
		case named && strings.TrimSpace(im.Name) == "":
			return misuse("--name cannot be blank")
		case !named && slices.Contains(paths, importer.Stdin):
			return misuse("standard input has no name: give one with --name")
		case named && len(slices.DeleteFunc(slices.Clone(files), func(f importer.File) bool { return f.Skip != "" })) > 1:
			return misuse("--name names one file, and there are several")
		}
		if im.Store, err = a.openToAdd(cmd.Context()); err != nil {
			return err
		}
		im.Stdin, im.Options.Limits = cmd.InOrStdin(), a.config.Limits
		summary := a.importFiles(cmd.Context(), im, files)
		for _, remark := range summary.Remarks {
			a.notef("%s", remark)
		}
		if len(summary.Table.Rows) > 0 {
			if err := a.print(summary.Table, *output, summary.Brief()...); err != nil {
				return err
			}
		}
		if len(summary.Table.Rows) > 1 {
			a.notef("%s", summary.Totals())
		}
		return errors.Join(cmd.Context().Err(), summary.Err())
	}
	return cmd
}

// importFiles goes through the files until it is interrupted.
func (a *app) importFiles(ctx context.Context, im importer.Importer, files []importer.File) *importer.Summary {
	const step = 1 << 10 // bytes
	var done, total int64
	for _, file := range files {
		total += file.Size + step
	}
	bar := progress.New(a.stderr, "Importing", false)
	defer bar.Close()
	im.Progress = func(read int64) { bar.Set(int((done+read)/step), int(total/step)) }
	summary := importer.NewSummary()
	for i, file := range files {
		if ctx.Err() != nil {
			break
		}
		if file.Skip != "" {
			summary.Skip(file)
		} else {
			bar.Label(fmt.Sprintf("%d/%d %-24.24s", i+1, len(files), filepath.Base(file.Path)))
			graphs, err := im.Import(ctx, file)
			summary.Add(file, graphs, err)
		}
		done += file.Size + step
	}
	return summary
}

// readingFlags adds the flags that override what a file's content suggests.
func readingFlags(cmd *cobra.Command, opts *format.Options) {
	flags := cmd.Flags()
	formatFlag(cmd, &opts.Format, format.ParseFormat, format.Formats(), "by content")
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
		{&opts.DropZeros, "zeros", "drop", "keep", "what becomes of matrix entries stored with the value zero"},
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
	flags.StringVar(&opts.LabelKey, "label-key", "", "GraphML node `attribute` to take as the label, in place of the id")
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
