package parser_test

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/compile"
	"github.com/cfsat/cfsat/count"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

func products(t require.TestingT, doc *parser.Document) int {
	g, err := compile.Grammar(context.Background(), doc.Formula, compile.Options{})
	require.NoError(t, err)
	return int(count.Models(g).Int64())
}

const priced = `features
 R
  optional
   a {cost 3}
    optional
     b {cost -1.5}
   c {cost 40.25, name 'c'}
   Integer x
   Integer y
constraints
`

// product is one of priced. An Integer that is not selected is 0.
type product struct {
	has  map[string]bool
	x, y int64
}

// expression is a text, and its value in a product: nil where it divides by 0.
type expression struct {
	text  string
	value func(product) *big.Rat
}

func costOf(names ...string) func(product) *big.Rat {
	return func(p product) *big.Rat {
		total := new(big.Rat)
		for _, name := range names {
			if p.has[name] {
				total.Add(total, map[string]*big.Rat{"a": big.NewRat(3, 1), "b": big.NewRat(-3, 2), "c": big.NewRat(161, 4)}[name])
			}
		}
		return total
	}
}

func ifHas(name string, value int64) func(product) *big.Rat {
	return func(p product) *big.Rat { return big.NewRat(map[bool]int64{true: value}[p.has[name]], 1) }
}

func apply(left expression, operator string, right expression) expression {
	return expression{"(" + left.text + " " + operator + " " + right.text + ")", func(p product) *big.Rat {
		a, b := left.value(p), right.value(p)
		if a == nil || b == nil || operator == "/" && b.Sign() == 0 {
			return nil
		}
		return map[string]func(z, a, b *big.Rat) *big.Rat{"+": (*big.Rat).Add, "-": (*big.Rat).Sub, "*": (*big.Rat).Mul, "/": (*big.Rat).Quo}[operator](new(big.Rat), a, b)
	}}
}

func drawExpression(roll oracle.Dice, depth int) expression {
	if depth > 0 && roll(3) > 0 {
		return apply(drawExpression(roll, depth-1), []string{"+", "-", "*", "/", "+"}[roll(5)], drawExpression(roll, depth-1))
	}
	halves := int64(roll(15) - 5)
	holders := apply(expression{"", ifHas("a", 1)}, "+", expression{"", ifHas("b", 1)})
	return []expression{
		{fmt.Sprint(float64(halves) / 2), func(product) *big.Rat { return big.NewRat(halves, 2) }},
		{"x", func(p product) *big.Rat { return big.NewRat(p.x, 1) }},
		{"-y", func(p product) *big.Rat { return big.NewRat(-p.y, 1) }},
		{"b.cost", costOf("b")}, {"sum(cost)", costOf("a", "b", "c")}, {"sum(a, cost)", costOf("a", "b")},
		{"avg(cost, a)", apply(expression{"", costOf("a", "b")}, "/", holders).value},
		{"floor(b.cost)", ifHas("b", -2)}, {"ceil(c.cost)", ifHas("c", 41)},
	}[max(0, roll(11)-2)%9]
}

func drawCondition(roll oracle.Dice, depth int) (string, func(product) bool) {
	switch kind := roll(8); {
	case kind == 7:
		name := string("abcxy"[roll(5)])
		return name, func(p product) bool { return p.has[name] }
	case kind > 2 && depth > 0:
		left, first := drawCondition(roll, depth-1)
		right, second := drawCondition(roll, depth-1)
		return fmt.Sprintf("!(%s %s %s)", left, []string{"&", "|", "=>", "<=>"}[kind-3], right), func(p product) bool {
			a, b := first(p), second(p)
			return ![]bool{a && b, a || b, !a || b, a == b}[kind-3]
		}
	}
	left, right, sign := drawExpression(roll, 2), drawExpression(roll, 1), roll(6)
	return left.text + " " + []string{"<", "==", ">", ">=", "!=", "<="}[sign] + " " + right.text, func(p product) bool {
		a, b := left.value(p), right.value(p)
		return a != nil && b != nil && (a.Cmp(b) == sign%3-1) == (sign < 3)
	}
}

func TestUVLArithmeticAgainstEnumeration(t *testing.T) {
	oracle.Check(t, 200, func(t require.TestingT, roll oracle.Dice) {
		text, holds := drawCondition(roll, 2)
		doc, err := parser.Parse(priced+" x >= -2 & x < 4\n y => y > 0 & 2 * y + x <= 5\n "+text, parser.Options{})
		if err != nil {
			require.Regexp(t, "divides by 0|above the limit", err.Error())
			return
		}
		want := 0
		for has := range oracle.Words(5) {
			for values := range int64(100) {
				p := product{map[string]bool{"a": has[0], "b": has[1], "c": has[2], "x": has[3], "y": has[4]}, values/10 - 2, values % 10}
				isProduct := (has[0] || !has[1]) && (has[3] || p.x == 0) && has[4] == (p.y > 0)
				if isProduct && p.x < 4 && (!has[4] || 2*p.y+p.x <= 5) && holds(p) {
					want++
				}
			}
		}
		require.Equal(t, want, products(t, doc), text)
	})
}

