package query

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/text/spell"
)

// resolver finds the variables that a request names.
type resolver struct {
	vars     *formula.Vars
	byNumber bool // a named DIMACS variable still answers to its number
}

func (r resolver) lookup(name string) (formula.Var, bool) {
	if v, ok := r.vars.Lookup(name); ok || !r.byNumber {
		return v, ok
	}
	n, err := strconv.Atoi(name)
	return formula.Var(n - 1), err == nil && 1 <= n && n <= r.vars.Len()
}

// literals reads lists such as `a,-b`, or `a -b "c d"` as models are printed.
func (r resolver) literals(field string, lists []string) (literals []formula.Lit, err error) {
	const separators = ", \t\r\n"
	for _, list := range lists {
		for list = strings.TrimLeft(norm.NFC.String(list), separators); list != ""; list = strings.TrimLeft(list, separators) {
			unsigned := list
			for _, sign := range []string{"-", "~", "!", "¬", "−", "–"} {
				if rest, signed := strings.CutPrefix(list, sign); signed {
					unsigned = rest
				}
			}
			name, length := r.nameAt(unsigned)
			v, known := r.lookup(name)
			if !known {
				return nil, &FieldError{field, spell.Unknown("variable", name, r.vars.Names())}
			}
			literals, list = append(literals, v.Lit(len(unsigned) == len(list))), unsigned[length:]
		}
	}
	return literals, nil
}

// nameAt returns the name that text begins with: quoted, up to a comma, or up to a space.
func (r resolver) nameAt(text string) (name string, length int) {
	if quoted, err := strconv.QuotedPrefix(text); err == nil && text[0] == '"' {
		name, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
		return name, len(quoted)
	}
	name, _, _ = strings.Cut(text, ",")
	name = strings.TrimRight(name, " \t\r\n")
	if _, known := r.lookup(name); !known {
		if end := strings.IndexAny(name, " \t\r\n"); end >= 0 {
			name = name[:end]
		}
	}
	return name, len(name)
}

// spellings returns the text of each literal, as in a -b "c d".
func spellings(vars *formula.Vars) []string {
	texts := make([]string, 2*vars.Len())
	for v := range formula.Var(vars.Len()) {
		negated := "-" + spell.InList(vars.Name(v))
		texts[v.Lit(true)], texts[v.Lit(false)] = negated[1:], negated
	}
	return texts
}

// inColumn returns a name for a tab-separated line.
func inColumn(name string) string {
	if strings.ContainsFunc(name, unicode.IsControl) {
		return strconv.Quote(name)
	}
	return name
}
