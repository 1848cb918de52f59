package daemon

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/colorbase/colorbase/daemon/internal/runstore"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// probeTimeout keeps a scrape or a probe from hanging on the database.
const probeTimeout = 3 * time.Second

// Routes adds /metrics, /healthz and /readyz to mux.
func (d *Daemon) Routes(mux *http.ServeMux) {
	// A counter that exists from the start shows its first step in rate().
	for _, s := range d.current().Schedules {
		d.metrics.improvements.WithLabelValues(s.Algorithm)
		for _, status := range []runstore.Status{runstore.Finished, runstore.Failed} {
			d.metrics.runs.WithLabelValues(s.Algorithm, string(status))
		}
		d.metrics.tickLag.WithLabelValues(s.Name)
	}
	mux.Handle("GET /metrics", promhttp.HandlerFor(d.metrics.registry, promhttp.HandlerOpts{}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	mux.HandleFunc("GET /readyz", func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), probeTimeout)
		defer cancel()
		switch {
		case d.serving.Load() == 0:
			http.Error(w, "not taking jobs", http.StatusServiceUnavailable)
		case d.store.Pool().Ping(ctx) != nil:
			http.Error(w, "the database does not answer", http.StatusServiceUnavailable)
		case d.watch.Down() || d.recordingFailed.Load() || d.planningFailed.Load():
			http.Error(w, "the database answers, but writes to it fail; the log says why", http.StatusServiceUnavailable)
		default:
			fmt.Fprintln(w, "ok")
		}
	})
}

type metrics struct {
	registry                    *prometheus.Registry
	runs, seconds, improvements *prometheus.CounterVec
	tickLag                     *prometheus.GaugeVec
}

func newMetrics(pool *pgxpool.Pool) *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), fleetCollector{pool})
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return promauto.With(registry).NewCounterVec(prometheus.CounterOpts{Name: name, Help: help}, labels)
	}
	return &metrics{
		registry:     registry,
		runs:         counter("colorbase_runs_total", "Runs that this daemon has ended.", "algorithm", "status"),
		seconds:      counter("colorbase_run_seconds_total", "Wall time of this daemon's runs.", "algorithm"),
		improvements: counter("colorbase_improvements_total", "Records that this daemon has set.", "algorithm"),
		tickLag: promauto.With(registry).NewGaugeVec(prometheus.GaugeOpts{
			Name: "colorbase_tick_lag_seconds", Help: "Time from when the last tick was due until it was made.",
		}, []string{"schedule"}),
	}
}

// fleetCollector reads the figures that all daemons share at each scrape.
type fleetCollector struct{ pool *pgxpool.Pool }

var (
	databaseUp   = prometheus.NewDesc("colorbase_database_up", "Whether the database answered this scrape.", nil, nil)
	queueDepth   = prometheus.NewDesc("colorbase_queue_depth", "Jobs due, queued or running, over all daemons.", nil, nil)
	staleCount   = prometheus.NewDesc("colorbase_stale_instances", "Instances with a run due.", []string{"schedule"}, nil)
	failingCount = prometheus.NewDesc("colorbase_failing_instances", "Instances on which the latest run failed.", []string{"schedule"}, nil)
)

func (fleetCollector) Describe(out chan<- *prometheus.Desc) {
	out <- databaseUp
	out <- queueDepth
	out <- staleCount
	out <- failingCount
}

func (c fleetCollector) Collect(out chan<- prometheus.Metric) {
	gauge := func(desc *prometheus.Desc, value int, labels ...string) {
		out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, float64(value), labels...)
	}
	ctx, cancel := context.WithTimeout(context.Background(), probeTimeout)
	defer cancel()
	type counts struct {
		Schedule       string
		Stale, Failing int
	}
	rows, _ := c.pool.Query(ctx, `SELECT schedule, stale, failing FROM schedule_status`)
	schedules, err := pgx.CollectRows(rows, pgx.RowToStructByPos[counts])
	var depth int
	if err == nil {
		err = c.pool.QueryRow(ctx, `SELECT count(*) FROM work_plan WHERE state IN ('running', 'queued') OR state = 'due' AND kind <> 'hunt'`).Scan(&depth)
	}
	if err != nil {
		gauge(databaseUp, 0)
		return
	}
	gauge(databaseUp, 1)
	gauge(queueDepth, depth)
	for _, schedule := range schedules {
		gauge(staleCount, schedule.Stale, schedule.Schedule)
		gauge(failingCount, schedule.Failing, schedule.Schedule)
	}
}
