package main

import (
	"context"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
	"github.com/colorbase/colorbase/internal/app/web/page"
	"github.com/colorbase/colorbase/internal/app/web/staticsite"
)

func newPublish(a *app) *cobra.Command {
	var opts staticsite.Options
	cmd := &cobra.Command{
		Use:   "publish DIR",
		Short: "Write the record book as a static site",
		Long: `Writes the records, a page for each instance that is not archived, its coloring,
its certificate and its graph. The site works below any path of any web server, and from a folder.

Publishing again updates the site. It replaces and removes only files that it
wrote itself, and stops before any change if another file is in the way.`,
		Example: `  colorbase publish site
  colorbase publish site --title "Our lab's records" --tag demo --no-graphs`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return a.publish(cmd.Context(), args[0], opts) },
	}
	cmd.Flags().StringVar(&opts.Title, "title", page.DefaultTitle, "the `name` at the top of each page")
	cmd.Flags().StringVar(&opts.About.Description, "description", "", "`text` about the record book, for its front page")
	cmd.Flags().StringVar(&opts.About.Contact, "contact", "", "an e-mail or web `address`, or any text, for the foot of each page")
	cmd.Flags().StringVar(&opts.About.Cite, "cite", "", "how to cite the site, as `text` or BibTeX")
	cmd.Flags().StringVar(&opts.Tag, "tag", "", "only the names with this `tag`")
	cmd.Flags().BoolVar(&opts.NoGraphs, "no-graphs", false, "keep the edges private: no graphs, certificates or degrees, and no chords in pictures")
	return cmd
}

func (a *app) publish(ctx context.Context, dir string, opts staticsite.Options) error {
	if dir == "" {
		return misuse("the directory's name is empty")
	}
	records, err := a.openReadOnly(ctx)
	if err != nil {
		return err
	}
	defer records.Close()
	bar := progress.New(a.stderr, "publish", true)
	opts.Progress = bar.Set
	opts.Algorithms = a.config.Algorithms
	outcome, err := staticsite.Publish(ctx, records, dir, opts)
	bar.Close()
	if err != nil {
		return err
	}
	for _, name := range outcome.Withheld {
		a.notef(`warning: the labels of %q are held back: its graph has several labelled names, and it is not known which was given the tag %q. `+
			`"colorbase tag NAME --add %s" says which, and "colorbase best -o json" lists them as aliases.`, name, opts.Tag, shellPath(opts.Tag))
	}
	for _, name := range outcome.Kept {
		a.notef("Kept %s: the site no longer needs it, but it has been changed.", filepath.Join(dir, name))
	}
	a.notef("Published the record book (instances: %d, files written: %d, removed: %d). Open %s.",
		outcome.Instances, outcome.Written, outcome.Removed, filepath.Join(dir, "index.html"))
	return nil
}
