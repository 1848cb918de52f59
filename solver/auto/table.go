package auto

import (
	"cmp"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/descent"
	"github.com/colorbase/colorbase/solver/internal/extract"
	"github.com/colorbase/colorbase/solver/internal/fractional"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
	"github.com/colorbase/colorbase/solver/internal/refute"
	"github.com/colorbase/colorbase/solver/internal/tabu"
	"github.com/colorbase/colorbase/solver/internal/tower"
	"github.com/colorbase/colorbase/solver/vectorsdp"
)

// method is a row of the table of members. It has one of search, task and slice.
type method struct {
	name, source string
	applies      func(shape) bool // nil for always
	// prior is its weight before anything is known of its results. A member that is far off until shortly
	// before it succeeds also needs a minNearness.
	prior func(situation) (prior, minNearness float64)

	// A search works on one part, and one is started for each thread that the member is given.
	search func(*portfolio, descent.Env) descent.Search
	bytes  func(shape) int64 // of each one's tables
	once   bool              // it has only one slice

	// The others work on the whole graph, on one thread at a time, and hand in their own results.
	slice  func(*preprocess.Prepared, *solver.Search) (work int64, done bool)
	task   func(*portfolio, *member, *solver.Search) error
	params []solver.Param // that the task reads
	wait   int64          // passes over the graph that it must be owed before its first slice
	passes int64          // in an iteration of the task, if that is not a stride
	renews bool           // the task starts again for each better coloring
	copies int            // of the task, for as many threads; 0 for one
}

// version changes with the table, and with anything else that could give a seed another result.
const version = "4"

