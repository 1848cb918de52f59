package main

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"

	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/app/web"
	"github.com/colorbase/colorbase/internal/app/web/httpserver"
)

func newServe(a *app) *cobra.Command {
	var address string
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the dashboard and the JSON API, without solving",
		Long: `Serves the record book read-only until it is interrupted. An address without a
host is on loopback. There is no login, so on any other address everyone who
can reach it can read the registry.`,
		Example: `  colorbase serve
  colorbase serve --listen 0.0.0.0:8080`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.serve(cmd.Context(), address) },
	}
	cmd.Flags().StringVar(&address, "listen", "127.0.0.1:8080", "the `address` to listen on")
	return cmd
}

func (a *app) serve(ctx context.Context, address string) error {
	listener, err := httpserver.Listen(address)
	if err != nil {
		return err
	}
	defer listener.Close()
	records, err := a.openReadOnly(ctx)
	if err != nil {
		return err
	}
	defer records.Close()
	mux := http.NewServeMux()
	mux.Handle("/", web.Handler(ctx, records, a.config.Algorithms, a.logger(slog.LevelDebug)))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	a.notef("The dashboard is at http://%s/ until you press Ctrl-C.", listener.Addr())
	return httpserver.Serve(ctx, listener, mux)
}
