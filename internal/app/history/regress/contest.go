package regress

import (
	"slices"

	"github.com/colorbase/colorbase/internal/app/history"
)

// contest holds one candidate against its baselines, the newest first.
type contest struct {
	trial  *trial
	newest string // as in a [Pair]
	// For a candidate that has been followed, results and times say where those are still open.
	results, times scope
	comparisons    []*comparison
	// variety is the most baselines with different runs that one question has had, beyond the last.
	variety int
	// standsIn has the pairs that some question takes for its last.
	standsIn map[*Pair]bool

	questions []*question
	places    map[subject]int
}

// scope is the instances on which something is asked. The zero value has all.
type scope struct {
	only map[string]bool
	// poolsOnly keeps the others out of the test over all instances too. While most of the work has
	// not been repeated they stay in, or to repeat a part would clear a small loss everywhere.
	poolsOnly bool
}

func (s scope) has(instance string) bool { return s.only == nil || s.only[instance] }

// keepTo sets the scopes, and returns the instances to read, or nil for all.
func (c *contest) keepTo(outstanding []history.Unrepeated, instances int) (ids []int64) {
	c.results.only, c.times.only = map[string]bool{}, map[string]bool{}
	for _, o := range outstanding {
		ids = append(ids, o.InstanceID)
		c.times.only[o.Instance] = true
		if !o.TimesOnly {
			c.results.only[o.Instance] = true
		}
	}
	c.results.poolsOnly = 2*len(c.results.only) <= instances
	c.times.poolsOnly = 2*len(c.times.only) <= instances
	if !c.times.poolsOnly {
		return nil
	}
	return ids
}

// subject is a metric on one instance, or with "" on all together.
type subject struct {
	instance string
	metric   Metric
}

// question is whether the candidate has changed in one subject. It gets two tests: against
// the last baseline, and against the best of those before.
//
// Baselines with equal runs count as one, and those whose runs are the candidate's as
// none. So an edit that changes no result changes no verdict.
type question struct {
	last, best test
	met        int      // baselines
	digests    []uint64 // of the runs of those that count
	rivals     int      // those among which best was picked
	// metFaultless says that some baseline had no failure here.
	metFaultless bool
}

func (t *trial) begin(newest string) *contest {
	return &contest{trial: t, newest: newest, standsIn: map[*Pair]bool{}, places: map[subject]int{}}
}

func (c *contest) question(instance string, metric Metric) *question {
	place, known := c.places[subject{instance, metric}]
	if !known {
		place = len(c.questions)
		c.places[subject{instance, metric}] = place
		c.questions = append(c.questions, &question{best: test{Change: Change{P: 1}, leastP: 1}})
	}
	return c.questions[place]
}

func (q *question) consider(t test, runs digests, opts Options) {
	q.met++
	// Only a change from the very last baseline is news if it is for the better.
	if q.met > 1 && (!t.Worse || !opts.matters(t.Change)) {
		t.P = 1
	}
	if q.met == 1 {
		q.last = t
	}
	if runs.before == runs.after || slices.Contains(q.digests, runs.before) {
		return
	}
	q.digests = append(q.digests, runs.before)
	switch {
	case len(q.digests) == 1:
		q.last = t
	case t.leastP <= opts.Alpha:
		leastP := min(q.best.leastP, t.leastP)
		if t.P < q.best.P {
			q.best = t
		}
		q.rivals++
		q.best.leastP = leastP
	}
}

// insist lists new failures whatever their P: those that take all of an instance's runs, and
// the first of an algorithm that has not failed now and then before.
func (c *contest) insist() {
	flaky := false
	for _, with := range slices.Backward(c.comparisons) {
		flaky = flaky || with.baselineFlaky
		for _, t := range with.newFailures {
			if t.certain || !flaky {
				t.certain = true
				c.question(t.Instance, Failures).last = t
			}
		}
	}
}

// end hands the tests to the trial. Picking the best of some baselines gives chance as many
// tries, so its P is multiplied by their number.
func (c *contest) end() {
	c.insist()
	t := c.trial
	carried := map[string]bool{}
	for _, q := range c.questions {
		c.standsIn[q.last.Pair] = true
		if q.last.Further && !q.last.Metric.timed() {
			carried[q.last.Instance] = true
		}
	}
	for _, q := range c.questions {
		last, best := &t.last.single, &t.best.single
		if q.last.Instance == "" {
			last, best = &t.last.pooled, &t.best.pooled
		}
		// Equal results make times comparable. Those new tests must not weaken the ones that stood.
		if q.last.Metric.timed() && carried[q.last.Instance] {
			last = best
		}
		if c.newest != "" && !q.last.Worse {
			q.last.P = 1
		}
		listed := new(bool)
		q.last.lossListed, q.best.lossListed = listed, listed
		last.add(q.last, t.opts.Alpha)
		if q.rivals > 0 {
			q.best.P = min(1, q.best.P*float64(q.rivals))
			q.best.leastP = q.best.leastP * float64(q.rivals)
			best.add(q.best, t.opts.Alpha)
		}
		c.variety = max(c.variety, len(q.digests)-1)
	}
	c.questions, c.places = nil, nil
	if len(c.comparisons) > 0 {
		t.contests = append(t.contests, c)
	}
}
