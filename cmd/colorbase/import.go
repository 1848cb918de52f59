package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/internal/app/importer"
	"github.com/colorbase/colorbase/internal/app/present/table"
)

func newImport(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import PATH...",
		Short: "Register the graphs in files, folders or standard input",
		Long: `Reads the usual graph formats, tables and workbooks, plain, compressed or in a
zip or tar archive, going by the content. "-" is standard input. A bad file
stores nothing and does not stop the others.

The report counts what was dropped to make each graph simple and undirected.
Where a file can be read in two ways, a message names the flag that settles it.`,
		Example: `  colorbase import graphs/ --tag dimacs
  colorbase import clashes.csv --name exams --columns first,second
  colorbase import week2.xlsx --name exams --group Student --item Exam --replace
  geng -c 6 | colorbase import - --name connected6`,
		Args: cobra.MinimumNArgs(1),
	}
	var im importer.Importer
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&im.Name, "name", "", "`name` of the instance (default: the file's, less its endings)")
	flags.StringArrayVar(&im.Tags, "tag", nil, "`tag` to give each instance; may be repeated")
	flags.BoolVar(&im.Relabel, "relabel", false, "replace the labels of a name that is known with the same graph")
	flags.BoolVar(&im.Replace, "replace", false, "make the graph its name's new revision, and carry the coloring over")
	cmd.MarkFlagsMutuallyExclusive("relabel", "replace")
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
		im.Stdin = cmd.InOrStdin()
		im.Options.Limits = a.limitsWithMemory()
		return a.printSummary(cmd.Context(), a.importFiles(cmd.Context(), im, files), *output)
	}
	return cmd
}

func (a *app) printSummary(ctx context.Context, summary *importer.Summary, output table.Format) error {
	for _, remark := range summary.Remarks {
		a.notef("%s", remark)
	}
	if len(summary.Table.Rows) > 0 {
		if err := summary.For(output).Write(a.stdout, output); err != nil {
			return err
		}
	}
	if len(summary.Table.Rows) > 1 {
		a.notef("%s", summary.Totals())
	}
	return errors.Join(ctx.Err(), summary.Err())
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
