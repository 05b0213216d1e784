package parser_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/internal/testing/oracle"
	"github.com/cfsat/cfsat/parser"
)

// The products are worked out from the source of SPLOT's and FeatureIDE's readers.
func TestModelsAsTheirToolsReadThem(t *testing.T) {
	const abc = ":r R\n\t:o A (a)\n\t:o B (b)\n\t:o C (c)"
	const a, b = "<var>a</var>", "<var>b</var>"
	for _, c := range []struct {
		model    string
		products int
		warning  string
	}{
		{sxfm(":r R\n\t:o a\n\t :o b", ""), 4, "4:3: only tabs indent"},
		{sxfm(":r R\n\t:o a\n \t:o b \n\t\t :o c", ""), 6, ""},
		{sxfm(":r R\n  :o a\n    :o b", ""), 3, ""},
		{sxfm(":r R\n\t:o a\n\t:o b\t", ""), 4, `SPLOT puts it below ":o a"`},
		{sxfm(":r R\n\t\t:o a\n\t\t:o b", ""), 4, `SPLOT puts it below ":o a"`},
		{sxfm(":r R\n\t\t:o a\n\t:o b", ""), 4, ""},
		{sxfm("\t:r R\n\t:o a", ""), 2, ""},
		{sxfm(":R R\n\t:O a\n\t:Mb\n\t:G [1,-1]\n\t\t: c\n\t\t:gold", "c: b"), 6, ""},
		{sxfm(":r R\n\t:g [1,1]\n\t\t:m a\n\t\t:o b", ""), 2, ":m has no effect"},
		{sxfm(":r R\n\t: a\n\t:o b", ""), 2, "so it is a mandatory feature"},
		{sxfm(":r R\n\t:g [1,1]\n\t:o b", ""), 2, "this group has no feature"},
		{sxfm(":r R\n\t:o a (a) [0..3]", ""), 2, "no feature cardinalities"},
		{sxfm(":r R\n\t:g [1,1]\n\t\t: Firmware [1.0]\n\t\t: Firmware [2.0]\n\t\t:\n\t\t:", ""), 4, ""},
		{sxfm(abc+"\n\t:o A (a)\n\t:o D (a)", ""), 32, ""},
		{sxfm(abc+"\n\t\t:o D (a)", "c: a"), 6, `several features go by "a"`},
		{sxfm(abc+"\n\t\t:o D (a)", "c: _a"), 4, ""},
		{sxfm(":r R\n\t:o Screen (s) new\n\t:o Pay (now) (pay)", "c: s\nd: now\ne: pay"), 1, ""},
		{sxfm(":r R\n\t:o Cut and paste\n\t:o Wi-Fi", "c: Cut_and_paste\nd: Cutandpaste or Cut and paste\ne: Wi_Fi"), 1, ""},
		{sxfm(abc, "c: a imp b"), 6, ""},
		{sxfm(abc, "rule: one: ~(a AND b) biimp c"), 4, ""},
		{sxfm(abc, "c: a imp b imp c"), 7, ""},
		{sxfm(abc, "c: a or b and c"), 5, ""},
		{sxfm(abc, "c: a and b or c"), 3, "a and b or c is a and (b or c)"},
		{sxfm(abc, "c: ~a b"), 6, `an operator is missing before "b"`},
		{sxfm(abc, "c: a\nc : b"), 2, `the label "c" is used twice`},
		{sxfm(":o R\n\t:o a", ""), 2, ""},
		{sxfm(abc, "a or b"), 8, "a constraint needs a label"},
		{sxfm(abc, "c: a</constraints><constraints>d: b"), 2, "SPLOT reads only the first"},
		{sxfm(abc, "</constraints><notes/><constraints>"), 8, "<notes> is left out"},

		{`<?xml version="1.1"?>` + featureIDE(lampTree, a), 4, ""},
		{featureIDE(lampTree, ""), 8, "this rule has 0 formulas"},
		{featureIDE(lampTree, a+b), 8, "this rule has 2 formulas"},
		{featureIDE(lampTree, "<imp>"+a+b+a+"</imp>"), 6, "those after the first 2 are left out"},
		{featureIDE(lampTree, "<disj>"+a+"<unknown/></disj>"), 4, "<unknown> has no meaning here"},
		{featureIDE(lampTree, "<disj>b"+a+"</disj>"), 4, "the text in this <disj>"},
		{featureIDE(`<and name="R"><feature name="a" mandatory="True"/></and>`, "<var>R</var>"), 2, "this feature is optional"},
		{featureIDE(`<and name="R "><feature name="a" mandatory="true"/><feature name="a "/></and>`, "<imp><var>R</var><not><var>a </var></not></imp>"), 1, ""},
	} {
		doc, err := parser.Parse(c.model, explaining)
		require.NoError(t, err, c.model)
		require.Len(t, oracle.Models(doc.Formula), c.products, c.model)
		requireWarning(t, c.warning, doc)
		requireConjunction(t, doc)
	}
}
