package format

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
)

// separatesWords marks the bytes between the words of a numeric format: blanks,
// what a spreadsheet puts in their place, a no-break space and DOS's end mark.
var separatesWords = func() (set [256]bool) {
	for _, c := range []byte(" \t\v\f,;\"\u00a0\x1a") {
		set[c] = true
	}
	return set
}()

// splitWords returns the words of a line, in the space of into.
func splitWords(into [][]byte, line []byte) [][]byte {
	into = into[:0]
	for i := 0; i < len(line); i++ {
		start := i
		for i < len(line) && !separatesWords[line[i]] {
			i++
		}
		if i > start {
			into = append(into, line[start:i])
		}
	}
	return into
}

// natural parses decimal digits. A number too large for any limit saturates, so
// that doubling it is still safe.
func natural[T string | []byte](word T) (int64, bool) {
	const ceiling = math.MaxInt64 / 16
	var n int64
	for i := range len(word) {
		digit := word[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = min(n*10+int64(digit), ceiling)
	}
	return n, len(word) > 0
}

// naturals parses words that must all be natural numbers.
func naturals[T string | []byte](words []T) ([]int64, bool) {
	numbers := make([]int64, len(words))
	for i, word := range words {
		var ok bool
		if numbers[i], ok = natural(word); !ok {
			return nil, false
		}
	}
	return numbers, len(words) > 0
}

// leadingID parses the id at the start of text, if it is spelled plainly: up to
// nine digits, with no leading zero. The length is 0 if there is none.
func leadingID(text []byte) (id int32, length int) {
	for _, c := range text {
		if c-'0' > 9 {
			break
		}
		id = id*10 + int32(c-'0')
		length++
	}
	if length > 9 || length > 1 && text[0] == '0' {
		return 0, 0
	}
	return id, length
}

// plainPair is the fast path for the line that makes up nearly all of a large
// file: two plain ids around one separator. It returns what follows them.
func plainPair(line []byte, separator byte) (u, v int32, rest []byte, ok bool) {
	u, first := leadingID(line)
	if first == 0 || first == len(line) || line[first] != separator {
		return 0, 0, nil, false
	}
	v, second := leadingID(line[first+1:])
	return u, v, line[first+1+second:], second > 0
}

// isNumber reports whether a word is a number as programs and spreadsheets
// write them: it may have a decimal comma or Fortran's exponent.
func isNumber[T string | []byte](word T) bool {
	digits := false
	for i := range len(word) {
		switch c := word[i]; {
		case c-'0' <= 9:
			digits = true
		case c == '.', c == ',', c == '-', c == '+':
		case !digits || c|0x20 != 'e' && c|0x20 != 'd':
			return false
		}
	}
	return digits
}

// hasText reports whether any of the words is not a number, as in a title.
func hasText[T string | []byte](words []T) bool {
	return slices.ContainsFunc(words, func(word T) bool { return !isNumber(word) })
}

// wholeNumber returns the plain spelling of a label that is an integer of any
// size, such as "-3", "007", "2.0" or R's "1e+05".
func wholeNumber(label string) (plain string, ok bool) {
	if at := strings.IndexByte(label, '+'); at > 1 && label[at-1]|0x20 == 'e' && isNumber(label) {
		value, err := strconv.ParseFloat(label, 64)
		// Spreadsheets and printf round a long id to six digits or so.
		rounded := math.Abs(value) >= 1e6 && at >= len("1.2345e") && at < len("1.23456789012345e")
		if err != nil || value != math.Trunc(value) || rounded || math.Abs(value) > 1<<53 {
			return "", false
		}
		return strconv.FormatInt(int64(value), 10), true
	}
	digits, fraction, _ := strings.Cut(label, ".")
	digits, negative := strings.CutPrefix(digits, "-")
	if !negative {
		digits = strings.TrimPrefix(digits, "+")
	}
	if _, ok := natural(digits); !ok || strings.Trim(fraction, "0") != "" {
		return "", false
	}
	switch digits = strings.TrimLeft(digits, "0"); {
	case digits == "":
		return "0", true
	case negative:
		return "-" + digits, true
	}
	return digits, true
}

func isWhole(label string) bool {
	_, ok := wholeNumber(label)
	return ok
}

// isComment reports whether a line starts with a comment mark.
func isComment(line []byte) bool {
	line = trimLeftBlanks(line)
	return len(line) > 0 && (line[0] == '#' || line[0] == '%' || bytes.HasPrefix(line, []byte("//")))
}

func trimLeftBlanks(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t') {
		text = text[1:]
	}
	return text
}

// is reports whether a word is the given one, in any letter case.
func is(word []byte, want string) bool { return strings.EqualFold(string(word), want) }
