package query

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/text/spell"
)

const (
	blanks     = " \t\r\n"
	separators = "," + blanks
)

// resolver finds the variables that a request names.
type resolver struct {
	vars         *formula.Vars
	numbersFirst bool // models are printed by number, so a number must read back as printed
	ownWeights   bool // the input has weights, before any request
}

func (r resolver) lookup(name string) (formula.Var, bool) {
	if r.numbersFirst {
		if n, err := strconv.Atoi(name); err == nil && 0 <= n && n <= r.vars.Len() {
			return formula.Var(n - 1), n > 0
		}
	}
	return r.vars.Lookup(name)
}

// AsList quotes a text that is just one literal, whose name a list might cut at a comma or a space.
func (q Question) AsList(text string) string {
	text, r := norm.NFC.String(text), q.resolver()
	if name, negated := strings.CutPrefix(text, "-"); negated {
		if _, known := r.lookup(name); known {
			return "-" + strconv.Quote(name)
		}
	}
	if _, known := r.lookup(text); known {
		return strconv.Quote(text)
	}
	return text
}

// variables reads a list in which no literal is negated.
func (r resolver) variables(list string) ([]formula.Lit, error) {
	literals, err := r.literals("project", list, r.isClosing)
	if i := slices.IndexFunc(literals, formula.Lit.Negated); i >= 0 {
		return nil, &FieldError{"project", fmt.Sprintf("it takes variables, and %q is negated", r.vars.Name(literals[i].Var()))}
	}
	return literals, err
}

// assumption is literals, and also reads a model as solvers print it.
func (r resolver) assumption(list string) ([]formula.Lit, error) {
	const field = "assume"
	values, pasted := r.valuesOf(list)
	if name, _ := r.nameAt(strings.TrimLeft(list, blanks), false); pasted && !strings.ContainsAny(name, blanks) {
		r.numbersFirst = r.numbersFirst || NamesPoseAsNumbers(r.vars) // as solve prints them
		// More markers follow where a shell has joined the lines.
		return r.literals(field, values, func(word string, _, last bool) bool { return word == "v" || word == "0" && last })
	}
	return r.literals(field, list, r.isClosing)
}

// isClosing accepts the 0 that ends a list in DIMACS. A lone 0 closes nothing: it is more likely a variable counted from there.
func (r resolver) isClosing(word string, first, last bool) bool {
	return r.vars.HasNumbers() && word == "0" && last && !first
}

// valuesOf returns the literals of a solver's v lines, which may stand among its status and comments.
func (r resolver) valuesOf(output string) (values string, ok bool) {
	var lines []string
	for line := range strings.Lines(output) {
		switch words := strings.Fields(line); {
		case len(words) == 0 || words[0] == "s" || words[0] == "c" || words[0] == "%":
		case words[0] != "v" || len(words) == 1:
			return "", false
		default:
			lines = append(lines, strings.TrimSpace(line)[1:])
		}
	}
	values = strings.Join(lines, "\n")
	words := strings.Fields(values)
	if len(words) == 0 {
		return "", false
	}
	// Where v is a variable, this may be a list that begins with it. A model names it again, or is closed by 0.
	_, hasV := r.lookup("v")
	_, hasZero := r.lookup("0")
	return values, !hasV || slices.Contains(words, "v") || slices.Contains(words, "-v") || !hasZero && words[len(words)-1] == "0"
}

// literals reads a list such as `a,-b`, or `a -b "c d"` as models are printed.
// A word that is no variable is an error, unless isMarker is set and accepts it.
func (r resolver) literals(field, list string, isMarker func(word string, first, last bool) bool) (literals []formula.Lit, err error) {
	afterBlank := false
	for list = strings.TrimLeft(norm.NFC.String(list), separators); list != ""; list = strings.TrimLeft(list, separators) {
		unsigned := list
		if sign, size := utf8.DecodeRuneInString(list); strings.ContainsRune(spell.Negations, sign) {
			unsigned = list[size:]
		}
		name, length := r.nameAt(unsigned, afterBlank)
		positive, last := len(unsigned) == len(list), strings.TrimLeft(unsigned[length:], separators) == ""
		if v, known := r.lookup(name); known {
			literals = append(literals, v.Lit(positive))
		} else if isMarker == nil || !positive || !isMarker(name, literals == nil, last) {
			return nil, &FieldError{field, r.unknown(name)}
		}
		list = unsigned[length:]
		afterBlank = !strings.HasPrefix(strings.TrimLeft(list, blanks), ",")
	}
	return literals, nil
}

func (r resolver) unknown(name string) string {
	alone := "[" + name + "]"
	if _, isMember := r.lookup(alone); isMember {
		return fmt.Sprintf("%q is no variable but a gate over its common causes, of which %q is only its failure alone", name, alone)
	}
	if _, err := strconv.Atoi(name); err == nil && r.vars.HasNumbers() {
		return fmt.Sprintf("unknown variable %q; the numbers are 1 to %d", name, r.vars.Len())
	}
	return spell.Unknown("variable", name, r.vars.Names())
}

// nameAt returns the name that text begins with: quoted, up to a comma, or up to a space. After
// a blank, as in a printed model, a word that is a variable stands for itself.
func (r resolver) nameAt(text string, afterBlank bool) (name string, length int) {
	const longestWithSpaces = 4096 // or a long model would take quadratic time
	if quoted, err := strconv.QuotedPrefix(text); err == nil && text[0] == '"' {
		name, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
		return name, len(quoted)
	}
	if name = text; strings.ContainsAny(text, separators) {
		name = text[:strings.IndexAny(text, separators)]
	}
	if _, known := r.lookup(name); known && afterBlank {
		return name, len(name)
	}
	item, _, _ := strings.Cut(text[:min(len(text), longestWithSpaces)], ",")
	item = strings.TrimRight(item, blanks)
	if _, known := r.lookup(item); known {
		name = item
	}
	return name, len(name)
}
