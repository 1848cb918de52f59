package main

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"

	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

// withDatabase runs the tests with a PostgreSQL that ends with them.
type withDatabase struct{ *testing.M }

func (m withDatabase) Run() int { return pgtest.Main(m.M) }

// TestMain also puts this binary on PATH as colorbase, for real processes.
func TestMain(m *testing.M) {
	testscript.Main(withDatabase{m}, map[string]func(){"colorbase": main})
}

// scriptTest lets a database last as long as a script.
type scriptTest struct {
	testscript.T
	env *testscript.Env
}

func (s scriptTest) Cleanup(f func()) { s.env.Defer(f) }

// TestScripts runs each file in testdata on a registry of its own.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			test := scriptTest{env.T(), env}
			env.Setenv("COLORBASE_DATABASE_URL", pgtest.URL(test))
			if filepath.Base(env.WorkDir) == "script-bundle" {
				env.Setenv("OTHER_DATABASE_URL", pgtest.URL(test))
			}
			env.Setenv("COLORBASE_DATA_DIR", filepath.Join(env.WorkDir, "unused"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "await": await, "last": last},
	})
}

// await is the script command "await CONDITION", which waits until that SQL holds.
func await(ts *testscript.TestScript, _ bool, args []string) {
	for end := time.Now().Add(2 * time.Minute); time.Now().Before(end); time.Sleep(200 * time.Millisecond) {
		ts.Check(ts.Exec("colorbase", "sql", "-o", "csv", "select "+args[0]))
		if strings.Contains(ts.ReadFile("stdout"), "true") {
			return
		}
	}
	ts.Fatalf("still not so: %s", args[0])
}

// last is the script command "last NAME", which sets a variable to the last word printed.
func last(ts *testscript.TestScript, _ bool, args []string) {
	words := strings.Fields(ts.ReadFile("stdout"))
	ts.Setenv(args[0], words[len(words)-1])
}

// exits is the script command "exits CODE PROGRAM ARG...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	got := "exit status 0"
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		got = err.Error()
	}
	if got != "exit status "+args[0] {
		ts.Fatalf("%s, want %s", got, args[0])
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	var check func(*cobra.Command)
	check = func(cmd *cobra.Command) {
		if cmd.Short == "" || !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%q lacks a summary or an example of itself", cmd.CommandPath())
		}
		for _, below := range cmd.Commands() {
			check(below)
		}
	}
	check(newRoot(&app{}))
}
