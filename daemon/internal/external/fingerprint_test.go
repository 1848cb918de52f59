package external

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/colorbase/colorbase/solver"
)

func TestWhatChangesAFingerprint(t *testing.T) {
	args := func(args ...string) Command { return Command{Args: args} }
	for name, c := range map[string]struct {
		command Command
		edited  string
		changes bool
	}{
		"the program":             {args("./run"), "run", true},
		"a script":                {args("sh", "my solver.sh"), "my solver.sh", true},
		"an option's value":       {args("sh", "--model=src/a"), "src/a", true},
		"a file in a line":        {args("sh", "-c", "exec ./tabu.out $1"), "tabu.out", true},
		"a class path":            {args("sh", "-cp", "a.jar:b.jar"), "b.jar", true},
		"one of several programs": {args("./run_{mode}"), "run_1", true},
		"a program on PATH":       {args("sh", "-c", "nice mine"), "bin/mine", true},
		"a redirection":           {args("sh", "-c", `true 2>> "notes"`), "notes", false},
		"a log":                   {args("sh", "--log", "run.log"), "run.log", false},
		"a file not named":        {args("sh", "a"), "b", false},
		"in a listed folder":      {Command{Args: []string{"sh"}, Files: []string{"src"}}, "src/deep/a", true},
		"in a hidden folder":      {Command{Args: []string{"sh"}, Files: []string{"."}}, ".git/index", false},
		"matching a glob":         {Command{Args: []string{"sh"}, Files: []string{"*.py"}}, "a.py", true},
		"named but not listed":    {Command{Args: []string{"sh", "a"}, Files: []string{}}, "a", false},
	} {
		c.command.Dir = filepath.Join(t.TempDir(), "[x]")
		path, algorithm := filepath.Join(c.command.Dir, c.edited), c.command.Algorithm()
		t.Setenv("PATH", filepath.Join(c.command.Dir, "bin"))
		mode := os.FileMode(0o600)
		if c.changes {
			mode = 0o700
		}
		var digests []string
		for i, content := range []string{"one", "two", "one"} {
			age := time.Now().Add(-time.Duration(i+1) * time.Hour)
			if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, []byte(content), mode) != nil || os.Chtimes(path, age, age) != nil {
				t.Fatal("cannot write", path)
			}
			digests = append(digests, algorithm.Digest())
		}
		if digests[0] != digests[1] != c.changes || digests[0] != digests[2] {
			t.Errorf("%s: an edit and its undoing gave %v", name, digests)
		}
	}
	plain := args("sh").Algorithm().Digest()
	if plain == args("sh", "-x").Algorithm().Digest() || plain == (Command{Args: []string{"sh"}, Params: solver.Params{"a": 1}}).Algorithm().Digest() {
		t.Error("the arguments or the defaults make no difference")
	}
}
