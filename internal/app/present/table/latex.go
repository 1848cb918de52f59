package table

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// rowsPerTable is what fits on a page below a caption. A longer table becomes
// several tables, which needs no package.
const rowsPerTable = 36

// latexDefaults lets the tables compile in any document. They use booktabs and
// graphicx where these are loaded.
const latexDefaults = `\providecommand{\toprule}{\hline}
\providecommand{\midrule}{\hline}
\providecommand{\bottomrule}{\hline}
\ifdefined\cmidrule\else\def\cmidrule(#1){\cline}\fi
\ifdefined\resizebox
  \def\colorbasefit#1{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
\else
  \def\colorbasefit#1{#1}
\fi
`

func (t *Table) writeLaTeXDocument(w io.Writer) {
	fmt.Fprint(w, `\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,graphicx}
\pagestyle{empty}
\begin{document}
`)
	t.writeLaTeX(w)
	fmt.Fprintln(w, `\end{document}`)
}

func (t *Table) writeLaTeX(w io.Writer) {
	fmt.Fprint(w, latexDefaults)
	for first := 0; first == 0 || first < len(t.Rows); first += rowsPerTable {
		caption := `\caption{` + escapeLaTeX(t.Caption) + `}`
		if t.Label != "" {
			caption += `\label{` + t.Label + `}`
		}
		if first > 0 {
			// LaTeX can hold back only so many floats.
			fmt.Fprintln(w, `\clearpage`)
			caption = `\addtocounter{table}{-1}\caption[]{Continued.}`
		}
		fmt.Fprintf(w, "\\begin{table}[htbp]\n\\centering\n%s\n\\medskip\n\\colorbasefit{%%\n", caption)
		t.writeTabular(w, first)
		fmt.Fprint(w, "}\n\\end{table}\n")
	}
}

func (t *Table) writeTabular(w io.Writer, first int) {
	line := func(cells []string) { fmt.Fprintf(w, "%s \\\\\n", strings.Join(cells, " & ")) }
	aligns, names := make([]string, len(t.Columns)), make([]string, len(t.Columns))
	for i, c := range t.Columns {
		aligns[i] = "r"
		names[i] = escapeLaTeX(c.Name)
		if !t.numeric(i) {
			aligns[i] = "l"
		}
	}
	fmt.Fprintf(w, "\\begin{tabular}{%s}\n\\toprule\n", strings.Join(aligns, ""))
	if groups, rules := t.groupHeadings(); rules != "" {
		line(groups)
		fmt.Fprintln(w, rules)
	}
	line(names)
	fmt.Fprintln(w, `\midrule`)
	for place, row := range t.Rows[first:min(first+rowsPerTable, len(t.Rows))] {
		if place > 0 && first+place == len(t.Rows)-t.Footer {
			fmt.Fprintln(w, `\midrule`)
		}
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = escapeLaTeX(cell.Text)
			switch {
			case cell.Text == "":
				cells[i] = "--"
			case cell.Bold:
				cells[i] = `\textbf{` + cells[i] + `}`
			}
		}
		line(cells)
	}
	fmt.Fprint(w, "\\bottomrule\n\\end{tabular}")
}

// groupHeadings returns the line above the column names, and the rules below it.
func (t *Table) groupHeadings() (cells []string, rules string) {
	for first := 0; first < len(t.Columns); {
		group := t.Columns[first].Group
		span := slices.IndexFunc(t.Columns[first:], func(c Column) bool { return c.Group != group })
		if span < 0 {
			span = len(t.Columns) - first
		}
		cells = append(cells, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, span, escapeLaTeX(group)))
		if group != "" {
			rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, first+1, first+span)
		}
		first += span
	}
	return cells, rules
}
