package uvl

import (
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/internal/text/decimal"
	"github.com/cfsat/cfsat/internal/text/spell"
	"github.com/cfsat/cfsat/parser/internal/arithmetic"
	"github.com/cfsat/cfsat/parser/internal/syntax"
)

// maxNesting bounds the brackets of a constraint with a comparison, which is read by recursion.
const maxNesting = 1000

// compares reports whether a constraint has a comparison, as all past the Boolean level do.
func (s statement) compares() (bool, error) {
	found, depth, deepest := false, 0, 0
	for i := range s.tokens {
		depth += syntax.Nesting(&s.tokens[i])
		if deepest = max(deepest, depth); s.tokens[i].Type != syntax.Compare {
			continue
		}
		at := s.at(i)
		if before, after := s.file.Text[:at.Offset], s.file.Text[at.Offset:]; strings.HasPrefix(after, "<->") || strings.HasSuffix(before, "-") {
			return false, at.Errorf("UVL writes an implication as => and an equivalence as <=>")
		}
		found = true
	}
	if found && deepest > maxNesting {
		return false, s.at(0).Errorf("brackets beside a comparison nest deeper than the limit of %d", maxNesting)
	}
	return found, nil
}

// startsComparison tells the bracket of (a + b) < 3 from that of (a < 3) | b.
func (s statement) startsComparison(i int) bool {
	for depth := 0; i < len(s.tokens)-1 && depth >= 0; i++ {
		switch token := &s.tokens[i]; token.Type {
		case syntax.Compare:
			return depth == 0
		case syntax.Not, syntax.And, syntax.Or, syntax.Implies, syntax.Iff:
			return false
		default:
			depth += syntax.Nesting(token)
		}
	}
	return false
}

// comparison reads two numbers and the sign between them.
type comparison struct {
	statement
	next int // token
}

func (c *comparison) unexpected(advice string) error {
	return syntax.Unexpected(c.file, nil, &c.tokens[c.next], advice)
}

// accept takes one of some signs, and returns it or "".
func (c *comparison) accept(signs ...string) string {
	token := &c.tokens[c.next]
	if c.next == len(c.tokens)-1 || isName(token) || token.Type == syntax.String || !slices.Contains(signs, token.Value) {
		return ""
	}
	c.next++
	return token.Value
}

func (c *comparison) read() (formula.Ref, error) {
	left, err := c.sum()
	if err != nil {
		return 0, err
	}
	at, sign := c.at(c.next), c.accept("==", "!=", "<", "<=", ">", ">=")
	if sign == "" {
		return 0, c.unexpected("expected +, -, *, / or a comparison")
	}
	right, err := c.sum()
	if err != nil {
		return 0, err
	}
	holds, err := c.system.Compare(left, sign, right)
	return holds, located(at, err)
}

func located(at source.Place, err error) error {
	if err != nil {
		return at.Errorf("%v", err)
	}
	return nil
}

func (c *comparison) sum() (arithmetic.Number, error)     { return c.chain(c.product, "+", "-") }
func (c *comparison) product() (arithmetic.Number, error) { return c.chain(c.signed, "*", "/") }

func (c *comparison) chain(operand func() (arithmetic.Number, error), operators ...string) (arithmetic.Number, error) {
	left, err := operand()
	for err == nil {
		at, operator := c.at(c.next), c.accept(operators...)
		if operator == "" {
			break
		}
		var right arithmetic.Number
		if right, err = operand(); err == nil {
			left, err = left.Apply(operator, right)
			err = located(at, err)
		}
	}
	return left, err
}

func (c *comparison) signed() (arithmetic.Number, error) {
	if c.accept("-") == "" {
		return c.operand()
	}
	number, err := c.operand()
	return number.Negated(), err
}

func (c *comparison) operand() (number arithmetic.Number, err error) {
	switch token := &c.tokens[c.next]; {
	case c.accept("(") != "":
		if number, err = c.sum(); err == nil && c.accept(")") == "" {
			err = c.unexpected(`expected ")"`)
		}
		return number, err
	case token.Type == syntax.Number || syntax.IsMark(token, "."):
		return c.constant()
	case token.Type == syntax.String:
		return number, c.at(c.next).Errorf("strings are not supported in constraints")
	case token.Type == syntax.Name && c.tokens[c.next+1].Type == syntax.Open:
		return c.call()
	case isName(token):
		return c.reference(func(x *big.Rat) *big.Rat { return x })
	}
	return number, c.unexpected("expected a number, an attribute such as Screen.cost, or an Integer feature")
}

// constant joins the tokens that a decimal point parts.
func (c *comparison) constant() (arithmetic.Number, error) {
	at, text := c.at(c.next), ""
	for ; c.tokens[c.next].Type == syntax.Number || syntax.IsMark(&c.tokens[c.next], "."); c.next++ {
		if c.at(c.next).Offset != at.Offset+len(text) {
			break
		}
		text = c.file.Text[at.Offset : at.Offset+len(text)+len(c.tokens[c.next].Value)]
	}
	value, ok := decimal.Parse(text)
	if !ok {
		return arithmetic.Number{}, at.Errorf("%q is no number; a name that begins with a digit goes in quotes", source.Clip(text))
	}
	return arithmetic.Constant(value), nil
}