func TestIntegersHaveTheValuesThatConstraintsLeave(t *testing.T) {
	const head = "features\n R\n  optional\n   o\n    mandatory\n     Integer x\n  alternative\n   small\n   large\nconstraints\n "
	for constraints, want := range map[string]string{
		"20 < x & x < 24":                          "21 22 23",
		"o => x == -1 | x == 1000000000":           "-1 1000000000",
		"x <=> x > 0\n x / 3 <= .7":                "1 2",
		"small => x == 1\n large => x == 5":        "1 2 3 4 5",
		"small => x == 1\n !small => x + 1 == 3":   "1 2",
		"x >= 2 & x * x <= 10":                     "2 3",
		"x > 1 & x < 2":                            "",
		"x >= 0 & x <= 2 & x != 1\n small | x > 7": "0 2",
	} {
		doc, err := parser.Parse(head+constraints, explaining)
		require.NoError(t, err, constraints)
		require.Equal(t, want, strings.ReplaceAll(strings.Join(slices.Collect(doc.Formula.Vars().Names())[5:], " "), "x=", ""), constraints)
		requireConjunction(t, doc)
	}
}

const disks = "features\n R\n  optional\n   Disk cardinality %s\n    optional\n     Fast {cost 2}\n     Cache\n   Raid\nconstraints\n %s"

// The counts are those of the UVL tools' expansion: over each number n of instances, the n-th power of one's choices.
func TestUVLCardinalitiesAndTypes(t *testing.T) {
	for _, c := range []struct {
		model    string
		products int
		warning  string
	}{
		{fmt.Sprintf(disks, "[1]", "Disk"), 2 * 4, ""},
		{fmt.Sprintf(disks, "[2..3]", "Fast => Cache"), 2 * (1 + 9 + 27), ""},
		{fmt.Sprintf(disks, "[0..2]", "!Raid"), 1 + 1 + 4 + 16, ""},
		{fmt.Sprintf(disks, "[1..2]", "Raid => Fast"), 1 + 4 + 16 + 1 + 2 + 4, "holds for each instance"},
		{fmt.Sprintf(disks, "[1..3]", "sum(cost) == 4 & Raid"), 4 + 3*8, ""},
		{fmt.Sprintf(disks, "[1..3]", "sum(Fast, cost) > 0\n \"Cache[3]\" & Raid"), 4, ""},
		{"features\n R cardinality [1..2]\n  mandatory\n   A cardinality [1..2]\n    or\n     b\n     c\nconstraints\n b", 6 + 36, ""},
		{"features\n R cardinality [1..2]\n  mandatory\n   Integer x\nconstraints\n x > 0 & x < 4", 3 + 9, ""},
		{priced + " x >= -500 & x < y & y < 1000 & c", 3 * (1499*1500/2 + 999 + 500), ""},
		{priced + " x > 0 & x <= 1000000000 & x != 7 & y == 0 & c", 3 * 999_999_999 * 2, ""},
		{priced + " x >= 0 & x < 200 & x * x > 4 * c.cost & y == 0 & !a", 2 * (199 + 187), ""},
		{"features\n R cardinality [1..2] {cost 1}\nconstraints\n sum(cost) == 1", 2, "count once"},
		{"features\n R\n  optional\n   String s\n   Real r\n   Integer i {cost 1}\nconstraints\n s => i.cost > 0", 6, `the value of the String "s"`},
		{"features\n R {cost 1}\nconstraints\n sum(costs) < 1", 1, `did you mean "cost"`},
	} {
		doc, err := parser.Parse(c.model, explaining)
		require.NoError(t, err, c.model)
		require.Equal(t, c.products, products(t, doc), c.model)
		if requireWarning(t, c.warning, doc); doc.Formula.Vars().Len() < 16 {
			requireConjunction(t, doc)
		}
	}
}

func TestWhatUVLCannotCountIsRefusedByName(t *testing.T) {
	requireFaults(t, map[string]string{
		priced + " x > 0":                              `8:4: cfsat finds no upper bound for the Integer "x"`,
		priced + " x < 9 & (a => x > 0)":               `8:4: cfsat finds no lower bound`,
		priced + " c.name == 'c'":                      `11:2: the attribute "name" of "c" is "c", and strings`,
		priced + " sum(name) > 0":                      `11:6: the attribute "name"`,
		priced + " 'c' == x":                           "11:2: strings are not supported",
		priced + " len(c) > 1":                         "11:2: strings are not supported",
		priced + " max(cost) > 1":                      `11:2: unknown function "max"`,
		priced + " a + b < 2":                          `11:2: "a" is a Boolean feature`,
		priced + " a.mass < 2":                         `11:2: "a" has no attribute "mass"`,
		priced + " d.cost < 2":                         `11:2: unknown feature "d.cost"`,
		priced + " 1 < x < 3":                          `11:8: unexpected "<"`,
		priced + " x <":                                "11:5: unexpected end of line",
		priced + " x < 1.2.3":                          `11:6: "1.2.3" is no number`,
		priced + " x / (1 - 1) < 1":                    "11:4: this divides by 0",
		priced + " a.cost + 1e12 * c.cost < 1":         "11:25: in whole units",
		priced + strings.Repeat(" (", 1001) + "x < 1":  "11:2: brackets beside a comparison nest deeper",
		"features\n Real r\nconstraints\n r < 1":       `4:2: the value of the Real feature "r" is not supported`,
		"features\n a {constraint a.x == 1}":           `2:16: "a" has no attribute "x"`,
		"features\n a cardinality [1..*] {b}":          `2:2: the cardinality of "a" is unbounded`,
		"features\n a cardinality [3..2]":              "2:2: a cardinality is two whole numbers",
		"features\n a cardinality [1..99999999999999]": "2:2: cardinalities add more features than the limit",
	})
}

func FuzzUVLArithmetic(f *testing.F) {
	fuzz(f, parser.UVL, priced+" x > 0 & x < 3 & (y == 1 | sum(a, cost) / -2.5 >= floor(c.cost) * x)", fmt.Sprintf(disks, "[0..2]", "Raid => avg(cost) != 1"))
}
