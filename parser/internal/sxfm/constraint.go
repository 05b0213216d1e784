package sxfm

import (
	"maps"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/xmltree"
)

// operators are those of FeatureIDE's reader, from the one that usually binds tightest. SPLOT has only or.
var operators = []string{"and", "or", "imp", "biimp"}

var spaced = strings.NewReplacer("(", " ( ", ")", " ) ", "~", " ~ ")

// constraint reads the words after a label.
type constraint struct {
	*reader
	source.Place
	words []string
}

// readConstraint reads a line such as "label: ~a or b".
func (r *reader) readConstraint(l line) error {
	label, text, labelled := strings.Cut(l.text, ":")
	if !labelled {
		r.WarnOnce(l.Place, `this line is left out, as in SPLOT: a constraint needs a label and a colon, as in "c1: ~a or b"`)
		return nil
	}
	if label = strings.TrimSpace(label); r.labels[label] {
		r.WarnOnce(l.Place, "the label %q is used twice; both constraints count, as in FeatureIDE, but SPLOT keeps only the last", source.Clip(label))
	}
	r.labels[label] = true
	root, err := r.formula(text, l.Place)
	if last := strings.LastIndexByte(text, ':'); err != nil && last >= 0 { // FeatureIDE lets a label hold colons
		root, err = r.formula(text[last+1:], l.Place)
	}
	r.Require(root, l.Place, l.text)
	return err
}

func (r *reader) formula(text string, at source.Place) (formula.Ref, error) {
	c := &constraint{r, at, strings.Fields(spaced.Replace(text))}
	root, err := c.chain(0)
	if err == nil && len(c.words) > 0 {
		return 0, at.Errorf(`a ")" of this constraint closes nothing`)
	}
	return root, err
}

func (c *constraint) accept(word string) bool {
	if len(c.words) == 0 || c.words[0] != word {
		return false
	}
	c.words = c.words[1:]
	return true
}

func operatorOf(word string) int { return slices.Index(operators, strings.ToLower(word)) }

// chain reads operands and the operators between them, which FeatureIDE groups to the right whatever they are.
func (c *constraint) chain(depth int) (formula.Ref, error) {
	var operands []formula.Ref
	var between []int
	for {
		operand, err := c.operand(depth)
		if err != nil {
			return 0, err
		}
		if operands = append(operands, operand); len(c.words) == 0 || c.words[0] == ")" {
			break
		}
		between = append(between, c.operator())
	}
	for end := len(between); end > 0; {
		start, operator := end-1, between[end-1]
		for start > 0 && between[start-1] == operator && (operators[operator] == "and" || operators[operator] == "or") {
			start--
		}
		if start > 0 && between[start-1] < operator {
			c.WarnOnce(c.Place, "as in FeatureIDE, a %[1]s b %[2]s c is a %[1]s (b %[2]s c); add brackets", operators[between[start-1]], operators[operator])
		}
		operands[start], end = c.apply(operators[operator], operands[start:end+1]), start
	}
	return operands[0], nil
}

func (c *constraint) operator() int {
	operator := operatorOf(c.words[0])
	if operator < 0 {
		c.WarnOnce(c.Place, "an operator is missing before %q, so it is or, as in SPLOT; FeatureIDE leaves out the rest", source.Clip(c.words[0]))
		return operatorOf("or")
	}
	c.words = c.words[1:]
	return operator
}

func (c *constraint) apply(operator string, operands []formula.Ref) formula.Ref {
	switch operator {
	case "and":
		return c.builder.And(operands...)
	case "or":
		return c.builder.Or(operands...)
	case "imp":
		return c.builder.Implies(operands[0], operands[1])
	}
	return c.builder.Iff(operands[0], operands[1])
}

func (c *constraint) operand(depth int) (formula.Ref, error) {
	negated := false
	for c.accept("~") {
		negated = !negated
	}
	if !c.accept("(") {
		feature, err := c.feature()
		return feature.NotIf(negated), err
	}
	if depth == xmltree.MaxNesting {
		return 0, c.Errorf("brackets nest deeper than the limit of %d", depth)
	}
	inside, err := c.chain(depth + 1)
	if err == nil && !c.accept(")") {
		return 0, c.Errorf(`a "(" of this constraint is never closed`)
	}
	return inside.NotIf(negated), err
}

// feature reads an id. That of a feature without one is its name, which may be several words, operators among them.
func (c *constraint) feature() (formula.Ref, error) {
	const mostWords = 20
	words := c.words[:min(len(c.words), mostWords)]
	if end := slices.IndexFunc(words, func(word string) bool { return word == "(" || word == ")" || strings.EqualFold(word, "or") }); end >= 0 {
		words = words[:end]
	}
	if len(words) == 0 {
		return 0, c.Errorf(`a feature's id is missing; a constraint is as in "c1: ~a or b"`)
	}
	for length := len(words); length > 0; length-- {
		id := strings.Join(words[:length], " ")
		if found := c.ids.find(id); found != nil {
			if c.words = c.words[length:]; len(found) > 1 {
				c.WarnOnce(c.Place, "several features go by %q, and as in SPLOT this means the first; give each an id of its own", source.Clip(id))
			}
			return found[0], nil
		}
	}
	if end := slices.IndexFunc(words, func(word string) bool { return operatorOf(word) >= 0 }); end > 0 {
		words = words[:end]
	}
	return 0, c.Errorf("%s", spell.Unknown("feature id", source.Clip(strings.Join(words, " ")), slices.Values(slices.Sorted(maps.Keys(c.ids.inSPLOT)))))
}
