package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// build makes the program with some expression in place of the algorithm ig.
func build(t *testing.T, ig string) string {
	dir := t.TempDir()
	source, err := filepath.Abs("../../solver/catalog/catalog.go")
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(source)
	changed, overlay := filepath.Join(dir, "catalog.go"), filepath.Join(dir, "overlay.json")
	err = errors.Join(err, os.WriteFile(changed, bytes.Replace(text, []byte("greedy.Iterated()"), []byte(ig), 1), 0o600),
		os.WriteFile(overlay, fmt.Appendf(nil, `{"Replace": {%q: %q}}`, source, changed), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	if output, err := exec.Command("go", "build", "-buildvcs=false", "-overlay", overlay, "-o", dir, ".").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return filepath.Join(dir, "colorbase")
}

func TestRegressionsBetweenRealBuilds(t *testing.T) {
	s := newSite(t, "")
	s.run("generate", "gnp", "150", "0.5")
	for _, step := range []struct{ ig, want string }{
		{"greedy.Iterated()", "nothing to compare"},
		{`func() solver.Algorithm {
			a := greedy.Iterated()
			a.Run = func(s *solver.Search) error { return s.Delegate(greedy.Iterated(), s.Seed(), 1) }
			return a
		}()`, `(?m)^regression +ig +gnp\S+ +1 +colors `},
	} {
		s.program = build(t, step.ig)
		s.run(strings.Fields("bench --algorithm ig --iterations 500 --seeds 6")...)
		p := s.start(strings.Fields("regressions --by revision --metric colors --strict")...)
		if p.Wait() == nil || !regexp.MustCompile(step.want).MatchString(p.text()) {
			t.Errorf("%s, want %s:\n%s", p.ProcessState, step.want, p.text())
		}
	}
	s.run("regressions", "accept", "--by", "revision", "--note", "meant")
	s.run("regressions", "--by", "revision", "--strict")
}
