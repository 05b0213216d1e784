package dimacs

import (
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/weight"
)

// notes is what a DIMACS file says about its variables.
type notes struct {
	*reader
	task      string // of "c t"
	names     map[formula.Var]string
	projected bool
	shown     []formula.Var
	weights   map[formula.Lit]*big.Rat
	weighedAt map[formula.Lit]int
	keyword   string // that the weight lines begin with: "c" or "w"
}

func (r *reader) variables() (*formula.Vars, error) {
	n := notes{reader: r, names: map[formula.Var]string{},
		weights: map[formula.Lit]*big.Rat{}, weighedAt: map[formula.Lit]int{}}
	for _, line := range r.notes {
		if err := n.read(line); err != nil {
			return nil, err
		}
	}
	if r.dialect == "wcnf" && len(n.weights) == 0 {
		return nil, r.maxSAT()
	}
	vars := formula.Numbered(r.numVars, n.usableNames()...).WithNumbers()
	if n.projected {
		vars = vars.Project(n.shown...)
	}
	if len(n.weights) > 0 || strings.HasSuffix(n.task, "wmc") {
		n.fillInWeights()
		vars = vars.WithWeights(n.weights)
	}
	return vars, nil
}

func (n *notes) read(line words) error {
	switch first, _ := line.next(); first {
	case "vp":
		return n.show(line)
	case "w":
		return n.weigh(first, line)
	case "c", "C":
	default:
		return nil
	}
	switch second, _ := line.next(); second {
	case "t":
		n.task, _ = line.next()
	case "ind":
		// Prose may begin with "ind" too.
		if rest := strings.TrimSpace(line.rest); rest != "" && strings.ContainsAny(rest[:1], "-0123456789") {
			return n.show(line)
		}
	case "p":
		switch third, _ := line.next(); third {
		case "show":
			return n.show(line)
		case "weight":
			return n.weigh("c", line)
		}
	default:
		if number, err := strconv.Atoi(second); err == nil && 1 <= number && number <= n.numVars {
			n.names[formula.Var(number-1)] = strings.TrimSpace(line.rest)
		}
	}
	return nil
}

func (n *notes) show(line words) error {
	n.projected = true
	for word, at := line.next(); word != ""; word, at = line.next() {
		number, err := n.literal(word, at)
		switch {
		case err != nil:
			return err
		case number < 0:
			return n.file.Errorf(at, "a projection lists variables, and %s is a negated literal", word)
		case number > 0:
			n.shown = append(n.shown, formula.Var(number-1))
		}
	}
	return nil
}

func (n *notes) isCachet() bool { return n.keyword == "w" && n.dialect == "cnf" }

func (n *notes) weigh(keyword string, line words) error {
	word, at := line.next()
	if n.keyword != "" && n.keyword != keyword {
		return n.file.Errorf(at, "the file mixes \"w\" and \"c p weight\" lines, which give unlisted literals different weights")
	}
	n.keyword = keyword
	number, err := n.literal(word, at)
	if err != nil {
		return err
	}
	if number == 0 {
		return n.file.Errorf(at, "0 is no literal and cannot have a weight")
	}
	text, textAt := line.next()
	value, ok := weight.Parse(strings.ReplaceAll(text, "−", "-"))
	if !ok {
		return n.file.Errorf(textAt, "expected a weight such as 0.3, 3e-1 or 3/10 (exponents up to %d), found %q", weight.MaxExponent, source.Clip(text))
	}
	if rest := strings.TrimSpace(line.rest); rest != "" && rest != "0" {
		return n.file.Errorf(line.end-len(line.rest)+1, "unexpected %q after the weight", source.Clip(rest))
	}
	l := formula.FromDIMACS(number)
	if earlier, listed := n.weights[l]; listed && earlier.Cmp(value) != 0 {
		return n.file.Errorf(at, "literal %d has two different weights", number)
	}
	n.weights[l], n.weighedAt[l] = value, at
	return nil
}

// fillInWeights gives unlisted literals what the file's dialect says they weigh.
func (n *notes) fillInWeights() {
	if n.keyword == "w" && !n.isCachet() {
		return
	}
	warned := n.isCachet()
	for _, l := range slices.Sorted(maps.Keys(n.weights)) {
		switch value := n.weights[l]; {
		case n.weights[l.Not()] != nil:
		case n.isCachet() && value.Cmp(big.NewRat(-1, 1)) == 0:
			n.weights[l], n.weights[l.Not()] = big.NewRat(1, 1), big.NewRat(1, 1)
		default:
			n.weights[l.Not()] = weight.Complement(value)
			if !warned {
				n.warn(n.weighedAt[l], "the opposite literal has no weight; here and wherever else one is missing it is taken as 1 - w")
				warned = true
			}
		}
	}
	if n.isCachet() {
		half := big.NewRat(1, 2)
		for l := range formula.Lit(2 * n.numVars) {
			if n.weights[l] == nil {
				n.weights[l] = half
			}
		}
	}
}

// usableNames drops what only looks like a name: prose such as "c 20 variables
// in all", unless every variable has a line, and names that would be ambiguous.
func (n *notes) usableNames() (names []string) {
	uses := map[string]int{}
	for v, name := range n.names {
		if unquoted, err := strconv.Unquote(name); err == nil && name[0] == '"' {
			name = unquoted
		} else if strings.ContainsAny(name, " \t") && len(n.names) < n.numVars {
			continue
		}
		if int(v) >= len(names) {
			names = append(names, make([]string, int(v)+1-len(names))...)
		}
		names[v] = name
		uses[name]++
	}
	for again := true; again; {
		again = false
		for v, name := range names {
			if name != "" && (uses[name] > 1 || n.isNumberOfUnnamed(name, names)) {
				names[v], again = "", true
			}
		}
	}
	return names
}

func (n *notes) isNumberOfUnnamed(name string, names []string) bool {
	if name[0] > '9' {
		return false
	}
	number, err := strconv.Atoi(name)
	return err == nil && 1 <= number && number <= n.numVars && (number > len(names) || names[number-1] == "")
}
