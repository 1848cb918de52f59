package memo

import (
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

// The clock in these tests is synctest's: sleeping takes no real time.

func TestSlowWorkIsSharedAndRedoneInTheBackground(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		calls := 0
		m := New(time.Second, func(string) (int, error) {
			time.Sleep(5 * time.Second)
			calls++
			return calls, nil
		})
		for _, step := range []struct {
			after, waits time.Duration
			value        int
			pending      bool
		}{
			{0, time.Second, 0, true},
			{0, time.Second, 0, true},
			{time.Minute, 0, 1, false},
			{time.Hour, 0, 1, true},
			{time.Minute, 0, 2, false},
		} {
			time.Sleep(step.after)
			began := time.Now()
			got, err := m.Get(t.Context(), "key")
			if err != nil || got.Value != step.value || got.Pending != step.pending || time.Since(began) != step.waits {
				t.Errorf("got %+v, %v after %v; want %+v", got, err, time.Since(began), step)
			}
		}
	})
}

func TestQuickWorkIsWaitedForAndAFailureIsToldOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		failure := errors.New("no database")
		next := failure
		m := New(time.Second, func(key int) (int, error) { return -key, next })
		if _, err := m.Get(t.Context(), 0); !errors.Is(err, failure) {
			t.Errorf("the failure came as %v", err)
		}
		m.Start(1) // this failure is old by the time that anyone asks
		time.Sleep(time.Minute)
		synctest.Wait()
		next = nil
		for key := range 3 * mostKeys {
			if got, err := m.Get(t.Context(), key); err != nil || got.Value != -key || got.Pending || len(m.entries) > mostKeys {
				t.Errorf("key %d: %+v, %v, with %d entries", key, got, err, len(m.entries))
			}
		}
	})
}
