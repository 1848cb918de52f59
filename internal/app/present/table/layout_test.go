package table

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func written(t *testing.T, s Table, format Format) string {
	t.Helper()
	var out strings.Builder
	if err := s.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestLayouts(t *testing.T) {
	s := Table{
		Caption: "100% true",
		Columns: []Column{{Name: "graph"}, {Group: "ig", Name: "min"}, {Group: "ig", Name: "time"}},
		Rows:    [][]Cell{{Text("a_1"), {Kind: KindFigure, Text: "9", Bold: true}, Figure("0.50")}, {Text("b\x1b"), Figure("10"), Figure("")}},
	}
	for format, want := range map[Format]string{
		Plain: `graph  ig min  time
-----  ------  ----
a_1         9  0.50
b\x1b      10     -
`,
		Markdown: `| graph | ig min | ig time |
| :--- | ---: | ---: |
| a_1 | **9** | 0.50 |
| b\\x1b | 10 | – |

100% true
`,
		LaTeX: `\caption{100\% true}
\medskip
\colorbasefit{%
\begin{tabular}{lrr}
\toprule
\multicolumn{1}{c}{} & \multicolumn{2}{c}{ig} \\
\cmidrule(lr){2-3}
graph & min & time \\
\midrule
a\_1 & \textbf{9} & 0.50 \\
b\textbackslash{}x1b & 10 & -- \\
\bottomrule
\end{tabular}}
\end{table}
`,
	} {
		if got := written(t, s, format); !strings.HasSuffix(got, want) {
			t.Errorf("%s:\n%s\nwant it to end with\n%s", format, got, want)
		}
	}
}

var hostile = []struct{ text, markdown, latex string }{
	{`\input{x}`, `\\input{x}`, `\textbackslash{}input\{x\}`},
	{"a|b & $5 #1", `a\|b \& \$5 \#1`, `a\textbar{}b \& \$5 \#1`},
	{"[1cm](x)", `\[1cm\](x)`, `{[}1cm{]}(x)`},
	{"(x) *_y_*", `(x) \*\_y\_\*`, `{\kern0pt}(x) {*}\_y\_{*}`},
	{"<b>^^M~", `\<b\>\^\^M\~`, `\textless{}b\textgreater{}\textasciicircum{}\textasciicircum{}M\textasciitilde{}`},
	{"a--b?`", "a--b?\\`", `a-{\kern0pt}-b?\textasciigrave{}`},
	{"http://www.x.example", `http\://www\.x.example`, "http://www.x.example"},
	{"two\n\nlines", `two\\n\\nlines`, `two\textbackslash{}n\textbackslash{}nlines`},
	{"Erdős Re\u0301nyi ß χ", "Erdős Re\u0301nyi ß χ", `Erd\H{o}s R\'{e}nyi \ss{} $\chi$`},
	{"図я😀", "図я😀", "{[U+56F3]}{[U+044F]}{[U+1F600]}"},
}

func TestTextStaysText(t *testing.T) {
	for _, c := range hostile {
		if got := escapeMarkdown(c.text); got != c.markdown {
			t.Errorf("%q in Markdown is %s, want %s", c.text, got, c.markdown)
		}
		if got := escapeLaTeX(c.text); got != c.latex {
			t.Errorf("%q in LaTeX is %s, want %s", c.text, got, c.latex)
		}
	}
}

func TestLaTeXCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	var all []string
	for _, c := range hostile {
		all = append(all, c.text)
	}
	for r := range rune(0x400) {
		all = append(all, string(r))
	}
	s := Table{Caption: strings.Join(all[:len(hostile)], " "), Columns: []Column{{Name: all[2]}, {Group: all[0], Name: all[1]}}}
	for _, text := range all {
		s.Rows = append(s.Rows, []Cell{{Text: text}, {Text: text, Bold: true}})
	}
	documents := map[string]string{"without packages": `\documentclass{article}\begin{document}` + written(t, s, LaTeX) + `\end{document}`}
	if exec.Command("kpsewhich", "booktabs.sty", "geometry.sty", "graphicx.sty").Run() == nil {
		documents["by itself"] = written(t, s, LaTeXDocument)
	}
	for name, document := range documents {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "table.tex"), []byte(document), 0o600); err != nil {
			t.Fatal(err)
		}
		compile := exec.Command("pdflatex", "-draftmode", "-halt-on-error", "-interaction=nonstopmode", "table.tex")
		compile.Dir = dir
		if log, err := compile.CombinedOutput(); err != nil || strings.Contains(string(log), "too large for page") {
			t.Errorf("%s: %v\n%s", name, err, log)
		}
	}
}
