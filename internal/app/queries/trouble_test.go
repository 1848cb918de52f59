package queries

import "testing"

func TestACauseIsTheLineThatComplains(t *testing.T) {
	const head = "mine crashed (exit status 1)"
	for stderr, want := range map[string]string{
		"Traceback (most recent call last):\n  File \"s.py\", line 3\n    raise KeyError(k)\nKeyError: 7": "KeyError: 7",
		"Traceback (most recent call last): | File \"s.py\", line 3 | KeyError: 7":                        "KeyError: 7",
		"panic: no colors\ngoroutine 1 [running]:\nmain.main()\n    /s/errors.go:5":                       "panic: no colors",
		"Exception in thread \"main\" Oops\n    at Fail.run(Fail.java:1)":                                 `Exception in thread "main" Oops`,
		"reading\nout of cheese": "out of cheese",
	} {
		if got := CauseOf(head + stderrFollows + stderr); got != head+": "+want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := CauseOf("panic: index\ngoroutine 1"); got != "panic: index" {
		t.Errorf("got %q", got)
	}
	if withoutNumbers("exit status 1: line 7") != withoutNumbers("exit status 1: line 80") ||
		withoutNumbers("exit status 1") == withoutNumbers("exit status 2") {
		t.Error("causes are grouped by more or less than their exit status")
	}
}