func (c *comparison) path() ([]string, error) {
	if !isName(&c.tokens[c.next]) {
		return nil, c.unexpected("expected a name")
	}
	path := c.pathAt(c.next)
	c.next += 2*len(path) - 1
	return path, nil
}

// reference reads an Integer feature, or a feature's attribute, which it rounds.
func (c *comparison) reference(round func(*big.Rat) *big.Rat) (none arithmetic.Number, err error) {
	at := c.at(c.next)
	path, err := c.path()
	if err != nil {
		return none, err
	}
	f, name := c.declaration(path)
	if f == nil {
		return none, at.Errorf("%s", spell.Unknown("feature", c.prefix+strings.Join(path, "."), slices.Values(slices.Sorted(maps.Keys(c.declared)))))
	}
	instance, err := c.instanceOf(f, at)
	if err != nil {
		return none, err
	}
	node := c.Feature(instance)
	switch attribute, has := node.Attribute(name); {
	case name == "" && f.kind == "Integer":
		return arithmetic.ValueOf(node), nil
	case name == "" && f.kind != "":
		return none, at.Errorf("the value of the %s feature %q is not supported in constraints; only those of bounded Integers are", f.kind, source.Clip(f.name))
	case name == "":
		return none, at.Errorf("%q is a Boolean feature, and has no number; an attribute has, as in %[1]s.cost", source.Clip(f.name))
	case !has:
		return none, at.Errorf("%q has no attribute %q", source.Clip(f.name), source.Clip(name))
	case attribute.Number == nil:
		return none, noNumber(at, node, attribute)
	default:
		return arithmetic.IfSelected(node, round(attribute.Number)), nil
	}
}

func noNumber(at source.Place, f *detail.Feature, a detail.Attribute) error {
	return at.Errorf("the attribute %q of %q is %q, and strings and other such values are not supported in constraints", source.Clip(a.Name), source.Clip(f.Name), source.Clip(a.Value))
}

func (c *comparison) call() (number arithmetic.Number, err error) {
	at, function := c.at(c.next), c.tokens[c.next].Value
	switch c.next += 2; function {
	case "sum", "avg":
		number, err = c.aggregate(function == "avg")
	case "floor":
		number, err = c.reference(arithmetic.Floor)
	case "ceil":
		number, err = c.reference(arithmetic.Ceiling)
	case "len":
		err = at.Errorf("strings are not supported in constraints, and so neither is len")
	default:
		err = at.Errorf("unknown function %q; the functions are sum, avg, floor and ceil", source.Clip(function))
	}
	if err == nil && c.accept(")") == "" {
		err = c.unexpected(`expected ")"`)
	}
	return number, err
}

// aggregate reads an attribute, and perhaps the feature below which it is added up. UVL's tools differ on which comes first.
func (c *comparison) aggregate(averages bool) (total arithmetic.Number, err error) {
	at, top := c.at(c.next), c.Features[0]
	attribute, err := c.path()
	if err == nil && c.accept(",") != "" {
		var feature []string
		if feature, err = c.path(); err != nil {
			return total, err
		}
		if f, rest := c.declaration(attribute); f != nil && rest == "" {
			feature, attribute = attribute, feature
		}
		var root formula.Ref
		if root, err = c.find(feature, at); err == nil {
			top = c.Feature(root)
		}
	}
	if err != nil {
		return total, err
	}
	total, count, err := c.addUp(top, strings.Join(attribute, "."), at)
	if err != nil || !averages {
		return total, err
	}
	total, err = total.Apply("/", count)
	return total, located(at, err)
}

// addUp returns the sum of an attribute over the selected features of a subtree, and how many of those have it.
func (c *comparison) addUp(top *detail.Feature, name string, at source.Place) (total, count arithmetic.Number, err error) {
	var terms, ones []arithmetic.Number
	var others []string
	for pending := []*detail.Feature{top}; len(pending) > 0; {
		f := pending[0]
		pending = append(pending[1:], f.Children...)
		if c.copiedTokens++; c.copiedTokens > maxCopiedTokens {
			return total, count, at.Errorf("sum and avg go over more features than the limit of %d", maxCopiedTokens)
		}
		for _, attribute := range f.Attributes {
			switch {
			case attribute.Name != name:
				others = append(others, attribute.Name)
			case attribute.Number == nil:
				return total, count, noNumber(at, f, attribute)
			default:
				terms, ones = append(terms, arithmetic.IfSelected(f, attribute.Number)), append(ones, arithmetic.IfSelected(f, big.NewRat(1, 1)))
			}
		}
	}
	if terms == nil {
		c.WarnOnce(at, "no feature here has this attribute, so its sum is 0: %s", spell.Unknown("attribute", name, slices.Values(others)))
	}
	return arithmetic.Sum(terms), arithmetic.Sum(ones), nil
}
