package text

import (
	"strings"
	"unicode/utf8"

	"github.com/cfsat/cfsat/internal/text/spell"
)

// advice says what to write for a spelling that means different things to different people.
func advice(text string, offset int) string {
	first, _ := utf8.DecodeRuneInString(text[offset:])
	before, _ := utf8.DecodeLastRuneInString(text[:offset])
	word := text[offset : len(text)-len(strings.TrimLeftFunc(text[offset:], spell.ContinuesName))]
	switch strings.ToLower(word) {
	case "v":
		return "for or, write |"
	case "implies", "then":
		return "write ->"
	case "iff", "xnor", "equiv":
		return "write <->"
	case "nand":
		return "write -(a & b)"
	case "nor":
		return "write -(a | b)"
	}
	switch first {
	case '\'', '’', '′':
		if spell.ContinuesName(before) || before == ')' || before == ']' {
			return `for not a, write -a, and for a name with a prime, "a'"`
		}
	case '-', '−', '–':
		return `- means not: a sum cannot subtract, and a name with a hyphen needs quotes, as in "a-b"`
	case '*', '·', '⋅', '×', '.':
		return "for and, write &"
	case '≠':
		return "write !="
	case '≡':
		return "write <->"
	case '⊃':
		return "write ->"
	case ',':
		return "commas only part the arguments of a function, as in And(a, b); formulas are parted by ; or a line end"
	case '[', ']', '{', '}':
		return "brackets are ( and ), and a subscript follows its name at once, as in x[0]"
	}
	return ""
}
