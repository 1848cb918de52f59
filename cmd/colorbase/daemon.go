package main

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/colorbase/colorbase/daemon"
	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/internal/app/web"
	"github.com/colorbase/colorbase/internal/app/web/httpserver"
	"github.com/colorbase/colorbase/internal/storage/postgres"
)

type daemonFlags struct {
	once   bool
	listen string
	budget time.Duration
	span   time.Duration
}

func newDaemon(a *app) *cobra.Command {
	var flags daemonFlags
	cmd := &cobra.Command{
		Use:   "daemon",
		Short: "Solve stale instances on the configured schedules, and hunt in between",
		Long: `Works through the plan, which "colorbase plan" shows: requests, then what was stale
at a schedule's last cron tick, and on idle threads hunts on open instances. For
more machines, start more daemons on one database URL.

SIGINT and SIGTERM interrupt the runs under way, which keep their results and
go on at the next start. SIGHUP reloads the config.`,
		Example: `  colorbase daemon --listen :8080
  colorbase daemon --for 8h
  colorbase daemon --once --budget 1s`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if cmd.Flags().Changed("for") && flags.span == 0 {
				return misuse("--for takes a time above 0")
			}
			return a.runDaemon(cmd.Context(), flags)
		},
	}
	cmd.Flags().BoolVar(&flags.once, "once", false, "tick every schedule now, do all that is due and exit, without hunting")
	cmd.Flags().Var((*durationFlag)(&flags.span), "for", "stop after this time, as on SIGTERM")
	cmd.Flags().StringVar(&flags.listen, "listen", "", "serve the dashboard, /metrics, /healthz and /readyz at this `address`")
	cmd.Flags().Var((*durationFlag)(&flags.budget), "budget", "give every run this time, in place of its schedule's")
	return cmd
}

func (f daemonFlags) apply(cfg *config.Config) {
	cfg.Daemon.Listen = cmp.Or(f.listen, cfg.Daemon.Listen)
	if f.budget > 0 {
		for i := range cfg.Schedules {
			s := &cfg.Schedules[i]
			s.Budget = f.budget
			if !s.Benchmark {
				s.MaxBudget = f.budget
			}
		}
	}
}

func (a *app) runDaemon(ctx context.Context, flags daemonFlags) error {
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	if err := a.configure(); err != nil {
		return err
	}
	flags.apply(&a.config)
	a.minLogLevel = slog.LevelDebug
	db, err := a.open(ctx)
	if err != nil {
		return err
	}
	log := a.logger(slog.LevelDebug)
	log.Info("registry open", "database", postgres.Describe(db.Pool()), "config", cmp.Or(a.config.Path, "built-in"))

	if flags.span > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithCancel(ctx)
		defer time.AfterFunc(flags.span, cancel).Stop()
		defer func() {
			tally := a.daemon.Tally()
			log.Info(`"colorbase history --since `+flags.span.String()+`" lists the records`,
				"finished", tally.Finished, "failed", tally.Failed, "records", tally.Records)
		}()
	}
	group, working := errgroup.WithContext(ctx)
	serving, stopServing := context.WithCancel(working)
	defer stopServing()
	if address := a.config.Daemon.Listen; address != "" {
		listener, err := httpserver.Listen(address)
		if err != nil {
			return err
		}
		records, err := a.openReadOnly(ctx)
		if err != nil {
			return err
		}
		defer records.Close()
		mux := http.NewServeMux()
		mux.Handle("/", web.Handler(serving, records, a.config.Algorithms, log))
		a.daemon.Routes(mux)
		log.Info("listening", "url", "http://"+listener.Addr().String()+"/")
		group.Go(func() error { return httpserver.Serve(serving, listener, mux) })
	}
	group.Go(func() error {
		defer stopServing()
		if flags.once {
			return runOnce(working, a.daemon, log)
		}
		go a.reloadOn(serving, hangups, flags, log)
		return a.daemon.Run(working)
	})
	if err := group.Wait(); ctx.Err() == nil {
		return err
	}
	return nil // a signal is the usual way to end
}

func runOnce(ctx context.Context, d *daemon.Daemon, log *slog.Logger) error {
	if err := d.Once(ctx); err != nil {
		return err
	}
	if tally := d.Tally(); tally == (daemon.Tally{}) {
		log.Info("nothing is stale")
	} else {
		log.Info("queue is empty", "finished", tally.Finished, "failed", tally.Failed, "records", tally.Records)
	}
	return nil
}

// reloadOn loads the config anew after each hangup, until ctx ends.
func (a *app) reloadOn(ctx context.Context, hangups <-chan os.Signal, flags daemonFlags, log *slog.Logger) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-hangups:
		}
		cfg, err := a.loadConfig()
		if err == nil {
			flags.apply(&cfg)
			err = a.daemon.Reload(cfg)
		}
		if err != nil {
			log.Error("config not reloaded; the old one stays", "error", err)
		}
	}
}
