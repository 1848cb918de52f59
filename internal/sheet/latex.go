package sheet

import (
	"fmt"
	"io"
	"slices"
	"strings"
)

// rowsPerTable is what fits on a page below a caption. A longer sheet becomes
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

func (s Sheet) writeLaTeXDocument(w io.Writer) {
	fmt.Fprint(w, `\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,graphicx}
\pagestyle{empty}
\begin{document}
`)
	s.writeLaTeX(w)
	fmt.Fprintln(w, `\end{document}`)
}

func (s Sheet) writeLaTeX(w io.Writer) {
	fmt.Fprint(w, latexDefaults)
	for first := 0; first == 0 || first < len(s.Rows); first += rowsPerTable {
		caption := `\caption{` + escapeLaTeX(s.Caption) + `}`
		if first > 0 {
			// LaTeX can hold back only so many floats.
			fmt.Fprintln(w, `\clearpage`)
			caption = `\addtocounter{table}{-1}\caption[]{Continued.}`
		}
		fmt.Fprintf(w, "\\begin{table}[htbp]\n\\centering\n%s\n\\medskip\n\\colorbasefit{%%\n", caption)
		s.writeTabular(w, s.Rows[first:min(first+rowsPerTable, len(s.Rows))])
		fmt.Fprint(w, "}\n\\end{table}\n")
	}
}

func (s Sheet) writeTabular(w io.Writer, rows [][]Cell) {
	line := func(cells []string) { fmt.Fprintf(w, "%s \\\\\n", strings.Join(cells, " & ")) }
	aligns, names := make([]string, len(s.Columns)), make([]string, len(s.Columns))
	for i, c := range s.Columns {
		if aligns[i], names[i] = "r", escapeLaTeX(c.Name); c.Left {
			aligns[i] = "l"
		}
	}
	fmt.Fprintf(w, "\\begin{tabular}{%s}\n\\toprule\n", strings.Join(aligns, ""))
	if groups, rules := s.groupHeadings(); rules != "" {
		line(groups)
		fmt.Fprintln(w, rules)
	}
	line(names)
	fmt.Fprintln(w, `\midrule`)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			switch cells[i] = escapeLaTeX(cell.Text); {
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
func (s Sheet) groupHeadings() (cells []string, rules string) {
	for first := 0; first < len(s.Columns); {
		group := s.Columns[first].Group
		span := slices.IndexFunc(s.Columns[first:], func(c Column) bool { return c.Group != group })
		if span < 0 {
			span = len(s.Columns) - first
		}
		cells = append(cells, fmt.Sprintf(`\multicolumn{%d}{c}{%s}`, span, escapeLaTeX(group)))
		if group != "" {
			rules += fmt.Sprintf(`\cmidrule(lr){%d-%d}`, first+1, first+span)
		}
		first += span
	}
	return cells, rules
}
