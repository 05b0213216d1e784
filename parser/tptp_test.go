package parser_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/parser"
)

func TestTPTP(t *testing.T) {
	requireReadings(t, map[string]string{
		"% c\n/* d\n*/ fof(g, conjecture, a & b => c).":          "-(a & b) | c",
		"fof(g,conjecture,c).fof(1,axiom,a).fof('x y',lemma,b).": "-(a & b) | c",
		"cnf(c, negated_conjecture, ~a | 'B c').":                `-a | "B c"`,
		"fof(a, axiom, (a <= b) & (a <~> b) & (a <=> $true)).":   "(a | -b) & (a ^ b) & (a <-> true)",
		"fof(a, axiom, (a ~| b) | (a ~& $false)).":               "-(a | b) | -(a & false)",
		"fof(a, axiom, or & not, file('f.p', a), [x(1.5)]).":     `"or" & "not"`,
		"fof % why\n(-1, axiom-local([a, b], c), p).":            "p",
		"tff(t, type, (p: $o), x).\nthf(a, axiom, ~ p | `Q).":    "-p | Q",
	})
}

func TestTPTPFaults(t *testing.T) {
	requireFaults(t, map[string]string{
		"fof(a, axiom, ! [X] : p(X)).":              "1:15: first-order input is not supported",
		"fof(a, axiom, p(c)).":                      "1:16: first-order input",
		"cnf(a, axiom, a = b).":                     "1:17: first-order input",
		"fof(a, axiom, P).":                         "1:15: first-order input",
		"tff(a, type, p: $i).":                      "1:17: first-order input",
		"tff(a, type, p: $o > $o).":                 "1:20: first-order input",
		`fof(a, axiom, "p").`:                       "1:15: double quotes make a distinct object",
		"fof(a, axiom, 1).":                         "1:15: a number is a term",
		"fof(a, axiom, p)\nfof(b, axiom, q).":       "1:17: something is missing here",
		"fof(a, axiom, p.\nfof(b, axiom, q).":       "1:16: the statement's closing",
		"fof(a, axiom, p, x(y).\nfof(b, axiom, q).": "1:22: the statement ends with a bracket",
		"include('a')\nfof(b, axiom, q).":           "1:13: something is missing here",
		"fof(a axiom, p).":                          `1:7: unexpected "axiom"`,
		"fof(a, wish, p).":                          `1:8: the role "wish"`,
		"fof(a, axiom, p)":                          "1:17: unexpected end of input",
		"fof(a, axiom, p & ).":                      `1:19: expected a variable or "(", found ")"`,
		"fof(a, axiom, p). /* open":                 "1:19: this comment is never closed",
		"include('nowhere.ax').":                    `1:9: cannot find "nowhere.ax"`,
	})
}

func TestTPTPInclude(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{"both.ax": "fof(one, axiom, a). fof(two, axiom, b).", "loop.ax": "include('loop.ax')."} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	options := parser.Options{Name: filepath.Join(folder, "problem.p")}
	doc, err := parser.Parse("include('both.ax', [two]).\nfof(g, conjecture, c).", options)
	require.NoError(t, err)
	require.True(t, doc.Conjecture)
	require.Equal(t, "-b | c", doc.Formula.String())
	require.Equal(t, 2, doc.Formula.Vars().Len())
	require.Equal(t, 2, doc.Mark(1, "").Line)

	doc, err = parser.Parse("include\n('both.ax', *).", options)
	require.NoError(t, err)
	require.Equal(t, "a & b", doc.Formula.String())
	_, err = parser.Parse("include('both.ax', [one, three]).", options)
	require.ErrorContains(t, err, `1:26: "both.ax" has no formula called "three"`)

	_, err = parser.Parse("include('loop.ax').", options)
	require.ErrorContains(t, err, "includes itself")
}
