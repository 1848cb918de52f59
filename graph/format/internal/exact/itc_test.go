package exact_test

import (
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

func TestITC(t *testing.T) {
	const exams = "[Exams:4]\n180, 0, 1\n90, 1, 2\n90\n60, 2\n"
	readtest.Run(t, []readtest.Case{
		{Name: "whole", Content: exams + "[Periods:1]\n03:05:2021, 09:00:00, 180, 0\n", Want: "0 1 2 3: 0-1 1-3"},
		{Name: "cut short", Content: exams, Refusal: "cut short"},
		{Name: "a word", Content: "[Exams:1]\n90, x\n[Rooms:0]\n", Refusal: "in:2: expected an exam's duration"},
		{Name: "another format", Content: "1 2\n", Opts: format.Options{Format: format.ITC}, Refusal: `expected "[Exams:N]"`},
	})
}
