package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/internal/storage/postgres/localpg"
	"github.com/colorbase/colorbase/internal/testkit/pgtest"
)

// fenced matches a block of code, and the name of a file if the sentence before it ends in one.
var fenced = regexp.MustCompile("(?s)(?:`([\\w.]+)`:\n\n)?```(\\w+)( manual| varying)?\n(.*?)```")

// anyNumber matches a figure in a command's output, such as 24, 0.0048 or 4.71e-07.
var anyNumber = regexp.MustCompile(`\b\d+(\.\d+)?(e-\d+)?\b`)

// TestGuides follows each guide in an empty folder with an empty registry. It saves the
// blocks that have a file's name, runs those of shell that are not marked manual, and
// expects each line of a block of text in what the last one printed. In a block of text that
// is marked varying, such as one with timings, a number stands for any number.
func TestGuides(t *testing.T) {
	t.Parallel()
	clone, _ := filepath.Abs("../..")
	guides, _ := filepath.Glob("../../docs/guides/*.md")
	path := clientPath(t)
	for _, guide := range append(guides, "../../README.md") {
		t.Run(filepath.Base(guide), func(t *testing.T) {
			t.Parallel()
			content, err := os.ReadFile(guide)
			if err != nil {
				t.Fatal(err)
			}
			page := strings.ReplaceAll(string(content), "127.0.0.1:5433", pgtest.FreeAddress(t))
			dir, output := t.TempDir(), ""
			env := append(os.Environ(), "PATH="+path, "CLONE="+clone, "COLORBASE_DATABASE_URL=", "COLORBASE_DATA_DIR="+pgtest.DataDir(t))
			for _, block := range fenced.FindAllStringSubmatch(page, -1) {
				file, language, mark, code := block[1], block[2], strings.TrimSpace(block[3]), block[4]
				switch {
				case mark == "manual":
				case language == "sh":
					output = shell(t, dir, env, code)
				case language == "text" && mark == "varying":
					expectLines(t, anyNumber.ReplaceAllString(output, "0"), anyNumber.ReplaceAllString(code, "0"))
				case language == "text":
					expectLines(t, output, code)
				case file == "":
					t.Errorf("no file is named for this block:\n%s", code)
				case os.WriteFile(filepath.Join(dir, file), []byte(code), 0o600) != nil:
					t.Fatal("cannot write", file)
				}
			}
			if output == "" {
				t.Error("nothing was run")
			}
		})
	}
}

func shell(t *testing.T, dir string, env []string, code string) string {
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", code)
	cmd.Dir, cmd.Env = dir, env
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s%v\n%s", code, err, output)
	}
	return string(output)
}

func expectLines(t *testing.T, output, lines string) {
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	for line := range strings.Lines(lines) {
		if !strings.Contains(squeeze(output), squeeze(strings.Trim(line, "…\n"))) {
			t.Errorf("no %q in\n%s", line, output)
		}
	}
}

// clientPath returns a PATH that also has psql, and Python with its packages.
func clientPath(t *testing.T) string {
	psql, err := localpg.Newest(t.Context(), "", "psql")
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join([]string{python(t), os.Getenv("PATH"), filepath.Dir(psql)}, string(filepath.ListSeparator))
}

// python returns a folder with a python3 that has the packages of the guide. The system's
// may be hidden behind another on PATH.
func python(t *testing.T) string {
	for _, name := range []string{"python3", "/usr/bin/python3"} {
		if program, err := exec.Command(name, "-c", "import networkx, psycopg, sys; print(sys.executable)").Output(); err == nil {
			dir := t.TempDir()
			script := "#!/bin/sh\nexec '" + strings.TrimSpace(string(program)) + "' \"$@\"\n"
			if err := os.WriteFile(filepath.Join(dir, "python3"), []byte(script), 0o700); err != nil {
				t.Fatal(err)
			}
			return dir
		}
	}
	t.Fatal(`no python3 with networkx and psycopg; "make test" installs them`)
	return ""
}
