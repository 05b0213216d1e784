// Package spell knows how users' names are written, so that what one command
// prints another can read.
package spell

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// StartsName reports whether an unquoted name may begin with r.
func StartsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// ContinuesName reports whether an unquoted name may hold r after its start.
func ContinuesName(r rune) bool {
	return StartsName(r) || unicode.IsNumber(r) || unicode.IsMark(r) || r == '.'
}

// InFormula returns a name as the text language reads it.
func InFormula(name string) string {
	switch strings.ToLower(name) {
	case "", "true", "false", "not", "and", "or", "xor":
		return strconv.Quote(name)
	}
	for i, r := range name {
		if i == 0 && !StartsName(r) || !ContinuesName(r) {
			return strconv.Quote(name)
		}
	}
	return name
}

// Negations are the signs that can negate a literal in a list.
const Negations = "-~!¬−–"

// InList returns a name for a list of literals, in quotes if it could be
// taken for two words or for a negation.
func InList(name string) string {
	separates := func(r rune) bool { return r == ',' || r == '"' || r == ' ' || !unicode.IsPrint(r) }
	if first, _ := utf8.DecodeRuneInString(name); name == "" || strings.ContainsRune(Negations+"'", first) || strings.ContainsFunc(name, separates) {
		return strconv.Quote(name)
	}
	return name
}

// InDOT returns text as a quoted Graphviz label that shows just that text.
func InDOT(text string) string { return `"` + dotEscapes.Replace(text) + `"` }

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "&", "&amp;")

// InCSV returns a cell that a spreadsheet shows as text and does not run.
func InCSV(name string) string {
	if name != "" && strings.ContainsAny(name[:1], "=+-@\t\r") {
		return "'" + name
	}
	return name
}

// Unknown describes a name that is not among the known ones, with the nearest of those.
func Unknown(kind, name string, known iter.Seq[string]) string {
	nearest, least := "", -1
	for candidate := range known {
		if d := distance(name, candidate); least < 0 || d < least {
			nearest, least = candidate, d
		}
	}
	if least < 0 {
		return fmt.Sprintf("unknown %s %q", kind, name)
	}
	return fmt.Sprintf("unknown %s %q; did you mean %q?", kind, name, nearest)
}

// IsSlip reports whether a word could be a name that was mistyped.
func IsSlip(word, name string) bool { return distance(word, name) <= (len(name)+2)/3 }

// distance is the edit distance of the names' beginnings, letter case aside.
func distance(a, b string) int {
	const compared = 100
	x, y := []rune(strings.ToLower(a[:min(len(a), compared)])), []rune(strings.ToLower(b[:min(len(b), compared)]))
	row := make([]int, len(y)+1)
	for j := range row {
		row[j] = j
	}
	for i := range x {
		diagonal := row[0]
		row[0] = i + 1
		for j := range y {
			if x[i] != y[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(y)]
}
