package table

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/colorbase/colorbase/internal/base/text"
)

// latexSymbols holds what LaTeX would obey, or in its default fonts draw as
// something else. Brackets and stars could be taken for an argument of the \\
// that ends the row before.
var latexSymbols = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\texttt{\char34}`, '\'': `\textquotesingle{}`, '`': `\textasciigrave{}`, '[': `{[}`, ']': `{]}`, '*': `{*}`,
	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`,
	'ı': `\i{}`, '–': `\textendash{}`, '—': `\textemdash{}`, '×': `$\times$`, '≥': `$\geq$`, 'µ': `$\mu$`,
	'α': `$\alpha$`, 'β': `$\beta$`, 'γ': `$\gamma$`, 'δ': `$\delta$`, 'θ': `$\theta$`, 'λ': `$\lambda$`, 'μ': `$\mu$`,
	'π': `$\pi$`, 'σ': `$\sigma$`, 'χ': `$\chi$`, 'ω': `$\omega$`,
}

// latexAccents holds the command for each combining mark.
var latexAccents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`,
	0x30a: "r", 0x30b: "H", 0x30c: "v", 0x323: "d", 0x327: "c",
}

// escapeLaTeX returns ASCII that every engine sets as s. A character that the
// default fonts lack shows as its code point.
func escapeLaTeX(s string) string {
	var out strings.Builder
	var previous rune
	for _, r := range norm.NFC.String(text.Terminal(s)) {
		parts := []rune(norm.NFD.String(string(r)))
		switch {
		case latexSymbols[r] != "":
			out.WriteString(latexSymbols[r])
		case r == previous && strings.ContainsRune("-, ", r), r == '(' && previous == 0:
			// Not a ligature, a lost space, or an argument of a rule.
			fmt.Fprintf(&out, `{\kern0pt}%c`, r)
		case r <= unicode.MaxASCII:
			out.WriteRune(r)
		case len(parts) == 2 && parts[0] <= unicode.MaxASCII && unicode.IsLetter(parts[0]) && latexAccents[parts[1]] != "":
			fmt.Fprintf(&out, `\%s{%c}`, latexAccents[parts[1]], parts[0])
		default:
			fmt.Fprintf(&out, `{[%U]}`, r)
		}
		previous = r
	}
	return out.String()
}
