package parser_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/detail"
	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

var explaining = parser.Options{Detail: &detail.Options{Constraints: true}}

// requireConjunction checks that a document's constraints say what its formula says.
func requireConjunction(t *testing.T, doc *parser.Document) {
	for values := range oracle.Words(doc.Formula.Vars().Len()) {
		broken := slices.ContainsFunc(doc.Detail.Constraints, func(c detail.Constraint) bool { return !doc.Formula.WithRoot(c.Root).Eval(values) })
		require.Equal(t, doc.Formula.Eval(values), !broken)
	}
}

const kiosk = `features
	Kiosk {abstract}
		mandatory
			Printer {cost 2.5, size {width -3}, label 'big', constraint !Cash}
		alternative
			Card
			Cash
constraints
	(Card =>
	  Printer) // why not
`

func TestConstraintsKeepTheirPlaces(t *testing.T) {
	for _, test := range []struct{ files, want []string }{
		{[]string{"# rules\na |\n  \"b c\" # note\n\n-a; a + d <= 1;"}, []string{`2 a | "b c"`, "5 -a", "5 a + d <= 1"}},
		{[]string{"p cnf+ 3 5\n1 -2 0 2\n3 0\nx1 2 0\n1 2 3 <= 2\n-3 1"}, []string{"2 1 -2 0", "2 2 3 0", "4 x1 2 0", "5 1 2 3 <= 2", "6 -3 1"}},
		{[]string{"p dnf 2 2\n1 0\n2 0"}, []string{"0 the whole formula"}},
		{[]string{"fof(a, axiom, p).\nfof(b, axiom,\n (p => q), x)."}, []string{"1 p", "3 (p => q)"}},
		{[]string{"fof(a, axiom, p). fof(b, conjecture, q)."}, []string{"0 the whole formula"}},
		{[]string{"p", "fof(b, conjecture, q)."}, []string{"0 the whole formula"}},
		{[]string{"-a", "INPUT(b)\nINPUT(a)\nOUTPUT(y)\ny = OR(a, b)"}, []string{"1 -a", "0 y is true"}},
		{[]string{"Cash | x", kiosk}, []string{
			"1 Cash | x", "2 Kiosk is the root", "4 Printer is a mandatory child of Kiosk", "4 !Cash", "5 Kiosk needs at least 1 of Card and Cash",
			"5 Kiosk allows at most 1 of Card and Cash", "6 Card is a child of Kiosk", "7 Cash is a child of Kiosk", "9 (Card => Printer)"}},
		{[]string{sxfm(":r r\n\t:o a", "c1: ~a or r")}, []string{"2 r is the root", "3 a is an optional child of r", "5 c1: ~a or r"}},
		{[]string{featureIDE(`<feature name="a b"/>`, "<imp><not><disj><var>a b</var><var>a b</var></disj></not><var>a b</var></imp>")},
			[]string{"2 a b is the root", `3 !("a b" | "a b") => "a b"`}},
	} {
		doc, err := readAll(explaining, test.files...)
		require.NoError(t, err)
		var got []string
		for _, c := range doc.Detail.Constraints {
			got = append(got, fmt.Sprint(c.Line, " ", c.Text))
		}
		require.Equal(t, test.want, got)
		requireConjunction(t, doc)
		doc, err = readAll(parser.Options{}, test.files...)
		require.NoError(t, err)
		require.Empty(t, doc.Detail.Constraints)
	}
}

func TestTheTreeOfAJoinedModel(t *testing.T) {
	doc, err := readAll(parser.Options{}, "Cash | x", kiosk)
	require.NoError(t, err)
	for _, f := range doc.Detail.Features {
		require.Equal(t, f.Name, doc.Formula.Vars().Name(f.Var))
	}
	root := doc.Detail.Features[0]
	printer, card := root.Children[0], root.Children[1]
	require.True(t, root.Abstract && printer.Mandatory && !card.Mandatory && card.Parent == root && printer.Group == nil)
	require.Equal(t, &detail.Group{Members: root.Children[1:], Least: 1, Most: 1}, card.Group)
	require.Equal(t, []detail.Attribute{
		{Name: "cost", Value: "2.5", Number: big.NewRat(5, 2)}, {Name: "size.width", Value: "-3", Number: big.NewRat(-3, 1)}, {Name: "label", Value: "big"},
	}, printer.Attributes)
	require.NotContains(t, doc.Detail.Concrete(5), root.Var)
	require.Len(t, doc.Detail.Concrete(5), 4)
}
