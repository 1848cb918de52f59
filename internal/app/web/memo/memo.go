// Package memo keeps the results of slow work, so that a caller never waits for
// more than a moment and the work is not repeated for each of them.
package memo

import (
	"context"
	"maps"
	"sync"
	"time"
)

const (
	// A result is current for this many times as long as it took. So quick work is
	// always redone, and no key keeps a processor busy for more than 2% of the time.
	shelfLife = 50
	// Keys come from visitors, so their number needs a bound.
	mostKeys = 32
	// A failure that nobody has asked about for this long may be over.
	errorLife = 5 * time.Second
)

// Memo holds the latest result of some work for each key. It is safe for
// concurrent use.
type Memo[K comparable, V any] struct {
	longestWait time.Duration
	work        func(K) (V, error)

	mu      sync.Mutex
	entries map[K]*entry[V]
}

type entry[V any] struct {
	latest  Result[V]
	took    time.Duration
	err     error         // of the last attempt, until a caller has had it
	ended   time.Time     // when that was
	working chan struct{} // closed at the end of the attempt under way; nil if none is
}

// Result is what is known for a key.
type Result[V any] struct {
	Value   V
	At      time.Time // when the work for Value began; zero if there is no value yet
	Pending bool      // a newer value is being worked out
}

// New returns a Memo whose callers wait for the work for at most longestWait.
func New[K comparable, V any](longestWait time.Duration, work func(K) (V, error)) *Memo[K, V] {
	return &Memo[K, V]{longestWait: longestWait, work: work, entries: map[K]*entry[V]{}}
}

// Get returns a current result if there is one in time, or else the one before.
func (m *Memo[K, V]) Get(ctx context.Context, key K) (Result[V], error) {
	e, working := m.refresh(key)
	if working != nil {
		ctx, cancel := context.WithTimeout(ctx, m.longestWait)
		defer cancel()
		select {
		case <-working:
		case <-ctx.Done():
		}
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	result, err := e.latest, e.err
	result.Pending = e.working != nil || result.At.IsZero()
	e.err = nil
	return result, err
}

// Start begins the work for a key ahead of the first caller.
func (m *Memo[K, V]) Start(key K) { m.refresh(key) }

// refresh starts the work for a key if it is due. It returns a channel to wait
// on, or nil if the work took longer last time than a caller waits.
func (m *Memo[K, V]) refresh(key K) (*entry[V], <-chan struct{}) {
	m.mu.Lock()
	defer m.mu.Unlock()
	e := m.entries[key]
	if e == nil {
		if len(m.entries) >= mostKeys {
			maps.DeleteFunc(m.entries, func(_ K, e *entry[V]) bool { return e.working == nil })
		}
		e = &entry[V]{}
		m.entries[key] = e
	}
	if time.Since(e.ended) > errorLife {
		e.err = nil
	}
	if e.working == nil && e.err == nil && time.Since(e.latest.At) > shelfLife*e.took {
		e.working = make(chan struct{})
		go m.attempt(key, e)
	}
	if e.took > m.longestWait {
		return e, nil
	}
	return e, e.working
}

func (m *Memo[K, V]) attempt(key K, e *entry[V]) {
	began := time.Now()
	value, err := m.work(key)
	m.mu.Lock()
	defer m.mu.Unlock()
	e.err, e.ended = err, time.Now()
	if err == nil {
		e.latest, e.took = Result[V]{Value: value, At: began}, time.Since(began)
	}
	close(e.working)
	e.working = nil
}