// methods is the table of members. The order breaks ties, so it is the order of their first slices.
var methods = []method{
	{name: "dsatur", source: "Brélaz 1979", prior: steady(1), search: plain(descent.DSATUR), once: true},
	{name: "weighting", source: "Crombez and others 2022", search: plain(descent.VertexWeighting), prior: func(now situation) (float64, float64) {
		prior, minNearness := early(now)
		return prior * max(0.1, now.fading(second)), minNearness // where it beats the next, it does so at once
	}},
	{name: "noisy-weighting", source: "Crombez and others 2022", prior: early, search: plain(descent.NoisyWeighting)},
	{
		name: "conflict", source: "Morris 1993", applies: hasTables, prior: early,
		search: plain(descent.Conflict), bytes: func(g shape) int64 { return 8*int64(g.Arcs) + loadBytes(g) },
	},
	{name: "tabucol", source: "Hertz and de Werra 1987", applies: hasTables, prior: steady(1), search: plain(descent.TabuCol), bytes: tabuBytes},
	{
		name: "head", source: "Moalic and Gondran 2018", applies: hasTables, prior: lasting(3, 6), bytes: tabuBytes,
		search: func(_ *portfolio, env descent.Env) descent.Search { return descent.HEAD(env, 0, descent.DefaultCycle) },
	},
	{name: "anneal", source: "Morgenstern 1996", applies: hasTables, prior: late, search: plain(descent.Anneal), bytes: loadBytes},
	{
		name: "scout", source: "PartialCol far below the best", applies: hasTables, prior: steady(0.5), bytes: tabuBytes,
		search: func(p *portfolio, env descent.Env) descent.Search { return descent.Scout(env, p.reduced.lowerBound) },
	},
	{
		name: "floor", source: "PartialCol at the bound", applies: hasTables, prior: lasting(1.5, 4), bytes: tabuBytes,
		search: func(p *portfolio, env descent.Env) descent.Search { return descent.AtLowerBound(env, p.search.Floor) },
	},
	{
		name: "extract", source: "Wu and Hao 2012", applies: func(g shape) bool { return g.extractable }, bytes: func(shape) int64 { return extract.Bytes },
		search: func(p *portfolio, env descent.Env) descent.Search {
			p.focus.job = cmp.Or(p.focus.job, extract.New(env.Graph))
			return p.focus.job.Search(env)
		},
		prior: func(now situation) (float64, float64) {
			switch {
			case now.leads && now.Vertices() < 1200: // HEAD catches up in minutes
				return 10, 0
			case now.leads:
				return 200, 0
			case now.tight:
				return 0.1, 0
			}
			return 1 + float64(200*now.fading(4*second)*now.fading(second)), 0
		},
	},

	{name: "clique", source: "Tomita and Seki 2003", slice: (*preprocess.Prepared).SeekClique, prior: func(now situation) (float64, float64) {
		return 1 / (1 + min(3, float64(now.sinceGain/(second/4)))), 0
	}},
	{name: "tower", source: "Mycielski 1955", applies: notBulky, prior: steady(1), wait: 8, task: onPrepared(tower.Glance)},
	// Each color takes many times as long to refute as the one before, so it pays only at first, or where the next one closes the gap.
	{
		name: "sat", source: "Marques-Silva and Sakallah 1999", applies: notBulky, task: onPrepared(refute.Close), wait: 16,
		prior: func(now situation) (float64, float64) {
			return float64(3/(now.gap*now.gap)*now.fading(minute)) + now.fading(second/16), 0
		},
	},
	// Nearly always a few moves show that the classes prove nothing. If not, they close the gap.
	{
		name: "classes", source: "Mehrotra and Trick 1996", applies: notBulky, task: onPrepared(fractional.Classes), wait: 6, renews: true,
		prior: func(now situation) (float64, float64) { return min(8, 0.1+float64(now.sinceGain)/(second/16)), 0 },
	},
	{
		name: "fractional", source: "Mehrotra and Trick 1996", applies: notBulky, task: onPrepared(fractional.Generate), wait: 64,
		prior: func(now situation) (float64, float64) {
			switch {
			case now.extractable && now.Density() > 0.8: // its sets are small enough to list
				return 1 + float64(60*now.fading(8*second)), 0
			case now.extractable && !now.tight: // to be heard beside extraction
				return 12 * now.fading(minute/2), 0
			}
			return now.fading(minute / 2), 0
		},
	},
	{
		name: "symmetry", source: "Vasquez 2004", applies: notBulky, task: searchSymmetry, wait: 256, renews: true, copies: 2,
		prior: func(now situation) (float64, float64) {
			switch {
			case now.covering:
				return 1 + float64(15*now.fading(4*minute)), 0
			case now.leads:
				return 4 + now.gap, 0
			}
			return 1, 0
		},
	},
	{
		name: "vector-sdp", source: "Karger, Motwani and Sudan 1998", wait: 1600, passes: 50, params: vectorsdp.Bound().Params,
		applies: func(g shape) bool { return g.Arcs <= 1<<20 && g.Density() < 0.25 }, // solved in minutes, and too sparse for fractional
		prior: func(now situation) (float64, float64) {
			return 0.1 + float64(2*(1-min(1, 3/now.gap))*now.fading(8*second)), 0
		},
		task: func(_ *portfolio, _ *member, s *solver.Search) error { return vectorsdp.Bound().Run(s) },
	},
}

func plain(start func(descent.Env) descent.Search) func(*portfolio, descent.Env) descent.Search {
	return func(_ *portfolio, env descent.Env) descent.Search { return start(env) }
}

func onPrepared(search func(*solver.Search, *preprocess.Prepared) error) func(*portfolio, *member, *solver.Search) error {
	return func(p *portfolio, _ *member, s *solver.Search) error { return search(s, p.prepared) }
}

// hasTables says that a count for each vertex and color would not miss the cache on every move.
func hasTables(g shape) bool  { return g.Vertices()*g.colors <= 1<<22 && !g.Bulky() }
func notBulky(g shape) bool   { return !g.Bulky() }
func tabuBytes(g shape) int64 { return tabu.Bytes(g.Vertices(), g.colors) }
func loadBytes(g shape) int64 { return descent.LoadBytes(g.Vertices(), g.colors) }
