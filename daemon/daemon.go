// Package daemon runs solvers on a registry and records what they find: one run
// at a time, or on schedules. The colorbase program is built on it.
//
// A daemon works through the plan, which is the view work_plan: requests first,
// then what was stale at the last cron tick, and on idle threads hunts on open
// instances. Any number of daemons can share one database, and none is in charge.
// Each takes only the jobs whose algorithm it has.
package daemon

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"sync/atomic"

	"github.com/colorbase/colorbase/daemon/config"
	"github.com/colorbase/colorbase/daemon/internal/outage"
	"github.com/colorbase/colorbase/daemon/internal/planner"
	"github.com/colorbase/colorbase/internal/storage/postgres/localpg"
	"github.com/colorbase/colorbase/solver/catalog"
	"github.com/colorbase/colorbase/store"
)

// Options say what to open. The zero value opens the registry that the colorbase
// program would.
type Options struct {
	// Config is the result of [config.Load], changed as the caller likes. With
	// nil, it is loaded from the usual places.
	Config *config.Config
	// Log is slog's default if nil.
	Log *slog.Logger
	// OnClusterStart hears that Open has started the private cluster, which
	// outlives the process. With nil, that is logged.
	OnClusterStart func(dataDir string)
}

// Daemon is an open registry with the means to solve its instances. It is safe
// for concurrent use. Each call that solves has the config's threads and memory
// to itself.
type Daemon struct {
	store           *store.Store
	log             *slog.Logger
	watch           *outage.Watch
	limits          config.Daemon
	dataDir         string // "" if there is none
	latest          atomic.Pointer[configVersion]
	metrics         *metrics
	tally           tally
	serving         atomic.Int32 // workers that take jobs
	recordingFailed atomic.Bool  // the database would not take the latest job's results
	planningFailed  atomic.Bool  // the latest planning failed
}

// configVersion is a config, and a channel that is closed when there is a later one.
type configVersion struct {
	config   config.Config
	replaced chan struct{}
}

// Open connects to the configured database, or starts the private cluster, and
// creates or migrates the schema. It runs nothing yet.
func Open(ctx context.Context, opts Options) (d *Daemon, err error) {
	var cfg config.Config
	if opts.Config == nil {
		cfg, err = config.Load("")
	} else {
		cfg = *opts.Config
		err = cfg.Check()
	}
	if err != nil {
		return nil, err
	}
	log := cmp.Or(opts.Log, slog.Default())
	d = &Daemon{log: log, watch: &outage.Watch{Log: log}, limits: cfg.Daemon}
	d.latest.Store(&configVersion{cfg, make(chan struct{})})
	url := cfg.Database.URL
	cluster, err := localpg.New(cfg.Database.DataDir, cfg.Database.BinDir)
	if err == nil { // with a URL, the daemon can do without a data directory
		d.dataDir = cluster.Dir()
	}
	if url == "" {
		if err != nil {
			return nil, err
		}
		if err := d.startCluster(ctx, cluster.WithPort(portOf(cfg.Database)), opts.OnClusterStart); err != nil {
			return nil, err
		}
		url = cluster.URL()
	}
	if d.store, err = store.Open(ctx, url); err != nil {
		return nil, err
	}
	d.metrics = newMetrics(d.store.Pool())
	// So that requests can be made before the first daemon has started.
	p := planner.Planner{Pool: d.store.Pool()}
	if err := p.DeclareMissing(ctx, catalog.Builtin()); err != nil {
		log.Debug("this role or server only reads", "error", err)
	}
	return d, nil
}

// portOf takes a config that has been checked.
func portOf(db config.Database) localpg.Port {
	port, _ := localpg.ParsePort(db.Listen)
	if port.IsOpen() {
		port.TLS, port.CertFile, port.KeyFile = db.TLSOnLoopback, db.TLSCert, db.TLSKey
	}
	return port
}

// startCluster starts the private cluster, now and whenever it is found to be down.
func (d *Daemon) startCluster(ctx context.Context, cluster *localpg.Cluster, onStart func(dataDir string)) error {
	d.watch.Revive = func(ctx context.Context) error {
		started, err := cluster.Start(ctx)
		if started {
			d.log.Warn("restarted the private PostgreSQL", "data_dir", cluster.Dir())
		}
		return err
	}
	started, err := cluster.Start(ctx)
	if !started && err == nil {
		started, err = cluster.Relisten(ctx)
		if errors.Is(err, localpg.ErrOtherPort) {
			d.log.Warn(err.Error())
			return nil
		}
	}
	if started && onStart != nil {
		onStart(cluster.Dir())
	} else if started {
		d.log.Info(`started a private PostgreSQL, which stays up until "colorbase db stop"`, "data_dir", cluster.Dir())
	}
	return err
}

// Store returns the registry, which the daemon still owns.
func (d *Daemon) Store() *store.Store { return d.store }

// Close closes the registry. The calls that solve must have returned.
func (d *Daemon) Close() { d.store.Close() }

func (d *Daemon) current() config.Config { return d.latest.Load().config }

// Reload takes up the schedules and algorithms of another config, also in a
// [Daemon.Run] that is under way. If the config has a mistake, the old one stays.
func (d *Daemon) Reload(cfg config.Config) error {
	if err := cfg.Check(); err != nil {
		return err
	}
	old := d.latest.Swap(&configVersion{cfg, make(chan struct{})})
	if old.config.Daemon != cfg.Daemon || old.config.Database != cfg.Database || old.config.Log != cfg.Log {
		d.log.Warn("changes to [database], [daemon] and [log] take effect at the next start")
	}
	close(old.replaced)
	return nil
}

// Introduce puts the config's schedules in force in a registry that has none, so
// that it shows what is stale before the first daemon starts. It runs nothing.
func (d *Daemon) Introduce(ctx context.Context) error {
	cfg := d.current()
	p := planner.Planner{Pool: d.store.Pool()}
	if none, err := p.Unscheduled(ctx); err != nil || !none {
		return err
	}
	for _, s := range cfg.Schedules {
		if err := p.Define(ctx, forPlanner(&cfg, s), false); err != nil {
			return err
		}
	}
	return nil
}

// Tally counts what a daemon has done. Planned counts its runs however they ended.
type Tally struct{ Planned, Finished, Failed, Records int64 }

type tally struct{ planned, finished, failed, records atomic.Int64 }

// Tally returns the counts since [Open], over schedules and benches.
func (d *Daemon) Tally() Tally {
	return Tally{d.tally.planned.Load(), d.tally.finished.Load(), d.tally.failed.Load(), d.tally.records.Load()}
}
